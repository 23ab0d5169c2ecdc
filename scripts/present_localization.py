from agglom.analyses.localization.exhibits.present import present_localization
from agglom.analyses.localization.settings import Localization
from agglom.workflow.presenting import exhibits_of, names_of
from agglom.workflow.running import running

with running(globals(), "Drawing localization") as job, exhibits_of(job, job.by) as out:
    present_localization(job.tables("results"), job.settings(Localization), names_of(job), out)
