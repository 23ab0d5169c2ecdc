from agglom.report.clusters import present_clusters
from agglom.stages.cluster_patterns import Country
from agglom.workflow.geography import economic_area_for, network_for
from agglom.workflow.job import running
from agglom.workflow.presenting import exhibits_of, names_of

with running(globals(), "Drawing clusters") as job:
    regions, results = job.table("regions"), job.tables("searched", "results")
    country = Country.of(regions, economic_area_for(job), network_for(job), job.value("paths"))
    with exhibits_of(job) as out:
        present_clusters(results, regions, country, job.section("clusters"), names_of(job), out)
