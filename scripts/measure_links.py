from agglom.stages.links import measure_links
from agglom.workflow.job import running

with running(globals(), "Measuring links") as job:
    regions, links, roads = map(job.table, ("regions", "links", "roads"))
    job.write({"lengths": measure_links(regions, links, roads, job.work.notes)})
