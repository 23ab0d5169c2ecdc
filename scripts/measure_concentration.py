from agglom.stages.concentration import measure_concentration
from agglom.workflow.job import running

with running(globals(), "Measuring concentration") as job:
    regions, links, counts = map(job.table, ("regions", "links", "counts"))
    settings = job.study.industries, job.section("concentration")
    job.write(measure_concentration(regions, links, counts, *settings, job.work))
