"""The job that presents an analysis."""

import json
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.atomic import write_text
from agglom.regional.memberships import MEMBERSHIPS
from agglom.report.drawing import write_figures
from agglom.report.names import Names
from agglom.report.output import Output
from agglom.report.parts import PART
from agglom.report.presenter import Presenter
from agglom.report.style import styled
from agglom.report.view import Settings
from agglom.study.analyses import DECLARED
from agglom.workflow.job import Job
from agglom.workflow.stage import digest_of


def present(job: Job, presenter: Presenter[Settings], settings: Settings, *stages: str) -> None:
    """`stages` are the job's inputs that hold the analysis's tables."""
    tables = job.tables(*stages, only=[table.name for table in presenter.tables])
    tables |= _memberships(job)
    figures = job.settings(DECLARED[presenter.name].figures, "figures")
    simulated = job.params["simulated"]
    names = Names(job.optional_table("industry_names"), job.params["unit"], simulated)
    by = job.by if DECLARED[presenter.name].stratified else None
    view = presenter.view(tables, settings, figures, names, by, job.optional_table("regions"))
    out = Output(presenter.name, view, job.folder, simulated, job.work.notes)
    with styled():
        part = presenter.present(view, out)
        write_figures(out.drawings, job.folder / "figures", _KeptFigures(job), job.work.threads)
    write_text(job.folder / PART, json.dumps(vars(part)))


def _memberships(job: Job) -> dict[str, pd.DataFrame]:
    """The one table of all the inputs that `plan.memberships` gave, if there are any."""
    found = [job.table(name, MEMBERSHIPS) for name in job.inputs if name.startswith(MEMBERSHIPS)]
    return {MEMBERSHIPS: pd.concat(found, ignore_index=True)} if found else {}


class _KeptFigures:
    """Among the job's shards, under a digest of all that its figures are made from."""

    def __init__(self, job: Job) -> None:
        settings: dict[str, Any] = dict(job.params["settings"])
        # The other keys of `figures` say which files are made, and change none.
        settings["figures"] = {"dpi": settings["figures"]["dpi"]}
        input_digests = {key: folder.name for key, folder in job.inputs.items()}
        self._made_from = digest_of(job.params | {"settings": settings}, input_digests)
        self._runner = job.runner

    def load(self, name: str) -> bytes | None:
        content = self._runner.kept((self._made_from, name))
        return None if content is None else bytes(content)

    def save(self, name: str, content: bytes) -> None:
        self._runner.keep((self._made_from, name), np.frombuffer(content, np.uint8))
