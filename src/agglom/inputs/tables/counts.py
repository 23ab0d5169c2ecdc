"""Plants by region and industry."""

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted, shorten
from agglom.core.notes import Notes
from agglom.inputs.rows import label_of, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.layouts import COUNTS
from agglom.inputs.tables.nesting import unnested
from agglom.inputs.tables.reader import read_table

_MOST_PLANTS = 2**40


def read_counts(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_counts(read_table(source, COUNTS, notes), source, notes)


def clean_counts(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    """Checked counts. `partial` marks what a parent code holds beyond its listed children."""
    label = label_of(table)
    table = pd.DataFrame(table.drop(columns="geometry", errors="ignore"))
    for name in ("region", "industry"):
        table = without(table, table[name] == "", f"with no {name}", notes)
    table = _with_whole_counts(table, source, notes)
    table = _with_one_row_a_cell(table, source, notes)
    if "herfindahl" in table:
        _require_industry_herfindahl(table)
    table = unnested(table, source.nested, notes)
    if not table["plants"].any():
        raise InputError(f"{label}: there are no plants in it.")
    sizes = table.groupby("industry")["plants"].sum()
    if len(sizes) > 2 and sizes.max() > 0.95 * sizes.sum():
        giant = shorten(sizes.idxmax())
        remedy = f"If it is no industry, set 'drop: {{industry: {giant}}}'."
        notes.warn(label, f"'{giant}' has over 95% of all plants. {remedy}")
    notes.inform(
        label,
        f"{counted(int(table['plants'].sum()), 'plant')} in "
        f"{counted(table['region'].nunique(), 'region')} under "
        f"{counted(table['industry'].nunique(), 'industry code')}.",
    )
    return table.reset_index(drop=True)


def _with_whole_counts(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    withheld = table["plants"].isna()
    remedy = "It cannot count as zero. Fill it in, or set 'withheld: drop' to leave such cells out."
    if source.withheld != "drop":
        cells = table.assign(cell="region " + table["region"] + ", industry " + table["industry"])
        refuse(cells, withheld, "cell", "the number of plants is withheld or missing", remedy)
    table = without(table, withheld, "whose count is withheld, so totals are too low", notes)
    for name in table.columns.intersection(["plants", "employment"]):
        remedy = "Counts are zero or more."
        refuse(table, table[name] < 0, name, f"the count of {name} is negative", remedy)
    plants = table["plants"]
    remedy = "Counts are whole numbers. If the mark separates thousands, set 'decimal'."
    fractional = (plants - plants.round()).abs() > 1e-9
    refuse(table, fractional, "plants", "the count of plants is fractional", remedy)
    refuse(table, plants > _MOST_PLANTS, "plants", "the count is absurdly large", "Correct it.")
    return table.assign(plants=plants.round().astype(np.int64))


def _with_one_row_a_cell(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    keys = ["region", "industry"]
    recoded = pd.Series(False, table.index)
    for key in keys:
        recoded |= table[key].isin(list(source.recode.get(key, {}).values()))
    repeats = table.duplicated(keys) & ~recoded
    if source.drop_duplicates:
        table = without(table, repeats, "that repeat a region and industry", notes)
    elif repeats.any():
        cells = table.assign(cell="region " + table["region"] + ", industry " + table["industry"])
        remedy = "Choose one year or category with 'keep', or set drop_duplicates."
        refuse(cells, repeats, "cell", "a region and industry are duplicated", remedy)
    if not recoded.any():
        return table
    groups = table.groupby(keys)
    sums = {
        n: groups[n].transform("sum", skipna=False) for n in ("plants", "employment") if n in table
    }
    return table.assign(**sums).drop_duplicates(keys)


def _require_industry_herfindahl(table: pd.DataFrame) -> None:
    index = table["herfindahl"]
    remedy = "It lies above 0 and at most 1. For a scale to 10,000, set scale: {herfindahl: 1e-4}."
    refuse(table, (index <= 0) | (index > 1), "herfindahl", "herfindahl is out of range", remedy)
    varies = (index - index.groupby(table["industry"]).transform("first")).abs() > 1e-9
    remedy = "Give each industry's national index of plant sizes in all its rows."
    refuse(table, varies, "industry", "herfindahl varies within an industry", remedy)
