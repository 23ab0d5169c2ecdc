from agglom.regional.links import measure_links
from agglom.workflow.job import running

with running(globals(), "Measuring links") as job:
    regions, links, roads = job.table("regions"), job.table("links"), job.optional_table("roads")
    job.write({"lengths": measure_links(regions, links, roads, job.work.notes)})
