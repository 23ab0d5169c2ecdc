"""Tables with a column for each industry or year."""

import pandas as pd

from agglom.core.errors import InputError, counted, examples
from agglom.core.notes import Notes
from agglom.inputs.cells.codes import as_text
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import EXACT, simplified, year_in
from agglom.inputs.files.layout import Layout
from agglom.inputs.rows import ORIGIN, label_of

TOTAL = (
    r"(?i)((grand|sub)[ -]?)?totals?( for .*|,? all.*)?:?|sum|summe|gesamt|insgesamt|"
    r"all (industries|sectors|regions)|合計|総計|総数"
)
_NOT_INDUSTRIES = {"area", "lon", "lat", "longitude", "latitude", "year", "population", "all"}
_NOT_INDUSTRIES |= {"unnamed0", "index", "fips", "geoid", "statefips", "economicarea"}


def lengthened(table: pd.DataFrame, layout: Layout, notes: Notes) -> pd.DataFrame:
    """One row for each region and each industry or year."""
    label, key = label_of(table), str(layout.wide)
    value = "plants" if key == "industry" else "value"
    columns = {
        name.removeprefix("wide:"): table[name] for name in table if name.startswith("wide:")
    }
    if key == "industry":
        columns = _industry_columns(columns, label, notes)
    notes.inform(label, f"Each of {len(columns):,} columns is one {key}: {examples(columns)}.")
    if not all(pd.api.types.is_numeric_dtype(column) for column in columns.values()):
        columns = {name: _as_cells(column) for name, column in columns.items()}
    long = pd.concat(
        table[["region", *ORIGIN]].assign(**{key: year_in(n) if key == "year" else n, value: c})
        for n, c in columns.items()
    ).sort_values("row", kind="stable", ignore_index=True)
    if key == "industry" and (blank := as_text(long[value]) == "").any():
        notes.warn(label, f"Took {counted(int(blank.sum()), 'empty cell')} to mean no plants.")
        return long[~blank]
    return long


def _industry_columns(
    columns: dict[str, pd.Series], label: str, notes: Notes
) -> dict[str, pd.Series]:
    totals = pd.Series(list(columns), index=list(columns)).str.fullmatch(TOTAL)
    others = [
        name
        for name, column in columns.items()
        if totals[name] or simplified(name) in _NOT_INDUSTRIES or _holds_words(column)
    ]
    if others:
        notes.warn(label, f"Did not count these columns as industries: {examples(others)}.")
    industries = {name: column for name, column in columns.items() if name not in others}
    if not industries:
        raise InputError(f"{label}: needs 'industry' and 'plants', or a column for each industry.")
    return industries


def _holds_words(column: pd.Series) -> bool:
    cells = as_text(column.head(200))
    return bool(cells.map(lambda c: not looks_numeric(c) and not is_missing_mark(c)).mean() > 0.5)


def _as_cells(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column):
        return (EXACT + column.astype("str")).fillna("")
    return column.astype("str")
