from agglom.analyses.profiles.exhibits.present import present_profiles
from agglom.analyses.profiles.settings import Profiles
from agglom.workflow.presenting import exhibits_of, memberships_of
from agglom.workflow.running import running

with running(globals(), "Drawing profiles") as job, exhibits_of(job, job.by) as out:
    results = job.tables("results") | memberships_of(job)
    present_profiles(results, job.optional_table("regions"), job.settings(Profiles), out)
