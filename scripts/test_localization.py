from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.regional.settings import Industries
from agglom.workflow.job import running

with running(globals(), "Testing localization") as job:
    establishments = job.table("establishments")
    job.write(
        localize(establishments, job.settings(Industries), job.settings(Localization), job.work)
    )
