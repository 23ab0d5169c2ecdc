from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.workflow.running import running

with running(globals(), "Describing clusters") as job:
    country = Country.of(job.regional(), *job.records("paths", Paths))
    job.write(describe_clusters(job.tables("searched"), country, job.settings(Clusters), job.work))
