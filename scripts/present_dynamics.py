from agglom.report.dynamics import present_dynamics
from agglom.workflow.job import running
from agglom.workflow.presenting import exhibits_of

with running(globals(), "Drawing dynamics") as job, exhibits_of(job) as out:
    present_dynamics(job.tables("results"), job.section("dynamics"), out)
