"""Columns beside ours: one that fits better, and one of periods that would be pooled."""

import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import Problem
from agglom.core.phrases import examples
from agglom.inputs.cells.codes import as_text
from agglom.inputs.cells.text import is_period, simplified
from agglom.inputs.files.headers import OTHER, Header
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of


def better_column(
    ours: str, rivals: list[str], header: Header, files: list[pd.DataFrame]
) -> str | None:
    """A rival that is filled where the first choice is mostly empty, or that tells apart regions
    which the first choice confuses."""
    cells = pd.concat(
        [file[[ours, *rivals]].apply(as_text) for file in files if len(file)] or [pd.DataFrame()]
    )
    if cells.empty:
        return None
    filled = (cells != "").mean()
    distinct = cells.nunique()
    if filled[ours] < 0.5 * filled[rivals].max():
        return str(filled[rivals].idxmax())
    if ours != "region" or header.layout.name == "establishments":
        return None
    # A bare id numbers the rows.
    finer = [
        n
        for n in rivals
        if simplified(n.rpartition(":")[2]) != "id" and distinct[n] > distinct[ours]
    ]
    if "geometry" in header.candidates:  # The many shapes of a state may be meant to merge.
        named = not cells[ours].str.contains(r"\d").any()
        finer = [name for name in finer if named and distinct[name] < 2 * distinct[ours]]
    return finer[0] if finer and simplified(header.theirs(ours)) != ours else None


def warn_if_several_periods(table: pd.DataFrame, log: ReadLog) -> None:
    for name in (n.removeprefix(OTHER) for n in table if n.startswith(OTHER)):
        if is_period(name) and len(values := table[OTHER + name].dropna().unique()) > 1:
            remedy = advice(
                f"'keep' one, or set 'by: {name}'.", f"Select one, or pass by='{name}'."
            )
            finding = f"'{name}' has several values ({examples(sorted(values))}), which are pooled."
            fields = {"periods": {name: sorted(values)}}
            problem = Problem("pooled_periods", label_of(table), finding, remedy, fields=fields)
            log.warn_with_advice(problem, [{"keep": {name: max(values)}}])
