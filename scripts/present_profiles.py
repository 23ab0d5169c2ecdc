from agglom.analyses.profiles.exhibits.presenter import PRESENTER
from agglom.analyses.profiles.settings import Profiles
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing profiles") as job:
    present(job, PRESENTER, job.settings(Profiles), "results")
