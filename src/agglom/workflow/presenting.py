"""What the scripts that draw have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from agglom.report.exhibits import Exhibits, Names
from agglom.report.style import styled
from agglom.workflow.job import Job


@contextmanager
def exhibits_of(job: Job) -> Iterator[Exhibits]:
    with styled():
        yield Exhibits(job.folder, job.study.figures, job.params.simulated, job.work.notes)


def names_of(job: Job) -> Names:
    return Names(job.table("industry_names"))
