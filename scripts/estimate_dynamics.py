from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.cost import cost_of
from agglom.analyses.dynamics.steps.estimate import estimate
from agglom.core.cost import warn_if_too_costly
from agglom.workflow.running import running

with running(globals(), "Estimating dynamics") as job:
    prepared = job.tables("panel")
    settings = job.settings(Dynamics)
    warn_if_too_costly("dynamics", cost_of(prepared, settings), job.work.notes)
    job.write(estimate(prepared, settings, job.work))
