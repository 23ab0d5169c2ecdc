from agglom.analyses.citations.exhibits.presenter import PRESENTER
from agglom.analyses.citations.settings import Citations
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing citations") as job:
    present(job, PRESENTER, job.settings(Citations), "inventors", "controls", "tests", "pool")
