from agglom.analyses.dynamics.exhibits.presenter import PRESENTER
from agglom.analyses.dynamics.settings import Dynamics
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing dynamics") as job:
    present(job, PRESENTER, job.settings(Dynamics), "results")
