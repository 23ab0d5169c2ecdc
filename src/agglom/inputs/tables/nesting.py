"""Counts in which no plant occurs twice: without totals, and with codes such as 31, 311 and 3111
taken apart."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.errors import Problem
from agglom.core.phrases import examples, shorten
from agglom.inputs.cells.codes import code_in, code_length, each, numbered
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.rows import label_of, without
from agglom.inputs.tables.layouts import DIVISIONS, measure_of
from agglom.inputs.tables.totals import rounding_slack, rounding_unit, totals_among

_RANGE = re.compile(r"\d\d-\d\d")
_NEARLY = 0.8
_ROUNDED_SHARE = 0.01
_SLACKS = 5
_MOST_ADVISED = 20
Ancestors = dict[str, list[str]]


def unnested(
    table: pd.DataFrame, setting: str | None, digits: int | None, log: ReadLog
) -> pd.DataFrame:
    """A parent keeps only what its children leave over, and that is marked `partial`.

    Rounded parts do not add up to their total, so there the rows at `digits` stand as published.
    """
    label = label_of(table)
    table = table.assign(partial=False)
    log.acted("nested")
    if setting == "separate":
        return table
    for name in table.columns.intersection(["region", "group"]):
        table = _without_totals(table, name, {}, log)
    table = _under_bare_codes(table, setting, log)
    ancestors = _hierarchy(table, set(table["industry"].unique()), setting, log)
    table = _without_totals(table, "industry", ancestors, log)
    codes = set(table["industry"].unique())
    _refuse_sections(codes, label)
    parents = {parent for code in codes for parent in ancestors[code]}
    if not parents:
        return table
    measure = measure_of(table)
    rounded = _is_rounded(table, ancestors, parents)
    if rounded:
        table = _down_to(table, ancestors, digits, log)
        codes = set(table["industry"].unique())
        parents = {parent for code in codes for parent in ancestors[code]}
        if not parents:
            return table
    is_parent = table["industry"].isin(parents)
    before = table[measure].sum()
    hides_jobs = _above_withheld_jobs(table, ancestors)
    for name in table.columns.intersection(["plants", "employment"]):
        left_over = table[name] - _sums_below(table, ancestors, name)
        if rounded and name == measure:
            left_over = left_over.mask(left_over <= _slack(table, ancestors), 0)
        table[name] = left_over.clip(lower=0).astype(table[name].dtype)
    left = round(table.loc[is_parent, measure].sum())
    rest = f" The totals keep those with no finer code, {left:,} in all." if left else ""
    log.warn(
        label,
        f"Industry codes are nested: {examples(sorted(parents))} are totals of finer codes and "
        f"were not counted again.{rest} {advice('industries.digits', 'digits')} picks a level.",
    )
    empty = is_parent & (table[measure] == 0)
    if measure == "employment":
        empty |= table["employment"].isna() & _has_children(table, ancestors)
    elif "employment" in table:
        empty &= ~(hides_jobs & (table["employment"] > 0))
    log.dropped(table[empty], "in totals of finer codes")
    if measure == "plants":
        log.plants_dropped["in totals of finer codes"] += int(before - table["plants"].sum())
    # A parent such as 2010 stands for 201, and is no industry of four digits.
    stems = {
        a: _stem(a)
        for code in codes
        for a in ancestors[code]
        if len(a) == len(code) and not _RANGE.fullmatch(a)
    }
    industry = each(table["industry"], lambda code: stems.get(code, code))
    return table.assign(partial=is_parent, industry=industry)[~empty]


def _under_bare_codes(table: pd.DataFrame, setting: str | None, log: ReadLog) -> pd.DataFrame:
    """Labels such as "10 : Food" or "Food [311]" hide that codes nest. Only then do they go."""
    bare = table.assign(industry=each(table["industry"], code_in))
    labels = set(table["industry"].unique())
    codes = set(bare["industry"].unique())
    if codes == labels or len(codes) < len(labels):
        return table
    if not any(_hierarchy(bare, codes, setting, ReadLog(log.source)).values()):
        return table
    label = min(labels - codes)
    log.inform(
        label_of(table),
        f"Took codes from their labels, as {code_in(label)} from '{shorten(label)}'.",
    )
    return bare


def _slack(table: pd.DataFrame, ancestors: Ancestors) -> FloatArray:
    """For each row, how far rounding alone can set it apart from the sum of its parts."""
    amounts = table[measure_of(table)]
    parent = _parent_rows(table, ancestors, amounts.notna().to_numpy())
    parts = np.bincount(parent + 1, minlength=len(table) + 1)[1:]
    return np.where(parts > 0, rounding_slack(parts, rounding_unit(amounts.to_numpy(float))), 0)


def _is_rounded(table: pd.DataFrame, ancestors: Ancestors, parents: Collection[str]) -> bool:
    """Exact parts never exceed their total."""
    totals, children, _ = _against_children(table, ancestors, parents)
    return bool((children > totals).mean() > _ROUNDED_SHARE)


def _down_to(
    table: pd.DataFrame, ancestors: Ancestors, digits: int | None, log: ReadLog
) -> pd.DataFrame:
    message = "Counts seem rounded, since finer codes can add up to more than their total."
    if not digits:
        hint = advice("industries.digits", "digits")
        finding = f"{message} {hint} takes a level as it is published."
        log.warn_with_advice(Problem("rounded_counts", label_of(table), finding), [])
        return table
    log.warn(label_of(table), f"{message} Those of {digits} digits are used as published.")
    deep_enough = each(table["industry"], code_length) >= digits
    published = (deep_enough & table[measure_of(table)].notna()).to_numpy()
    finer = _parent_rows(table, ancestors, published) >= 0
    log.dropped(table[finer], f"in codes finer than {digits} digits")
    return table[~finer].copy()


def _cells(table: pd.DataFrame, across: str) -> np.ndarray:
    keys = [name for name in (*DIVISIONS, "region", "industry") if name in table and name != across]
    return table.groupby(keys, sort=False).ngroup().to_numpy()


def _without_totals(
    table: pd.DataFrame, name: str, ancestors: Ancestors, log: ReadLog
) -> pd.DataFrame:
    """A total goes with its own finer codes, since those are a second division of the plants."""
    tops = (
        table[table[name].isin([code for code, found in ancestors.items() if not found])]
        if ancestors
        else table
    )
    amounts = tops[measure_of(tops)]
    found = totals_among(tops[name], _cells(tops, name), amounts, by_prefix=name == "region")
    if found.doubtful:
        heading = name if name in ("region", "industry") else log.source.columns[name]
        problem = Problem(
            "possible_totals",
            label_of(table),
            f"In '{name}', {examples(found.doubtful)} may be the sum of others, but the counts "
            "do not settle it.",
            f"If so, leave those rows out{advice(' with drop')}.",
            fields={"column": name, "codes": found.doubtful},
        )
        log.warn_with_advice(problem, [{"drop": {str(heading): found.doubtful[:_MOST_ADVISED]}}])
    gone = [
        *found.certain,
        *(c for c, above in ancestors.items() if above and above[-1] in found.certain),
    ]
    hint = advice(" ('nested: separate' keeps them)")
    verb = "is" if len(found.certain) == 1 else "are each"
    why = f": in '{name}', {examples(found.certain)} {verb} the sum of others{hint}"
    return without(table, table[name].isin(gone), "of totals", log, why)


def _hierarchy(
    table: pd.DataFrame, codes: set[str], setting: str | None, log: ReadLog
) -> Ancestors:
    """For each code, those that contain it, nearest first. The counts must bear that out."""
    flat: Ancestors = {code: [] for code in codes}
    plain = {code: _ancestors(code, codes, {}) for code in codes}
    stems = {(_stem(code), len(code)): code for code in codes if code.endswith("0")}
    padded = {code: _ancestors(code, codes, stems) for code in codes}
    if padded != plain:
        filled = {a for code in codes for a in padded[code] if a not in plain[code]}
        totals, children, slack = _against_children(table, padded, filled)
        equal = (totals - children).abs() <= slack
        agrees = (totals + slack >= children).mean() > 0.95 and equal.mean() > 0.5
        if agrees and (setting or (equal.sum() >= 3 and (totals > 2).any())):
            return padded
    parents = {parent for found in plain.values() for parent in found}
    if (
        not parents
        or setting
        or _is_nested(*_against_children(table, plain, parents), codes, label_of(table))
    ):
        return plain
    log.warn(
        label_of(table),
        f"Codes such as {examples(sorted(parents))} begin other codes, but are not their totals. "
        f"All count as separate industries{advice('; nested decides')}.",
    )
    return flat


def _stem(code: str) -> str:
    return code[:2] + code[2:].rstrip("0")


def _refuse_sections(codes: set[str], label: str) -> None:
    """Which divisions a NACE or ISIC section holds depends on the revision."""
    letters = sorted(code for code in codes if re.fullmatch("[A-V]", code_in(code)))
    digits = [code for code in codes if re.fullmatch(r"\d\d[\d.-]*", code_in(code))]
    if letters and digits and len(letters) + len(digits) == len(codes):
        problem = Problem(
            "sections_among_codes",
            label,
            f"codes such as {examples(letters)} look like sections that total the other codes.",
            "Leave them out if they do.",
            fields={"codes": letters},
        )
        raise Fixable(problem, [{"drop": {"industry": letters}}, {"nested": "separate"}])


def _ancestors(code: str, codes: set[str], stems: dict[tuple[str, int], str]) -> list[str]:
    """A range such as 31-33 holds 31, 32 and 33."""
    if _RANGE.fullmatch(code):
        return []
    starts = (code[:length] for length in range(len(code) - 1, 0, -1))
    above = (start if start in codes else stems.get((start, len(code)), code) for start in starts)
    found = [parent for parent in above if parent != code]
    if code[:2].isdigit():
        sector = int(code[:2])
        spans = (f"{a}-{b}" for a in range(sector - 3, sector + 1) for b in range(sector, a + 4))
        found += [span for span in spans if span in codes]
    return found


def _parent_rows(table: pd.DataFrame, ancestors: Ancestors, eligible: Mask) -> IntArray:
    """For each row, the nearest `eligible` row of its region that contains it, or -1."""
    numbers, names = numbered(table["industry"])
    cells = _cells(table, "industry")
    rows = pd.Index(cells * len(names) + numbers)
    parent = np.full(len(table), -1)
    for level in range(max(len(ancestors[code]) for code in names)):
        above = names.get_indexer([[*ancestors[code][level:], ""][0] for code in names])[numbers]
        open_rows = np.flatnonzero((parent < 0) & (above >= 0))
        found = rows.get_indexer(cells[open_rows] * len(names) + above[open_rows])
        parent[open_rows] = np.where(eligible[found], found, -1)
    return parent


def _sums_below(table: pd.DataFrame, ancestors: Ancestors, measure: str) -> pd.Series:
    """For each row, what is known of its parts. A withheld part stands aside for its parts."""
    parent = _parent_rows(table, ancestors, table[measure].notna().to_numpy())
    sums = np.bincount(parent + 1, table[measure].fillna(0), len(table) + 1)[1:]
    return pd.Series(sums, table.index)


def _has_children(table: pd.DataFrame, ancestors: Ancestors) -> Mask:
    parent = _parent_rows(table, ancestors, np.ones(len(table), bool))
    return np.isin(np.arange(len(table)), parent)


def _above_withheld_jobs(table: pd.DataFrame, ancestors: Ancestors) -> Mask:
    """The rows whose jobs include some that a finer row withholds."""
    if "employment" not in table or (known := table["employment"].notna().to_numpy()).all():
        return np.zeros(len(table), bool)
    return np.isin(np.arange(len(table)), _parent_rows(table, ancestors, known)[~known])


def _against_children(
    table: pd.DataFrame, ancestors: Ancestors, parents: Collection[str]
) -> tuple[pd.Series, pd.Series, FloatArray]:
    """The plants of these parents and of their children, where the children have any, and the gap
    that rounding explains. Among tiny counts it would explain anything, so it is not allowed."""
    measure = measure_of(table)
    below = _sums_below(table, ancestors, measure)
    tested = table["industry"].isin(parents) & (below > 0) & table[measure].notna()
    index = table.loc[tested, "industry"]
    totals = table.loc[tested, measure].set_axis(index)
    slack = _slack(table, ancestors)[tested]
    large = totals.sum() > _SLACKS * slack.sum()
    return totals, below[tested].set_axis(index), slack if large else np.zeros(len(slack))


def _is_nested(
    totals: pd.Series, children: pd.Series, slack: FloatArray, codes: set[str], label: str
) -> bool:
    """Decide from the counts, since the code 1 also begins 10 and 11 in a plain list."""
    if totals.empty:
        return False
    numeric = all(re.fullmatch(r"[\d.-]+", code) for code in codes)
    serial = all(map(str.isdigit, codes)) and max(map(int, codes)) <= 2 * len(codes)
    holds = (totals + slack >= children).mean() > 0.95
    if (totals == children).mean() > 0.9 or (
        holds and len(totals) >= 3 and children.sum() >= _NEARLY * totals.sum()
    ):
        return True
    if serial or not numeric:
        return False
    if holds:
        return True
    near = abs(children.sum() - totals.sum()) <= (1 - _NEARLY) * totals.sum()
    likeliest = ("finest", "separate") if near else ("separate", "finest")
    remedy = advice(
        "'nested' says whether they are totals or industries of their own.",
        "Leave them out if they are totals, or give them other codes.",
    )
    problem = Problem(
        "unclear_nesting",
        label,
        f"industry codes look nested, but {totals.index[0]} and codes like it often have fewer "
        "plants than the codes below them.",
        remedy,
        fields={"example": totals.index[0]},
    )
    raise Fixable(problem, [{"nested": setting} for setting in likeliest])
