from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.estimate import estimate
from agglom.workflow.job import running

with running(globals(), "Estimating dynamics") as job:
    job.write(estimate(job.tables("panel"), job.settings(Dynamics), job.work))
