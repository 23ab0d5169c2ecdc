from agglom.analyses.replication.exhibits.present import present_replication
from agglom.workflow.presenting import exhibits_of
from agglom.workflow.running import running

with running(globals(), "Drawing replications") as job, exhibits_of(job) as out:
    present_replication(job.tables("results"), out)
