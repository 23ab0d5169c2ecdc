"""Names and groups of industries."""

import pandas as pd

from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import ORIGIN, may_drop, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.layouts import INDUSTRY_NAMES
from agglom.inputs.tables.reader import read_table


def read_industry_names(source: Source, log: ReadLog) -> pd.DataFrame:
    table = only_ours(read_table(source, INDUSTRY_NAMES, log))
    table = without(table, table["industry"] == "", "with no industry", log)
    repeats = table["industry"].duplicated()
    if not may_drop(repeats, log):
        conflicts = repeats & ~table.drop(columns=ORIGIN).duplicated()
        remedy = "Keep one row for each."
        refuse(
            table,
            conflicts,
            "industry",
            "an industry has a second name",
            remedy,
            [{"drop_duplicates": True}],
            code="duplicate_industry",
        )
    return without(table, repeats, "that repeat an industry", log).reset_index(drop=True)
