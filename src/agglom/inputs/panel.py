"""A value by region and year."""

import pandas as pd

from agglom.errors import counted
from agglom.inputs.codes import each
from agglom.inputs.headers import year_in
from agglom.inputs.layouts import PANEL
from agglom.inputs.rows import ORIGIN, label_of, refuse, without
from agglom.inputs.tables import read_table
from agglom.notes import Notes
from agglom.sources import Source


def read_panel(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, PANEL, notes)
    if source.format == "bea":
        table = _without_aggregates(table, notes)
    return clean_panel(table, source.drop_duplicates, notes)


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


def _without_aggregates(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Counties if there are any, or else states under their two-digit codes."""
    codes = table["region"].str.strip('" ').str.zfill(5)
    states = codes.str.endswith("000")
    national = (codes == "00000") | (states & (codes >= "90000"))
    if (states | national).all():
        table, aggregate = table.assign(region=codes.str[:2]), national
    else:
        table, aggregate = table.assign(region=codes), states | national
    return without(table, aggregate, "of totals for the nation, its regions or states", notes)
