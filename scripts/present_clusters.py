from agglom.analyses.clusters.exhibits.present import present_clusters
from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.workflow.presenting import exhibits_of, names_of
from agglom.workflow.running import running

with running(globals(), "Drawing clusters") as job, exhibits_of(job, job.by) as out:
    data = job.regional()
    results = job.tables("searched", "results")
    country = Country.of(data, *job.records("paths", Paths))
    present_clusters(results, data.regions, country, job.settings(Clusters), names_of(job), out)
