from agglom.analyses.dynamics.exhibits.present import present_dynamics
from agglom.analyses.dynamics.settings import Dynamics
from agglom.workflow.presenting import exhibits_of
from agglom.workflow.running import running

with running(globals(), "Drawing dynamics") as job, exhibits_of(job) as out:
    present_dynamics(job.tables("results"), job.settings(Dynamics), out)
