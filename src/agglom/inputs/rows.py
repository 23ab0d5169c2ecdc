"""Messages about rows. Every clean table remembers each row's `file` and `row`."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples, shorten
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, Options, WrongColumns

_SOME_LOST = 0.1
_MOST_LOST = 0.5
ORIGIN = ["file", "row"]
HEADING = "heading:"
"""While a wide table is read, the name of each cell's column."""


def label_of(table: pd.DataFrame) -> str:
    """The file or files that a table came from."""
    files = table["file"]
    names = files.cat.categories if files.dtype == "category" else files.unique()
    return examples(names, 3)


def refuse(
    table: pd.DataFrame,
    bad: Any,
    column: str,
    problem: str,
    remedy: str,
    remedies: Iterable[Options] = (),
) -> None:
    """Raise an error about the rows where `bad` holds, if there are any."""
    if np.any(bad):
        message = refusal(table, bad, column, problem, remedy)
        raise Fixable(message, remedies, table.loc[bad, "file"].iloc[0])


def refusal(table: pd.DataFrame, bad: Any, column: str, problem: str, remedy: str) -> str:
    rows = table[bad]
    first = rows.iloc[0]
    wide = HEADING in table
    where = f"row {first['row']}"
    if wide:
        where += f", column '{shorten(first[HEADING])}'"
    return (
        f"{first['file']}: {problem} in {counted(len(rows), 'cell' if wide else 'row')} "
        f"(first: {_shown(first[column])}, {where}). {remedy}"
    ).strip()


def report(table: pd.DataFrame, which: Any, message: str, notes: Notes, kind: str = "") -> None:
    """Warn about the rows where `which` holds. `{rows}` in the message becomes their count."""
    if np.any(which):
        notes.warn(*about_rows(table, which, message, notes), kind)


def about_rows(table: pd.DataFrame, which: Any, message: str, notes: Notes) -> tuple[str, str]:
    """The subject and the text of a warning about some rows."""
    rows = table.loc[which, ORIGIN]
    files = rows["file"].unique()
    numbers = np.unique(rows.loc[rows["file"] == files[0], "row"])
    rest = ", …" if len(numbers) > 5 or len(files) > 1 else ""
    where = f"{'rows' if len(numbers) > 1 else 'row'} {', '.join(map(str, numbers[:5]))}{rest}"
    where = f"{files[0]}, {where}" if len(files) > 1 else where
    wide = getattr(notes, "unit", "") == "Cells" or rows.duplicated().any()
    unit = "cell" if wide else "row"
    text = message.replace("{rows}", f"{counted(len(rows), unit)} ({where})")
    return label_of(table) if len(files) > 1 else str(files[0]), text


def without(
    table: pd.DataFrame, which: Any, reason: str, log: ReadLog, why: str = ""
) -> pd.DataFrame:
    """Drop the rows where `which` holds, say so, and count them as dropped."""
    if not np.any(which):
        return table
    report(table, which, f"Dropped {{rows}} {reason}{why}.", log, f"dropped {reason}")
    log.dropped(table[which], reason)
    return table[~which]


def without_unkeyed(table: pd.DataFrame, name: str, heading: str, log: ReadLog) -> pd.DataFrame:
    """Drop the rows of counts or of a panel that lack a key. To lose half of them is a misread."""
    empty = table[name] == ""
    if empty.mean() < _SOME_LOST:
        return without(table, empty, f"with no {heading}", log)
    filled_down: list[Options] = (
        [] if empty.iloc[0] else [{"fill_down": name if name == heading else heading}]
    )
    if empty.mean() >= _MOST_LOST:
        problem = f"'{heading}' is empty"
        remedy = advice(
            "If it is written once for several rows, 'fill_down' repeats it.",
            "If it is written once for several rows, repeat it with ffill.",
        )
        raise WrongColumns(
            refusal(table, empty, name, problem, remedy),
            [*filled_down, {"drop": {heading: ""}}],
            suspects=[name] if empty.iloc[0] and name == heading else [],
        )
    about = about_rows(table, empty, f"Dropped {{rows}} with no {heading}.", log)
    log.warn_with_advice(f"no {name}", *about, filled_down)
    log.dropped(table[empty], f"with no {heading}")
    return table[~empty]


def may_drop(repeats: Any, log: ReadLog) -> bool:
    """Whether `drop_duplicates` is set, which then acts on these rows."""
    if np.any(repeats):
        log.acted("drop_duplicates")
    return bool(log.source.drop_duplicates)


def _shown(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else shorten(str(value)) or "empty"
