"""What exported tables are called, and what their columns mean."""

from collections.abc import Mapping
from pathlib import PurePosixPath

import pandas as pd

from agglom.report.stored import StoredTable


def short_name(file: str, most: int | None = None) -> str:
    """`clusters_summary` for clusters/summary.csv. The analysis's name gives way to a limit."""
    path = PurePosixPath(file)
    analysis = path.parent.name
    if most:
        analysis = analysis[: max(most - len(path.stem) - 1, 4)]
    return f"{analysis}_{path.stem}".removeprefix("_")[:most]


def codebook(tables: Mapping[str, StoredTable], called: str) -> pd.DataFrame:
    """One row for each column. `called` is the heading of the tables' names."""
    rows = [
        (name, field.name, field.kind, plain(field.meaning))
        for name, table in tables.items()
        for field in table.fields
    ]
    return pd.DataFrame(rows, columns=[called, "column", "type", "meaning"])


def plain(meaning: str) -> str:
    """Without the manual's backticks, which begin a macro in Stata."""
    return meaning.replace("`", "")
