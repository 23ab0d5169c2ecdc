from agglom.analyses.localization.exhibits.presenter import PRESENTER
from agglom.analyses.localization.settings import Localization
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing localization") as job:
    present(job, PRESENTER, job.settings(Localization), "results")
