"""Messages about rows. Every clean table remembers each row's `file` and `row`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import Problem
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
    finding: str,
    remedy: str,
    remedies: Iterable[Options] = (),
    *,
    code: str,
    fields: Mapping[str, object] | None = None,
) -> None:
    """Raise an error about the rows where `bad` holds, if there are any."""
    if np.any(bad):
        problem = row_problem(code, table, bad, column, finding, remedy, fields=fields)
        raise Fixable(problem, remedies, problem.subject)


def row_problem(
    code: str,
    table: pd.DataFrame,
    bad: Any,
    column: str,
    finding: str,
    remedy: str,
    *,
    cause: str = "",
    fields: Mapping[str, object] | None = None,
) -> Problem:
    """The error about the rows where `bad` holds. `cause` is a sentence that explains them."""
    rows = table[bad]
    first = rows.iloc[0]
    value = _shown(first[column])
    facts = {"column": column, "count": len(rows), "first_row": first["row"], "first_value": value}
    where = f"row {first['row']}"
    unit = "row"
    if HEADING in table:
        facts["heading"] = first[HEADING]
        where += f", column '{shorten(first[HEADING])}'"
        unit = "cell"
    extent = f"{finding} in {counted(len(rows), unit)}"
    return Problem(
        code,
        first["file"],
        f"{extent} (first: {value}, {where}). {cause}".rstrip(),
        remedy,
        fields={**facts, **(fields or {})},
        short_finding=f"{extent}. {cause}".rstrip(),
    )


def report(table: pd.DataFrame, which: Any, message: str, notes: Notes, kind: str = "") -> None:
    """Warn about the rows where `which` holds. `{rows}` in the message becomes their count."""
    if np.any(which):
        problem = row_warning(kind, table, which, message, notes)
        notes.warn(problem.subject, problem.message, kind)


def row_warning(
    code: str, table: pd.DataFrame, which: Any, finding: str, notes: Notes, details: str = ""
) -> Problem:
    """The warning about some rows. `{rows}` in the finding becomes their count and numbers."""
    rows = table.loc[which, ORIGIN]
    files = rows["file"].unique()
    numbers = np.unique(rows.loc[rows["file"] == files[0], "row"])
    rest = ", …" if len(numbers) > 5 or len(files) > 1 else ""
    where = f"{'rows' if len(numbers) > 1 else 'row'} {', '.join(map(str, numbers[:5]))}{rest}"
    where = f"{files[0]}, {where}" if len(files) > 1 else where
    wide = getattr(notes, "unit", "") == "Cells" or rows.duplicated().any()
    unit = "cell" if wide else "row"
    extent = counted(len(rows), unit)
    with_numbers = finding.replace("{rows}", f"{extent} ({where})")
    fields = {"count": len(rows), "first_row": numbers[0]}
    if len(files) > 1:  # The summary too must then say which file is meant.
        return Problem(code, label_of(table), with_numbers, details, fields)
    without_numbers = finding.replace("{rows}", extent)
    return Problem(code, str(files[0]), with_numbers, details, fields, without_numbers)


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
        finding = f"'{heading}' is empty"
        remedy = advice(
            "If it is written once for several rows, 'fill_down' repeats it.",
            "If it is written once for several rows, repeat it with ffill.",
        )
        problem = row_problem("empty_key", table, empty, name, finding, remedy)
        raise WrongColumns(
            problem,
            [*filled_down, {"drop": {heading: ""}}],
            suspects=[name] if empty.iloc[0] and name == heading else [],
        )
    problem = row_warning("empty_key", table, empty, f"Dropped {{rows}} with no {heading}.", log)
    problem = replace(problem, fields={**problem.fields, "column": name})
    log.warn_with_advice(problem, filled_down)
    log.dropped(table[empty], f"with no {heading}")
    return table[~empty]


def may_drop(repeats: Any, log: ReadLog) -> bool:
    """Whether `drop_duplicates` is set, which then acts on these rows."""
    if np.any(repeats):
        log.acted("drop_duplicates")
    return bool(log.source.drop_duplicates)


def _shown(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else shorten(str(value)) or "empty"
