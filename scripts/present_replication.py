from agglom.analyses.replication.exhibits.presenter import PRESENTER
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing replications") as job:
    present(job, PRESENTER, None, "results")
