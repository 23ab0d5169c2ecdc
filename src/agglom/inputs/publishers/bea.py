"""The regional tables of the Bureau of Economic Analysis."""

import pandas as pd

from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import without
from agglom.inputs.sources import Source
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.panel import clean_panel
from agglom.inputs.tables.reader import read_table


def read_panel(source: Source, log: ReadLog) -> pd.DataFrame:
    table = _without_aggregates(read_table(source, PANEL, log), log)
    return clean_panel(table, log)


def _without_aggregates(table: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    """Counties if there are any, or else states under their two-digit codes."""
    codes = table["region"].str.strip('" ').str.zfill(5)
    states = codes.str.endswith("000")
    national = (codes == "00000") | (states & (codes >= "90000"))
    if (states | national).all():
        table = table.assign(region=codes.str[:2])
        aggregate = national
    else:
        table = table.assign(region=codes)
        aggregate = states | national
    return without(table, aggregate, "of totals for the nation, its regions or states", log)
