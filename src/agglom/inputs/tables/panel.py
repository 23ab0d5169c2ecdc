"""A value by region and year."""

import pandas as pd

from agglom.core.errors import counted
from agglom.core.notes import Notes
from agglom.inputs.cells.codes import each
from agglom.inputs.cells.text import year_in
from agglom.inputs.rows import ORIGIN, label_of, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.reader import read_table


def read_panel(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_panel(read_table(source, PANEL, notes), source.drop_duplicates, notes)


def clean_panel(table: pd.DataFrame, drop_duplicates: bool, notes: Notes) -> pd.DataFrame:
    """Whole years and one row for each region and year. Missing values stay missing."""
    table = without(table, table["region"] == "", "with no region", notes)
    years = each(table["year"], lambda text: year_in(text.removesuffix("-01-01")) or "")
    refuse(table, years == "", "year", "the year is not one", "Write years with four digits.")
    table = table.assign(year=years.astype(int), cell=table["region"] + " in " + years)
    repeats = table["cell"].duplicated()
    if not drop_duplicates:
        remedy = (
            "If the file has several series, choose one with 'keep', such as {LineCode: 3} for "
            "BEA's income per head. Otherwise set drop_duplicates."
        )
        refuse(table, repeats, "cell", "a region and year are duplicated", remedy)
    table = without(table, repeats, "that repeat a region and year", notes)
    regions = counted(table["region"].nunique(), "region")
    notes.inform(label_of(table), f"{regions}, {table['year'].min()} to {table['year'].max()}.")
    return pd.DataFrame(table[["region", "year", "value", *ORIGIN]]).reset_index(drop=True)
