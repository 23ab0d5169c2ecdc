"""What the scripts that draw have in common."""

import numpy as np
import pandas as pd

from agglom.regional.memberships import MEMBERSHIPS
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.settings import Figures
from agglom.workflow.job import Job
from agglom.workflow.stage import digest_of

_CHOOSING = ("industries", "classes", "regions", "leading", "formats")
"""The keys of `figures` that say which files are made, and change none."""


class _KeptFigures:
    """Among the job's shards, under a digest of all that its figures are made from."""

    def __init__(self, job: Job) -> None:
        params = dict(job.params)
        figures = {
            key: value
            for key, value in params["settings"]["figures"].items()
            if key not in _CHOOSING
        }
        params["settings"] = params["settings"] | {"figures": figures}
        input_digests = {key: folder.name for key, folder in job.inputs.items()}
        self._made_from = digest_of(params, input_digests)
        self._runner = job.runner

    def load(self, name: str) -> bytes | None:
        content = self._runner.kept((self._made_from, name))
        return None if content is None else bytes(content)

    def save(self, name: str, content: bytes) -> None:
        self._runner.keep((self._made_from, name), np.frombuffer(content, np.uint8))


def exhibits_of(job: Job, by: str | None = None) -> Exhibits:
    options = job.settings(Figures)
    simulated = job.params["simulated"]
    keeper = _KeptFigures(job)
    work = job.work
    return Exhibits(
        job.folder, options, names_of(job), simulated, work.notes, keeper, work.threads, by
    )


def names_of(job: Job) -> Names:
    return Names(job.optional_table("industry_names"), job.params["unit"], job.params["simulated"])


def memberships_of(job: Job) -> dict[str, pd.DataFrame]:
    """The one table of all the inputs that `plan.memberships` gave, if there are any."""
    found = [job.table(name, MEMBERSHIPS) for name in job.inputs if name.startswith(MEMBERSHIPS)]
    return {MEMBERSHIPS: pd.concat(found, ignore_index=True)} if found else {}
