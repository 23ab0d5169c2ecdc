from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.search import search_clusters
from agglom.regional.settings import Industries
from agglom.workflow.job import running

with running(globals(), "Searching for clusters") as job:
    geography = job.tables("links", "lengths", "economic_area")
    country = Country.of(job.table("regions"), geography, *job.records("paths", Paths))
    settings = job.settings(Industries), job.settings(Clusters)
    job.write(search_clusters(country, job.table("counts"), *settings, job.work))
