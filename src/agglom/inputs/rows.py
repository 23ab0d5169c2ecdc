"""Messages about rows. Every clean table remembers each row's `file` and `row`."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted, examples, shorten
from agglom.core.notes import Notes
from agglom.inputs.read_log import ReadLog

ORIGIN = ["file", "row"]


def label_of(table: pd.DataFrame) -> str:
    """The file or files that a table came from."""
    files = table["file"]
    names = files.cat.categories if files.dtype == "category" else files.unique()
    return examples(names, 3)


def refuse(table: pd.DataFrame, bad: Any, column: str, problem: str, remedy: str) -> None:
    """Raise an error about the rows where `bad` holds, if there are any."""
    rows = table[bad]
    if len(rows):
        first = rows.iloc[0]
        raise InputError(
            f"{first['file']}: {problem} in {counted(len(rows), 'row')} "
            f"(first: {_shown(first[column])}, row {first['row']}). {remedy}"
        )


def report(table: pd.DataFrame, which: Any, message: str, notes: Notes) -> None:
    """Warn about the rows where `which` holds. `{rows}` in the message becomes their count."""
    if not np.any(which):
        return
    rows = table.loc[which, ORIGIN]
    files = rows["file"].unique()
    numbers = sorted(rows.loc[rows["file"] == files[0], "row"].unique())
    rest = ", …" if len(numbers) > 5 or len(files) > 1 else ""
    where = f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{rest}"
    where = f"{files[0]}, {where}" if len(files) > 1 else where
    wide = getattr(notes, "unit", "") == "Cells" or rows.duplicated().any()
    unit = "cell" if wide else "row"
    text = message.replace("{rows}", f"{counted(len(rows), unit)} ({where})")
    notes.warn(label_of(table) if len(files) > 1 else str(files[0]), text)


def without(
    table: pd.DataFrame, which: Any, reason: str, notes: ReadLog, why: str = ""
) -> pd.DataFrame:
    """Drop the rows where `which` holds, say so, and count them as dropped."""
    if not np.any(which):
        return table
    report(table, which, f"Dropped {{rows}} {reason}{why}.", notes)
    notes.dropped(table[which], reason)
    return table[~which]


def may_drop(repeats: Any, notes: ReadLog) -> bool:
    """Whether `drop_duplicates` is set, which then acts on these rows."""
    if np.any(repeats):
        notes.acted("drop_duplicates")
    return bool(notes.source.drop_duplicates)


def _shown(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else shorten(str(value)) or "empty"
