"""The county file of the Census Bureau's County Business Patterns."""

import numpy as np
import pandas as pd

from agglom.core.notes import Notes
from agglom.inputs.cells.codes import padded
from agglom.inputs.files.layout import Column, Layout
from agglom.inputs.rows import label_of, report, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.counts import clean_counts
from agglom.inputs.tables.reader import read_table

_LAYOUT = Layout(
    "County Business Patterns",
    {
        "state": Column("code", "fipstate"),
        "county": Column("code", "fipscty"),
        "industry": Column("code", "naics"),
        "plants": Column("count", "est"),
        "employment": Column("number", "emp"),
        "size_flag": Column("text", "empflag"),
        "noise_flag": Column("text", "empnf"),
        "region": Column("code"),
    },
    ("state county industry plants",),
)
# The file writes a sector that spans several two-digit codes under its first.
_SECTORS = {"31": "31-33", "44": "44-45", "48": "48-49"}


def read_counts(source: Source, notes: Notes) -> pd.DataFrame:
    source = source.model_copy(update={"nested": "finest"})
    return clean_counts(_read(source, notes), source, notes)


def _read(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, _LAYOUT, notes)
    notes.warn(
        label_of(table),
        "From 2017 on, County Business Patterns omits cells with fewer than three establishments. "
        "Small industries then look more concentrated than they are. Prefer 2016 or earlier.",
    )
    county = padded(table["county"], 3)
    table["region"] = (padded(table["state"], 2) + county).replace(source.recode.get("region", {}))
    table = without(table, county == "999", "for plants with no fixed county", notes)
    table["industry"] = table["industry"].str.rstrip("-/").replace(_SECTORS)
    table = without(table, table["industry"] == "", "of county totals", notes)
    if "employment" in table:
        blank = pd.Series("", table.index)
        withheld = table.get("size_flag", blank) != ""
        withheld |= table.get("noise_flag", blank).isin(["D", "N", "S"])
        report(table, withheld, "Employment is withheld, and not zero, in {rows}.", notes)
        table["employment"] = table["employment"].mask(withheld, np.nan)
    return table.drop(columns=["state", "county", "size_flag", "noise_flag"], errors="ignore")
