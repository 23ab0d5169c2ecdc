"""What the scripts that draw have in common."""

import pandas as pd

from agglom.regional.memberships import MEMBERSHIPS
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.settings import Figures
from agglom.workflow.job import Job


def exhibits_of(job: Job, by: str | None = None) -> Exhibits:
    options, simulated = job.settings(Figures), job.params.simulated
    return Exhibits(job.folder, options, names_of(job), simulated, job.work.notes, by)


def names_of(job: Job) -> Names:
    return Names(job.optional_table("industry_names"), job.params.unit, job.params.simulated)


def memberships_of(job: Job) -> dict[str, pd.DataFrame]:
    """The one table of all the inputs that `plan.memberships` gave, if there are any."""
    found = [job.table(name, MEMBERSHIPS) for name in job.inputs if name.startswith(MEMBERSHIPS)]
    return {MEMBERSHIPS: pd.concat(found, ignore_index=True)} if found else {}
