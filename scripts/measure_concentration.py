from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.measure import measure_concentration
from agglom.regional.settings import Industries
from agglom.workflow.running import running

with running(globals(), "Measuring concentration") as job:
    industries = job.settings(Industries)
    settings = job.settings(Concentration)
    job.write(measure_concentration(job.regional(), industries, settings, job.work))
