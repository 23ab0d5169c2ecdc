from agglom.analyses.replication.steps.experiments import replicate
from agglom.workflow.running import running

with running(globals(), "Replicating the papers") as job:
    job.write(replicate(job.params["experiments"], job.work))
