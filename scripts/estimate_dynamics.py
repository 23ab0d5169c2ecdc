from agglom.stages.dynamics import estimate
from agglom.workflow.job import running

with running(globals(), "Estimating dynamics") as job:
    job.write(estimate(job.tables("panel"), job.section("dynamics"), job.work))
