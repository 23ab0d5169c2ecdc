"""Patents, inventors, citations and places, from plain tables or from official files."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted
from agglom.core.notes import Notes
from agglom.inputs.rows import ORIGIN, label_of, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.reader import read_table


def read_patents(source: Source, notes: Notes) -> pd.DataFrame:
    """A patent has a row for each assignee. `excluded` gives any reason to leave it out."""

    table = read_table(source, layouts.PATENTS, notes)
    table = without(table, table["patent"] == "", "with no patent number", notes)
    facts = table.drop(columns=[*ORIGIN, "assignee"], errors="ignore")
    conflicts = table["patent"].duplicated() & ~facts.duplicated()
    if not source.drop_duplicates:
        remedy = "Rows of one patent may differ in 'assignee' only. Or set drop_duplicates."
        refuse(table, conflicts, "patent", "a patent has a second class or date", remedy)
    return without(table, conflicts, "that repeat a patent", notes).assign(excluded="")


def read_supplement(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, layouts.PATENT_SUPPLEMENT, notes)
    return without(table, table["patent"].duplicated(), "that repeat a patent", notes)


def read_inventors(source: Source, notes: Notes) -> pd.DataFrame:
    return with_positions(read_table(source, layouts.INVENTORS, notes), source.crs, notes)


def read_citations(source: Source, notes: Notes) -> Iterator[pd.DataFrame]:
    return iter([read_table(source, layouts.CITATIONS, notes)])


def read_places(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_places(read_table(source, layouts.PLACES, notes), source, notes)


def clean_places(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    table = (
        with_points(table, notes)
        if "geometry" in table
        else with_positions(table, source.crs, notes)
    )
    table = without(table, table["x"].isna(), "without coordinates", notes)
    remedy = "Give its land area in km²."
    refuse(table, ~(table["area"] >= 0), "place", "a place's area is missing or negative", remedy)
    repeats = table["place"].duplicated()
    if not (source.drop_duplicates or source.format):
        refuse(
            table, repeats, "place", "a place is duplicated", "Keep one, or set drop_duplicates."
        )
    table = without(table, repeats, "that repeat a place", notes)
    return announced(table.sort_values("place", ignore_index=True), "place", notes)


def announced(table: pd.DataFrame, noun: str, notes: Notes) -> pd.DataFrame:
    if table.empty:
        raise InputError(f"{label_of(table) or 'The input'}: holds no {noun}.")
    notes.inform(label_of(table), f"{counted(len(table), 'row')}, each for one {noun}.")
    compact = table.columns.intersection(["file", "excluded"])
    rows = table["row"] if "row" in table else np.arange(len(table), dtype=np.int32) + 2
    return table.astype(dict.fromkeys(compact, "category")).assign(row=rows)
