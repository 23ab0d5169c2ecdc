from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.workflow.running import running

with running(globals(), "Describing clusters") as job:
    data = job.regional()
    (paths,) = job.records("paths", Paths)
    country = Country.of(data, paths)
    job.write(describe_clusters(job.tables("searched"), country, job.settings(Clusters), job.work))
