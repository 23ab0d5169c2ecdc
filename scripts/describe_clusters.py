from agglom.stages.cluster_patterns import Country, describe_clusters
from agglom.workflow.geography import economic_area_for, network_for
from agglom.workflow.job import running

with running(globals(), "Describing clusters") as job:
    country = Country.of(
        job.table("regions"), economic_area_for(job), network_for(job), job.value("paths")
    )
    job.write(describe_clusters(job.tables("searched"), country, job.section("clusters"), job.work))
