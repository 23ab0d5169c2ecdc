from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.regional.settings import Industries
from agglom.workflow.job import running

with running(globals(), "Testing localization") as job:
    centres = next(iter(job.tables("centres").values()), None)
    settings = job.settings(Industries), job.settings(Localization)
    job.write(localize(job.table("plants"), centres, *settings, job.work))
