"""Which columns of a wide table are industries or years."""

import pandas as pd

from agglom.core.errors import InputError, counted, examples
from agglom.inputs.cells.codes import as_text, each, fits
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import simplified, year_in
from agglom.inputs.files.headers import OTHER, is_period
from agglom.inputs.read_log import ReadLog

_NOT_INDUSTRIES = {"area", "lon", "lat", "longitude", "latitude", "year", "population", "all"}
_NOT_INDUSTRIES |= {"unnamed0", "index", "fips", "geoid", "statefips", "economicarea"}


def with_wide_keys(table: pd.DataFrame, key: str, label: str, notes: ReadLog) -> pd.DataFrame:
    """A table that has a row for each cell, without the cells that are no data."""
    notes.unit = "Cells"
    if key == "year":
        table = table.assign(year=each(table["year"], year_in))
    elif len(table):
        table = _industries_only(table, label, notes)
    names = table[key].unique()
    notes.inform(label, f"Each of {len(names):,} columns is one {key}: {examples(names)}.")
    notes.read += len(table)
    return table


def without_blanks(table: pd.DataFrame, label: str, notes: ReadLog) -> pd.DataFrame:
    if not (blank := fits(table["plants"], "")).any():
        return table
    notes.warn(label, f"Took {counted(int(blank.sum()), 'empty cell')} to mean no plants.")
    notes.dropped(table[blank], "empty")
    return table[~blank]


def _industries_only(table: pd.DataFrame, label: str, notes: ReadLog) -> pd.DataFrame:
    names = table["industry"].unique()
    top = table.head(200 * len(names))
    words = each(as_text(top["plants"]), lambda c: not looks_numeric(c) and not is_missing_mark(c))
    share = words.groupby(top["industry"]).mean().to_dict()
    others = [
        n for n in names if simplified(n) in _NOT_INDUSTRIES or is_period(n) or share[n] > 0.5
    ]
    if not others:
        return table
    if len(others) == len(names):
        raise InputError(f"{label}: needs 'industry' and 'plants', or a column for each industry.")
    notes.warn(label, f"Did not count these columns as industries: {examples(others)}.")
    for name in others[:10]:  # One of them may tell the repeats of a region apart.
        own = table[table["industry"] == name]
        table = table.assign(
            **{OTHER + name: table["row"].map(as_text(own["plants"]).set_axis(own["row"]))}
        )
    return table[~table["industry"].isin(others)]
