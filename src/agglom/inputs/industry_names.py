"""Names and groups of industries."""

import pandas as pd

from agglom.inputs.layouts import INDUSTRY_NAMES
from agglom.inputs.rows import ORIGIN, refuse, without
from agglom.inputs.tables import read_table
from agglom.notes import Notes
from agglom.sources import Source


def read_industry_names(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, INDUSTRY_NAMES, notes)
    table = without(table, table["industry"] == "", "with no industry", notes)
    repeats = table["industry"].duplicated()
    if not source.drop_duplicates:
        conflicts = repeats & ~table.drop(columns=ORIGIN).duplicated()
        remedy = "Keep one row for each, or set drop_duplicates."
        refuse(table, conflicts, "industry", "an industry has a second name", remedy)
    return without(table, repeats, "that repeat an industry", notes).reset_index(drop=True)
