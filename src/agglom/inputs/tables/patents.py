"""Patents, inventors, citations and places, from plain tables or from official files."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import ORIGIN, label_of, may_drop, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.reader import read_table


def read_patents(source: Source, notes: ReadLog) -> pd.DataFrame:
    return clean_patents(read_table(source, layouts.PATENTS, notes), notes)


def clean_patents(table: pd.DataFrame, notes: ReadLog) -> pd.DataFrame:
    """A patent has a row for each assignee. `excluded` gives any reason to leave it out."""
    table = only_ours(table)
    table = without(table, table["patent"] == "", "with no patent number", notes)
    facts = table.drop(columns=[*ORIGIN, "assignee"], errors="ignore")
    conflicts = table["patent"].duplicated() & ~facts.duplicated()
    if not may_drop(conflicts, notes):
        remedy = "Rows of one patent may differ in 'assignee' only." + advice(
            " Or set drop_duplicates."
        )
        refuse(table, conflicts, "patent", "a patent has a second class or date", remedy)
    return without(table, conflicts, "that repeat a patent", notes).assign(excluded="")


def read_supplement(source: Source, notes: ReadLog) -> pd.DataFrame:
    table = read_table(source, layouts.PATENT_SUPPLEMENT, notes)
    return without(table, table["patent"].duplicated(), "that repeat a patent", notes)


def read_inventors(source: Source, notes: ReadLog) -> pd.DataFrame:
    return with_positions(read_table(source, layouts.INVENTORS, notes), source.crs, notes)


def read_citations(source: Source, notes: ReadLog) -> Iterator[pd.DataFrame]:
    return iter([read_table(source, layouts.CITATIONS, notes)])


def read_places(source: Source, notes: ReadLog) -> pd.DataFrame:
    return clean_places(read_table(source, layouts.PLACES, notes), source, notes)


def clean_places(table: pd.DataFrame, source: Source, notes: ReadLog) -> pd.DataFrame:
    table = (
        with_points(table, notes)
        if "geometry" in table
        else with_positions(table, source.crs, notes)
    )
    table = without(table, table["x"].isna(), "without coordinates", notes)
    remedy = "Give its land area in km²."
    refuse(table, ~(table["area"] >= 0), "place", "a place's area is missing or negative", remedy)
    repeats = table["place"].duplicated()
    if not (may_drop(repeats, notes) or source.format):
        refuse(
            table,
            repeats,
            "place",
            "a place is duplicated",
            f"Keep one{advice(', or set drop_duplicates')}.",
        )
    table = without(table, repeats, "that repeat a place", notes)
    return announced(table.sort_values("place", ignore_index=True), "place", notes)


def announced(table: pd.DataFrame, noun: str, notes: ReadLog) -> pd.DataFrame:
    if table.empty:
        losses = ", ".join(
            f"{count:,} {reason}" for reason, count in notes.rows_dropped.items() if count
        )
        raise InputError(
            f"{examples(notes.files, 3)}: holds no {noun}.{losses and f' Rows left out: {losses}.'}"
        )
    notes.inform(label_of(table), f"{counted(len(table), 'row')}, each for one {noun}.")
    compact = table.columns.intersection(["file", "excluded"])
    rows = table["row"] if "row" in table else np.arange(len(table), dtype=np.int32) + 2
    return table.astype(dict.fromkeys(compact, "category")).assign(row=rows)
