from agglom.analyses.profiles.settings import Profiles
from agglom.analyses.profiles.steps.profile import profile_all
from agglom.regional.settings import Industries
from agglom.workflow.running import running

with running(globals(), "Profiling regions") as job:
    job.write(profile_all(job.regional(), job.settings(Industries), job.settings(Profiles)))
