from agglom.stages.localization import localize
from agglom.workflow.job import running

with running(globals(), "Testing localization") as job:
    establishments = job.table("establishments")
    job.write(localize(establishments, job.study.industries, job.section("localization"), job.work))
