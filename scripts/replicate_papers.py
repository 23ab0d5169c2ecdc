from agglom.stages.replication import replicate
from agglom.workflow.job import running

with running(globals(), "Replicating the papers") as job:
    job.write(replicate(job.study.replication, job.work))
