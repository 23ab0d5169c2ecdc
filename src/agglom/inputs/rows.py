"""Messages about rows. Every clean table remembers each row's `file` and `row`."""

from typing import Any

import pandas as pd

from agglom.core.errors import InputError, counted, examples, shorten
from agglom.core.notes import Notes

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
    for file, rows in table.loc[which, ORIGIN].groupby("file", observed=True):
        numbers = sorted(rows["row"].unique())
        rest = ", …" if len(numbers) > 5 else ""
        where = f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{rest}"
        unit = "row" if len(rows) == len(numbers) else "cell"  # A wide table has many to a row.
        text = message.replace("{rows}", f"{counted(len(rows), unit)} ({where})")
        notes.warn(str(file), text)


def without(table: pd.DataFrame, which: Any, reason: str, notes: Notes) -> pd.DataFrame:
    """Drop the rows where `which` holds, and say so."""
    report(table, which, f"Dropped {{rows}} {reason}.", notes)
    return table[~which]


def _shown(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else shorten(str(value)) or "empty"
