"""Patents, inventors, citations and places, from plain tables or from official files."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, examples
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import ORIGIN, label_of, may_drop, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.reader import read_table


def read_patents(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_patents(read_table(source, layouts.PATENTS, log), log)


def clean_patents(table: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    """A patent has a row for each assignee. `excluded` gives any reason to leave it out."""
    table = only_ours(table)
    table = without(table, table["patent"] == "", "with no patent number", log)
    facts = table.drop(columns=[*ORIGIN, "assignee"], errors="ignore")
    conflicts = table["patent"].duplicated() & ~facts.duplicated()
    if not may_drop(conflicts, log):
        remedy = "Rows of one patent may differ in 'assignee' only." + advice(
            " Or set drop_duplicates."
        )
        refuse(
            table,
            conflicts,
            "patent",
            "a patent has a second class or date",
            remedy,
            code="duplicate_patent",
        )
    return without(table, conflicts, "that repeat a patent", log).assign(excluded="")


def read_supplement(source: Source, log: ReadLog) -> pd.DataFrame:
    table = read_table(source, layouts.PATENT_SUPPLEMENT, log)
    return without(table, table["patent"].duplicated(), "that repeat a patent", log)


def read_inventors(source: Source, log: ReadLog) -> pd.DataFrame:
    return with_positions(read_table(source, layouts.INVENTORS, log), source.crs, log)


def read_citations(source: Source, log: ReadLog) -> Iterator[pd.DataFrame]:
    return iter([read_table(source, layouts.CITATIONS, log)])


def read_places(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_places(read_table(source, layouts.PLACES, log), source, log)


def clean_places(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    table = (
        with_points(table, log) if "geometry" in table else with_positions(table, source.crs, log)
    )
    table = without(table, table["x"].isna(), "without coordinates", log)
    remedy = "Give its land area in km²."
    refuse(
        table,
        ~(table["area"] >= 0),
        "place",
        "a place's area is missing or negative",
        remedy,
        code="invalid_area",
    )
    repeats = table["place"].duplicated()
    if not (may_drop(repeats, log) or source.format):
        refuse(
            table,
            repeats,
            "place",
            "a place is duplicated",
            f"Keep one{advice(', or set drop_duplicates')}.",
            code="duplicate_place",
        )
    table = without(table, repeats, "that repeat a place", log)
    return announced(table.sort_values("place", ignore_index=True), "place", log)


def announced(table: pd.DataFrame, noun: str, log: ReadLog) -> pd.DataFrame:
    if table.empty:
        losses = ", ".join(
            f"{count:,} {reason}" for reason, count in log.rows_dropped.items() if count
        )
        details = f"Rows left out: {losses}." if losses else ""
        problem = Problem("no_rows", examples(log.files, 3), f"holds no {noun}.", details)
        raise InputError(problem)
    log.inform(label_of(table), f"{counted(len(table), 'row')}, each for one {noun}.")
    compact = table.columns.intersection(["file", "excluded"])
    rows = table["row"] if "row" in table else np.arange(len(table), dtype=np.int32) + 2
    return table.astype(dict.fromkeys(compact, "category")).assign(row=rows)
