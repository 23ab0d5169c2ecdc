"""What the scripts that draw have in common."""

from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.settings import Figures
from agglom.workflow.job import Job


def exhibits_of(job: Job, by: str | None = None) -> Exhibits:
    options, simulated = job.settings(Figures), job.params.simulated
    return Exhibits(job.folder, options, names_of(job), simulated, job.work.notes, by)


def names_of(job: Job) -> Names:
    return Names(job.optional_table("industry_names"), job.params.unit, job.params.simulated)
