"""A value by region and year."""

import re

import pandas as pd

from agglom.core.errors import advice, counted
from agglom.inputs.cells.codes import each
from agglom.inputs.cells.text import year_in
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, may_drop, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.rivals import what_differs

_DAY = r"-\d\d-\d\d([T ][\d:.+]*)?$"


def read_panel(source: Source, notes: ReadLog) -> pd.DataFrame:
    return clean_panel(read_table(source, PANEL, notes), notes)


def clean_panel(table: pd.DataFrame, notes: ReadLog) -> pd.DataFrame:
    """Whole years and one row for each region and year. Missing values stay missing.

    Which regions are incomplete depends on the years used, so `optional` carries `withheld` on.
    """
    table = without(table, table["region"] == "", "with no region", notes)
    years = each(table["year"], lambda text: year_in(re.sub(_DAY, "", text)) or "")
    refuse(table, years == "", "year", "the year is not one", "Write years with four digits.")
    table = table.assign(year=years.astype(int), cell=table["region"] + " in " + years)
    repeats = table["cell"].duplicated()
    if repeats.any() and not may_drop(repeats, notes):
        general = advice(
            "If the file has several series, choose one with 'keep'. Otherwise set "
            "drop_duplicates.",
            "Keep one row for each.",
        )
        refuse(
            table,
            repeats,
            "cell",
            "a region and year are duplicated",
            what_differs(table, ["cell"], general),
        )
    table = without(table, repeats, "that repeat a region and year", notes)
    regions = counted(table["region"].nunique(), "region")
    notes.inform(label_of(table), f"{regions}, {table['year'].min()} to {table['year'].max()}.")
    if table["value"].count() < table["region"].nunique() * table["year"].nunique():
        notes.acted("withheld")
    table = only_ours(table).drop(columns=["cell", "geometry"], errors="ignore")
    return pd.DataFrame(table).assign(optional=bool(notes.source.withheld)).reset_index(drop=True)
