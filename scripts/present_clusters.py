from agglom.analyses.clusters.exhibits.presenter import PRESENTER
from agglom.analyses.clusters.settings import Clusters
from agglom.workflow.presenting import present
from agglom.workflow.running import running

with running(globals(), "Drawing clusters") as job:
    present(job, PRESENTER, job.settings(Clusters), "searched", "results", "paper")
