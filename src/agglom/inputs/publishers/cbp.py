"""The county file of the Census Bureau's County Business Patterns, under NAICS or SIC."""

import pandas as pd

from agglom.inputs.cells.codes import as_codes, each, padded
from agglom.inputs.files.layout import Column, Layout
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import report, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.counts import clean_counts
from agglom.inputs.tables.layouts import DIVISIONS
from agglom.inputs.tables.reader import read_table

# The file writes a sector that spans several two-digit codes under its first.
_SECTORS = {"31": "31-33", "44": "44-45", "48": "48-49"}


def _derived(table: pd.DataFrame) -> pd.DataFrame:
    state, county = (as_codes(table[name])[0] for name in ("state", "county"))
    industry = each(as_codes(table["industry"])[0], _industry)
    return table.assign(region=padded(state, 2) + padded(county, 3), industry=industry)


def _industry(code: str) -> str:
    """Nothing for a total whose parts do not begin with its code."""
    if len(code) != 4:
        return _SECTORS.get(code.rstrip("-/"), code.rstrip("-/"))
    if code.endswith(("\\", "/")):  # Under SIC, a division's offices and warehouses.
        return f"aux{code[:3]}"
    return "99" if code == "99--" else "" if code.endswith("--") else code


_LAYOUT = Layout(
    "County Business Patterns",
    {
        "state": Column("code", ("fipstate",)),
        "county": Column("code", ("fipscty",)),
        "industry": Column("code", ("naics", "sic")),
        "plants": Column("count", ("est",)),
        "employment": Column("number", ("emp",)),
        "size_flag": Column("text", ("empflag",)),
        "noise_flag": Column("text", ("empnf",)),
        "region": Column("code"),
        **DIVISIONS,
    },
    (("state", "county", "industry", "plants"),),
    derive=_derived,
)


def read_counts(source: Source, log: ReadLog) -> pd.DataFrame:
    table = read_table(source, _LAYOUT, log)
    table = without(
        table, table["region"].str.endswith("999"), "for plants with no fixed county", log
    )
    table = without(table, table["industry"] == "", "of county and division totals", log)
    if "employment" in table:
        blank = pd.Series("", table.index)
        withheld = table.get("size_flag", blank) != ""
        withheld |= table.get("noise_flag", blank).isin(["D", "N", "S"])
        report(table, withheld, "Employment is withheld, and not zero, in {rows}.", log)
        table["employment"] = table["employment"].mask(withheld)
    table = table.drop(columns=["state", "county", "size_flag", "noise_flag"], errors="ignore")
    return clean_counts(table, source.model_copy(update={"nested": source.nested or "finest"}), log)
