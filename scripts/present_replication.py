from agglom.analyses.replication.exhibits.present import present_replication
from agglom.workflow.job import running
from agglom.workflow.presenting import exhibits_of

with running(globals(), "Drawing replications") as job, exhibits_of(job) as out:
    present_replication(job.tables("results"), out)
