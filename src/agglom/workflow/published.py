"""What the files of a results folder are, by their names."""

from pathlib import Path, PurePosixPath
from typing import Any

from agglom.core.errors import InputError
from agglom.core.results import ResultTable
from agglom.report import agreement
from agglom.study.analyses import ANALYSES, part_of
from agglom.workflow.layout import ALTERNATIVES
from agglom.workflow.ownership import our_manifest


def finished_manifest(output: Path) -> dict[str, Any]:
    manifest = our_manifest(output)
    if not manifest:
        raise InputError(
            f"{output} holds no results. Run the study first. If it ran from another folder, "
            "give its results folder as --output."
        )
    return manifest


def within_study(name: str) -> PurePosixPath:
    """A published file's path, without the folder of its alternative."""
    parts = PurePosixPath(name).parts
    return PurePosixPath(*parts[2:] if parts[0] == ALTERNATIVES else parts)


def declared_beside(name: str) -> tuple[ResultTable, ...]:
    """The tables of the analysis that a published file belongs to."""
    path = within_study(name)
    if len(path.parts) == 1:
        return (agreement.ALTERNATIVES,)
    analysis = path.parts[0]
    return part_of(analysis, "results").TABLES if analysis in ANALYSES else ()


def declaration_of(name: str) -> ResultTable | None:
    """The declaration of a published file, if it is a result table."""
    path = within_study(name)
    found = (table for table in declared_beside(name) if table.file == path.name)
    return next(found, None) if len(path.parts) <= 2 else None
