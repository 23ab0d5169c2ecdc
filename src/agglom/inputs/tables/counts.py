"""Plants by region and industry."""

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, shorten
from agglom.core.results import STRATUM
from agglom.inputs.cells.text import is_period
from agglom.inputs.files.limits import MAX_PLANTS, MAX_PLANTS_IN_CELL
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, Options, WrongColumns
from agglom.inputs.rows import (
    HEADING,
    label_of,
    may_drop,
    refuse,
    row_problem,
    row_warning,
    without,
    without_unkeyed,
)
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.layouts import COUNTS, DIVISIONS, NOUNS, measure_of
from agglom.inputs.tables.nesting import unnested
from agglom.inputs.tables.options import WRITTEN
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.repeats import Repeats
from agglom.inputs.tables.rivals import warn_if_several_periods
from agglom.inputs.tables.sizes import largest_industries
from agglom.inputs.tables.wide import warn_if_columns_are_not_counts

PART = "part"
"""A column whose values divide a cell, and are added up."""
_NOT_PLANTS = "Check that the column counts plants, and not money or people."


def read_counts(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_counts(read_table(source, COUNTS, log), source, log)


def clean_counts(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    """Checked counts. `partial` marks what a parent code holds beyond its listed children.

    A table of jobs alone has no column `plants`. Withheld employment is NaN.
    """
    label = label_of(table)
    measure = measure_of(table)
    table = pd.DataFrame(table.drop(columns="geometry", errors="ignore"))
    for name in ("region", "industry"):
        table = without_unkeyed(table, name, name, log)
    warn_if_columns_are_not_counts(table, MAX_PLANTS_IN_CELL, log)
    for name in table.columns.intersection(["plants", "employment"]):
        remedy = "Counts are zero or more."
        refuse(
            table,
            table[name] < 0,
            name,
            f"the count of {name} is negative",
            remedy,
            code="negative_count",
        )
    if measure == "plants":
        table = _with_whole_counts(table, source, log)
    table = _with_one_row_a_cell(table, source, log)
    warn_if_several_periods(table, log)
    table, listed = only_ours(table), table[measure]
    if "herfindahl" in table:
        _require_industry_herfindahl(table)
    table = unnested(table, source.nested, source.industry_digits, log)
    total = round(table[measure].sum())
    noun = NOUNS[measure]
    if not table[measure].any():
        problem = Problem(
            "all_counts_zero", label, f"there are no {noun}s in it.", fields={"measure": measure}
        )
        raise InputError(problem)
    if measure == "plants":
        if total > MAX_PLANTS:
            excess = f"and the table has {total:,}, more than the limit of {MAX_PLANTS:,}"
            raise InputError(_about_largest_cell("too_many_plants", table, excess))
        left_over = bool(table.loc[table["partial"], "plants"].any())
        _warn_if_small_cells_missing(listed, left_over, label, log)
        log.plants_used = total
    else:
        log.warn(
            label,
            "Has employment and no column of plants, so only the measures on jobs are given. "
            "If a column counts plants, name it under 'columns'.",
        )
    _warn_if_one_industry_dominates(table, log)
    regions = table["region"].nunique()
    outcome = f"{counted(total, noun)} in {counted(regions, 'region')}"
    codes = counted(table["industry"].nunique(), "industry code")
    log.conclude(label, outcome, f"{outcome} under {codes}.", (total, measure, regions))
    log.inform(label, largest_industries(table.groupby("industry")[measure].sum()))
    return table.reset_index(drop=True)


def _warn_if_one_industry_dominates(table: pd.DataFrame, log: ReadLog) -> None:
    measure = measure_of(table)
    sizes = table.groupby("industry")[measure].sum()
    if len(sizes) > 2 and sizes.max() > 0.95 * sizes.sum():
        giant = str(sizes.idxmax())
        problem = Problem(
            "dominant_industry",
            label_of(table),
            f"'{shorten(giant)}' has over 95% of all {NOUNS[measure]}s.",
            f"If it is no industry, leave it out{advice(' with drop')}.",
            fields={"industry": giant},
        )
        log.warn_with_advice(problem, [{"drop": {"industry": giant}}])


def _with_whole_counts(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    withheld = table["plants"].isna()
    dashes = sorted(mark for mark in log.missing_marks if mark in ("-", "–", "—"))
    remedies: list[Options] = [{"withheld": "drop"}]
    remedy = "It cannot count as zero. Fill it in, or leave such cells out."
    if dashes:
        remedies.insert(0, {"recode": {"plants": dict.fromkeys(dashes, "0")}})
        remedy = "Many offices write a dash for zero, and others for a withheld count."
    if withheld.any():
        log.acted("withheld")
    if source.withheld != "drop" and withheld.any():
        cells = table.assign(cell="region " + table["region"] + ", industry " + table["industry"])
        refuse(
            cells,
            withheld,
            "cell",
            "the number of plants is withheld or missing",
            remedy,
            remedies,
            code="withheld_count",
        )
    table = without(table, withheld, "whose count is withheld", log, ", so totals are too low")
    plants = table["plants"]
    remedy = "Counts are whole numbers." + advice(
        " If the mark separates thousands, set 'decimal'."
    )
    fractional = (plants - plants.round()).abs() > 1e-9
    refuse(
        table,
        fractional,
        "plants",
        "the count of plants is fractional",
        remedy,
        [{"decimal": ","}],
        code="fractional_count",
    )
    too_many = table[plants > MAX_PLANTS_IN_CELL]
    if len(too_many):
        excess = f"more than the limit of {MAX_PLANTS_IN_CELL:,} for a cell"
        raise InputError(_about_largest_cell("too_many_plants_in_cell", too_many, excess))
    return table.assign(plants=plants.round().astype(np.int64))


def _about_largest_cell(code: str, table: pd.DataFrame, excess: str) -> Problem:
    cell = table.iloc[table["plants"].argmax()]
    which = f"region {shorten(cell['region'])}, industry {shorten(cell['industry'])}"
    size = f"has {cell['plants']:,.16g} plants, {excess}."
    fields = {"row": cell["row"], "plants": cell["plants"], "total": table["plants"].sum()}
    return Problem(
        code,
        cell["file"],
        f"{which} (row {cell['row']}) {size}",
        _NOT_PLANTS,
        fields=fields,
        short_finding=f"{which} {size}",
    )


def _with_one_row_a_cell(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    """Repeats are found among the codes as written. Only then are recoded ones added up."""
    keys = [name for name in (*DIVISIONS, "region", "industry") if name in table]
    written = [WRITTEN + name if WRITTEN + name in table else name for name in keys]
    written += list(table.columns.intersection([PART]))
    if table.duplicated(written).any():
        table = _with_repeats_settled(table, written, source, log)
    if written == keys and not source.repeats:
        return table
    groups = table.groupby(keys)
    merged = table.duplicated(keys)
    sums = {
        n: groups[n].transform("sum", skipna=False) for n in ("plants", "employment") if n in table
    }
    log.rows_dropped["added to another row"] += int(merged.sum())
    return table.assign(**sums)[~merged].drop(columns=PART, errors="ignore")


def _with_repeats_settled(
    table: pd.DataFrame, keys: list[str], source: Source, log: ReadLog
) -> pd.DataFrame:
    """Repeats are refused, dropped or, under `repeats: add`, left to be added up."""
    amounts = list(table.columns.intersection(["plants", "employment"]))
    repeated = table.duplicated(keys)
    copies = table.duplicated([*keys, *amounts])
    repeats = Repeats(table, keys, measure_of(table))
    differ = (repeated & ~copies).any()
    sums = repeats.sums()
    if source.repeats:
        log.acted("repeats")
        if "keep" in sums:
            finding = f"'repeats' adds rows that may count the same plants. {repeats.difference()}"
            problem = Problem("miscounted_repeats", label_of(table), finding)
            log.warn_with_advice(problem, [{"keep": sums["keep"]}])
        gone = copies if source.drop_duplicates else np.zeros(len(table), bool)
    elif source.drop_duplicates:
        gone = repeated
        if differ:
            message = "drop_duplicates loses {rows} whose counts differ from the first row's."
            problem = row_warning("miscounted_repeats", table, repeated & ~copies, message, log)
            log.warn_with_advice(problem, [sums])
    else:
        region = table.get(WRITTEN + "region", table["region"])
        cells = table.assign(cell="region " + region + ", industry " + table["industry"])
        ways = "'keep' chooses among them, and 'by' compares them." if repeats.columns else ""
        general = advice(ways, "Keep one row for each, or add them up.")
        finding = "a region and industry are duplicated"
        remedies = [*repeats.as_keys(log), *repeats.unmarked(log), sums]
        if "repeats" in sums or any(map(is_period, repeats.columns)):
            remedies += repeats.choices()
        if not differ and not repeats.columns:
            remedies.insert(remedies.index(sums), {"drop_duplicates": True})
        problem = row_problem(
            "duplicate_cell",
            cells,
            repeated,
            "cell",
            finding,
            general,
            cause=repeats.difference(),
            fields={"differ_in": repeats.differing_values()},
        )
        # A long table whose industry has an unknown name is first taken for a wide one.
        raise (WrongColumns if HEADING in table else Fixable)(problem, remedies)
    may_drop(gone, log)
    return without(table, gone, "that repeat a region and industry", log)


def _warn_if_small_cells_missing(
    plants: pd.Series, left_over: bool, label: str, log: ReadLog
) -> None:
    """Real counts have many cells of one or two plants wherever they have cells of a few."""
    filled = plants[plants > 0]
    few = int((filled <= filled.min() + 2).sum())
    if 3 <= filled.min() <= 5 and (left_over or (few >= 20 and few > 0.15 * len(filled))):
        log.warn(
            label,
            f"No cell has a count below {filled.min()}, so smaller ones seem to be suppressed, "
            "as in County Business Patterns from 2017 on. Small industries then look more "
            "concentrated than they are.",
        )


def _require_industry_herfindahl(table: pd.DataFrame) -> None:
    index = table["herfindahl"]
    remedy = "It lies above 0 and at most 1." + advice(" 'scale' converts it.")
    refuse(
        table,
        (index <= 0) | (index > 1),
        "herfindahl",
        "herfindahl is out of range",
        remedy,
        [{"scale": {"herfindahl": 1e-4}}],
        code="herfindahl_out_of_range",
    )
    industry = [*table.columns.intersection([STRATUM]), "industry"]
    varies = (index - table.groupby(industry)["herfindahl"].transform("first")).abs() > 1e-9
    remedy = "Give each industry's national index of plant sizes in all its rows."
    refuse(
        table,
        varies,
        "industry",
        "herfindahl varies within an industry",
        remedy,
        code="herfindahl_varies",
    )
