"""Plants by region and industry."""

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, advice, counted, shorten
from agglom.core.results import STRATUM
from agglom.inputs.files.limits import MAX_PLANTS, MAX_PLANTS_IN_CELL
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.layouts import COUNTS, DIVISIONS, NOUNS, measure_of
from agglom.inputs.tables.nesting import unnested
from agglom.inputs.tables.options import WRITTEN
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.rivals import question_periods, what_differs

PART = "part"
"""A column whose values divide a cell, and are added up."""
_NOT_PLANTS = "Check that the column counts plants, and not money or people."


def read_counts(source: Source, notes: ReadLog) -> pd.DataFrame:
    return clean_counts(read_table(source, COUNTS, notes), source, notes)


def clean_counts(table: pd.DataFrame, source: Source, notes: ReadLog) -> pd.DataFrame:
    """Checked counts. `partial` marks what a parent code holds beyond its listed children.

    A table of jobs alone has no column `plants`. Withheld employment is NaN.
    """
    label, measure = label_of(table), measure_of(table)
    table = pd.DataFrame(table.drop(columns="geometry", errors="ignore"))
    for name in ("region", "industry"):
        table = without(table, table[name] == "", f"with no {name}", notes)
    for name in table.columns.intersection(["plants", "employment"]):
        remedy = "Counts are zero or more."
        refuse(table, table[name] < 0, name, f"the count of {name} is negative", remedy)
    if measure == "plants":
        table = _with_whole_counts(table, source, notes)
    table = _with_one_row_a_cell(table, source, notes)
    question_periods(table, notes)
    table, listed = only_ours(table), table[measure]
    if "herfindahl" in table:
        _require_industry_herfindahl(table)
    table = unnested(table, source.nested, notes)
    total, noun = round(table[measure].sum()), NOUNS[measure]
    if not table[measure].any():
        raise InputError(f"{label}: there are no {noun}s in it.")
    if measure == "plants":
        if total > MAX_PLANTS:
            raise InputError(
                f"{_largest_cell(table)}, and the table has {total:,}, more than the limit of "
                f"{MAX_PLANTS:,}. {_NOT_PLANTS}"
            )
        left_over = bool(table.loc[table["partial"], "plants"].any())
        _question_small_cells(listed, left_over, label, notes)
        notes.plants_used = total
    else:
        notes.warn(
            label,
            "Has employment and no column of plants, so only the measures on jobs are given. "
            "If a column counts plants, name it under 'columns'.",
        )
    _question_giant(table, notes)
    notes.inform(
        label,
        f"{counted(total, noun)} in {counted(table['region'].nunique(), 'region')} under "
        f"{counted(table['industry'].nunique(), 'industry code')}.",
    )
    return table.reset_index(drop=True)


def _question_giant(table: pd.DataFrame, notes: ReadLog) -> None:
    measure = measure_of(table)
    sizes = table.groupby("industry")[measure].sum()
    if len(sizes) > 2 and sizes.max() > 0.95 * sizes.sum():
        giant = shorten(sizes.idxmax())
        remedy = advice(
            f"If it is no industry, set 'drop: {{industry: {giant}}}'.",
            "If it is no industry, leave it out.",
        )
        notes.warn(label_of(table), f"'{giant}' has over 95% of all {NOUNS[measure]}s. {remedy}")


def _with_whole_counts(table: pd.DataFrame, source: Source, notes: ReadLog) -> pd.DataFrame:
    withheld = table["plants"].isna()
    remedy = "It cannot count as zero. Fill it in, or " + advice(
        "set 'withheld: drop' to leave such cells out.", "leave such rows out."
    )
    if withheld.any():
        notes.acted("withheld")
    if source.withheld != "drop" and withheld.any():
        cells = table.assign(cell="region " + table["region"] + ", industry " + table["industry"])
        refuse(cells, withheld, "cell", "the number of plants is withheld or missing", remedy)
    table = without(table, withheld, "whose count is withheld", notes, ", so totals are too low")
    plants = table["plants"]
    remedy = "Counts are whole numbers." + advice(
        " If the mark separates thousands, set 'decimal'."
    )
    fractional = (plants - plants.round()).abs() > 1e-9
    refuse(table, fractional, "plants", "the count of plants is fractional", remedy)
    too_many = table[plants > MAX_PLANTS_IN_CELL]
    if len(too_many):
        raise InputError(
            f"{_largest_cell(too_many)}, more than the limit of {MAX_PLANTS_IN_CELL:,} for a "
            f"cell. {_NOT_PLANTS}"
        )
    return table.assign(plants=plants.round().astype(np.int64))


def _largest_cell(table: pd.DataFrame) -> str:
    cell = table.iloc[table["plants"].argmax()]
    return (
        f"{cell['file']}: region {shorten(cell['region'])}, industry {shorten(cell['industry'])} "
        f"(row {cell['row']}) has {cell['plants']:,.16g} plants"
    )


def _with_one_row_a_cell(table: pd.DataFrame, source: Source, notes: ReadLog) -> pd.DataFrame:
    """Repeats are found among the codes as written. Only then are recoded ones added up."""
    keys = [name for name in (*DIVISIONS, "region", "industry") if name in table]
    written = [WRITTEN + name if WRITTEN + name in table else name for name in keys]
    written += list(table.columns.intersection([PART]))
    if (repeats := table.duplicated(written)).any():
        if not source.drop_duplicates:
            cells = table.assign(
                cell="region " + table[written[len(keys) - 2]] + ", industry " + table["industry"]
            )
            general = advice(
                "Choose one year or category with 'keep', or set drop_duplicates.",
                "Keep one row for each.",
            )
            refuse(
                cells,
                repeats,
                "cell",
                "a region and industry are duplicated",
                what_differs(table, written, general),
            )
        notes.acted("drop_duplicates")
        table = without(table, repeats, "that repeat a region and industry", notes)
    if written == keys:
        return table
    groups, merged = table.groupby(keys), table.duplicated(keys)
    sums = {
        n: groups[n].transform("sum", skipna=False) for n in ("plants", "employment") if n in table
    }
    notes.rows_dropped["added to another row"] += int(merged.sum())
    return table.assign(**sums)[~merged].drop(columns=PART, errors="ignore")


def _question_small_cells(plants: pd.Series, left_over: bool, label: str, notes: ReadLog) -> None:
    """Real counts have many cells of one or two plants wherever they have cells of a few."""
    filled = plants[plants > 0]
    few = int((filled <= filled.min() + 2).sum())
    if 3 <= filled.min() <= 5 and (left_over or (few >= 20 and few > 0.15 * len(filled))):
        notes.warn(
            label,
            f"No cell has a count below {filled.min()}, so smaller ones seem to be suppressed, "
            "as in County Business Patterns from 2017 on. Small industries then look more "
            "concentrated than they are.",
        )


def _require_industry_herfindahl(table: pd.DataFrame) -> None:
    index = table["herfindahl"]
    remedy = "It lies above 0 and at most 1." + advice(
        " For a scale to 10,000, set scale: {herfindahl: 1e-4}."
    )
    refuse(table, (index <= 0) | (index > 1), "herfindahl", "herfindahl is out of range", remedy)
    industry = [*table.columns.intersection([STRATUM]), "industry"]
    varies = (index - table.groupby(industry)["herfindahl"].transform("first")).abs() > 1e-9
    remedy = "Give each industry's national index of plant sizes in all its rows."
    refuse(table, varies, "industry", "herfindahl varies within an industry", remedy)
