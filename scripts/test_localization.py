from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.regional.settings import Industries
from agglom.workflow.running import running

with running(globals(), "Testing localization") as job:
    industries = job.settings(Industries)
    settings = job.settings(Localization)
    job.write(localize(job.regional(), industries, settings, job.work))
