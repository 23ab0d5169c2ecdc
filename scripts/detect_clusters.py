from agglom.stages.cluster_search import search_clusters
from agglom.workflow.geography import economic_area_for, network_for
from agglom.workflow.job import running

with running(globals(), "Searching for clusters") as job:
    ground = job.value("paths"), network_for(job), economic_area_for(job)
    settings = job.study.industries, job.section("clusters")
    job.write(search_clusters(*ground, job.table("counts"), *settings, job.work))
