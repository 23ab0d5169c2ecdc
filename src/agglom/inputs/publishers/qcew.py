"""The Quarterly Census of Employment and Wages of the Bureau of Labor Statistics, by county."""

import pandas as pd

from agglom.inputs.cells.codes import fits, padded
from agglom.inputs.files.layout import Column, Layout
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import report, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.counts import PART, clean_counts
from agglom.inputs.tables.layouts import COUNTS, DIVISIONS
from agglom.inputs.tables.reader import read_table

_LAYOUT = Layout(
    "QCEW",
    {
        "region": Column("code", ("areafips",)),
        "industry": Column("code", ("industrycode",)),
        "owner": Column("code", ("owncode",)),
        "level": Column("code", ("agglvlcode",)),
        "plants": COUNTS.columns["plants"],
        "employment": Column("number", ("annualavgemplvl", "month3emplvl")),
        "disclosure": Column("text", ("disclosurecode",)),
        **DIVISIONS,
    },
    (("region", "industry", "owner", "level", "plants"),),
    watches_others=True,
)


def read_counts(source: Source, log: ReadLog) -> pd.DataFrame:
    """All kinds of owner are added up, unless `keep` chooses among them."""
    table = read_table(source, _LAYOUT, log)
    table = without(table, ~fits(table["level"], r"7\d"), "for other areas than counties", log)
    table = table.assign(region=padded(table["region"], 5))
    table = without(
        table, fits(table["region"], r"\d\d99[6-9]"), "for plants with no fixed county", log
    )
    # 10 is all industries, and the codes that begin with it are groups of NAICS sectors.
    totals = fits(table["industry"], r"10\d{0,2}") | table["owner"].isin(["0", "8", "9"])
    table = without(table, totals, "of totals and supersectors", log)
    if {"employment", "disclosure"} <= set(table):
        withheld = table["disclosure"] == "N"
        report(table, withheld, "Employment is withheld, and not zero, in {rows}.", log)
        table["employment"] = table["employment"].mask(withheld)
    table = table.rename(columns={"owner": PART}).drop(
        columns=["level", "disclosure"], errors="ignore"
    )
    return clean_counts(table, source.model_copy(update={"nested": source.nested or "finest"}), log)
