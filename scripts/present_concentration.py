from agglom.analyses.concentration.exhibits.present import present_concentration
from agglom.analyses.concentration.settings import Concentration
from agglom.workflow.presenting import exhibits_of, names_of
from agglom.workflow.running import running

with running(globals(), "Drawing concentration") as job:
    results = job.tables("results")
    regions = job.optional_table("regions")
    with exhibits_of(job, job.by) as out:
        present_concentration(
            results, regions, job.settings(Concentration), job.work.seed, names_of(job), out
        )
