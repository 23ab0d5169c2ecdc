from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.search import search_clusters
from agglom.regional.settings import Industries
from agglom.workflow.running import running

with running(globals(), "Searching for clusters") as job:
    data = job.regional()
    (paths,) = job.records("paths", Paths)
    country = Country.of(data, paths)
    industries = job.settings(Industries)
    settings = job.settings(Clusters)
    job.write(search_clusters(data, country, industries, settings, job.work))
