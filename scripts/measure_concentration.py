from agglom.analyses.concentration.settings import MAX_REGIONS, Concentration
from agglom.analyses.concentration.steps.measure import measure_concentration
from agglom.regional.regions import require_at_most
from agglom.regional.settings import Industries
from agglom.workflow.job import running

with running(globals(), "Measuring concentration") as job:
    regions, links, counts = map(job.table, ("regions", "links", "counts"))
    require_at_most(regions, MAX_REGIONS, "concentration")
    settings = job.settings(Industries), job.settings(Concentration)
    job.write(measure_concentration(regions, links, counts, *settings, job.work))
