from agglom.analyses.concentration.exhibits.presenter import PRESENTER
from agglom.analyses.concentration.settings import Concentration
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing concentration") as job:
    present(job, PRESENTER, job.settings(Concentration), "results", "paper")
