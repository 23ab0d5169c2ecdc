"""Counts in which no plant occurs twice: without totals, and with codes such as 31, 311 and 3111
taken apart."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from agglom.core.arrays import IntArray, Mask
from agglom.core.errors import InputError, advice, examples
from agglom.inputs.cells.codes import each, numbered
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, without
from agglom.inputs.tables.layouts import DIVISIONS, measure_of
from agglom.inputs.tables.totals import totals_among

_RANGE = re.compile(r"\d\d-\d\d")
_NEARLY = 0.8
Ancestors = dict[str, list[str]]


def unnested(table: pd.DataFrame, setting: str | None, notes: ReadLog) -> pd.DataFrame:
    """A parent keeps only what its children leave over, and that is marked `partial`."""
    label, table = label_of(table), table.assign(partial=False)
    notes.acted("nested")
    if setting == "separate":
        return table
    for name in table.columns.intersection(["region", "group"]):
        table = _without_totals(table, name, {}, notes)
    codes = set(table["industry"].unique())
    ancestors = _hierarchy(table, codes, setting, notes)
    table = _without_totals(table, "industry", ancestors, notes)
    codes = set(table["industry"].unique())
    _refuse_sections(codes, label)
    if not (parents := {parent for code in codes for parent in ancestors[code]}):
        return table
    measure, is_parent = measure_of(table), table["industry"].isin(parents)
    before = table[measure].sum()
    hides_jobs = _above_withheld_jobs(table, ancestors)
    for name in table.columns.intersection(["plants", "employment"]):
        left_over = table[name] - _sums_below(table, ancestors, name)
        table[name] = left_over.clip(lower=0).astype(table[name].dtype)
    left = round(table.loc[is_parent, measure].sum())
    rest = f" The totals keep those with no finer code, {left:,} in all." if left else ""
    notes.warn(
        label,
        f"Industry codes are nested: {examples(sorted(parents))} are totals of finer codes and "
        f"were not counted again.{rest} {advice('industries.digits', 'digits')} picks a level.",
    )
    empty = is_parent & (table[measure] == 0)
    if measure == "employment":
        empty |= table["employment"].isna() & _has_children(table, ancestors)
    elif "employment" in table:
        empty &= ~(hides_jobs & (table["employment"] > 0))
    notes.dropped(table[empty], "in totals of finer codes")
    if measure == "plants":
        notes.plants_dropped["in totals of finer codes"] += int(before - table["plants"].sum())
    # A parent such as 2010 stands for 201, and is no industry of four digits.
    stems = {
        a: _stem(a)
        for code in codes
        for a in ancestors[code]
        if len(a) == len(code) and not _RANGE.fullmatch(a)
    }
    industry = each(table["industry"], lambda code: stems.get(code, code))
    return table.assign(partial=is_parent, industry=industry)[~empty]


def _cells(table: pd.DataFrame, across: str) -> np.ndarray:
    keys = [name for name in (*DIVISIONS, "region", "industry") if name in table and name != across]
    return table.groupby(keys, sort=False).ngroup().to_numpy()


def _without_totals(
    table: pd.DataFrame, name: str, ancestors: Ancestors, notes: ReadLog
) -> pd.DataFrame:
    """A total goes with its own finer codes, since those are a second division of the plants."""
    tops = (
        table[table[name].isin([code for code, found in ancestors.items() if not found])]
        if ancestors
        else table
    )
    amounts = tops[measure_of(tops)].fillna(0).round()
    found = totals_among(tops[name], _cells(tops, name), amounts, by_prefix=name == "region")
    if found.doubtful:
        remedy = advice(
            f"If so, set 'drop: {{{name}: [{', '.join(found.doubtful[:5])}]}}'.",
            "If so, leave those rows out.",
        )
        notes.warn(
            label_of(table),
            f"In '{name}', {examples(found.doubtful)} may be the sum of others, but the counts "
            f"do not settle it. {remedy}",
        )
    gone = [
        *found.certain,
        *(c for c, above in ancestors.items() if above and above[-1] in found.certain),
    ]
    hint = advice(" ('nested: separate' keeps them)")
    verb = "is" if len(found.certain) == 1 else "are each"
    why = f": in '{name}', {examples(found.certain)} {verb} the sum of others{hint}"
    return without(table, table[name].isin(gone), "of totals", notes, why)


def _hierarchy(
    table: pd.DataFrame, codes: set[str], setting: str | None, notes: ReadLog
) -> Ancestors:
    """For each code, those that contain it, nearest first. The counts must bear that out."""
    flat: Ancestors = {code: [] for code in codes}
    plain = {code: _ancestors(code, codes, {}) for code in codes}
    stems = {(_stem(code), len(code)): code for code in codes if code.endswith("0")}
    padded = {code: _ancestors(code, codes, stems) for code in codes}
    if padded != plain:
        filled = {a for code in codes for a in padded[code] if a not in plain[code]}
        own, children = _against_children(table, padded, filled)
        agrees = (own >= children).mean() > 0.95 and (own == children).mean() > 0.5
        if agrees and (setting or ((own == children).sum() >= 3 and (own > 2).any())):
            return padded
    parents = {parent for found in plain.values() for parent in found}
    if (
        not parents
        or setting
        or _is_nested(*_against_children(table, plain, parents), codes, label_of(table))
    ):
        return plain
    notes.warn(
        label_of(table),
        f"Codes such as {examples(sorted(parents))} begin other codes, but are not their totals. "
        f"All count as separate industries{advice('; nested decides')}.",
    )
    return flat


def _stem(code: str) -> str:
    return code[:2] + code[2:].rstrip("0")


def _refuse_sections(codes: set[str], label: str) -> None:
    """Which divisions a NACE or ISIC section holds depends on the revision."""
    letters = sorted(code for code in codes if re.fullmatch("[A-V]", code))
    digits = [code for code in codes if re.fullmatch(r"\d\d[\d.-]*", code)]
    if letters and digits and len(letters) + len(digits) == len(codes):
        remedy = advice(" with 'drop: {industry: \"?\"}', or set 'nested: separate'")
        raise InputError(
            f"{label}: codes such as {examples(letters)} look like sections that total the other "
            f"codes. Leave them out{remedy}."
        )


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
    (numbers, names), cells = numbered(table["industry"]), _cells(table, "industry")
    rows, parent = pd.Index(cells * len(names) + numbers), np.full(len(table), -1)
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
) -> tuple[pd.Series, pd.Series]:
    """The plants of these parents and of their children, where the children have any."""
    measure = measure_of(table)
    below = _sums_below(table, ancestors, measure)
    tested = table["industry"].isin(parents) & (below > 0) & table[measure].notna()
    index = table.loc[tested, "industry"]
    return table.loc[tested, measure].set_axis(index), below[tested].set_axis(index)


def _is_nested(own: pd.Series, children: pd.Series, codes: set[str], label: str) -> bool:
    """Decide from the counts, since the code 1 also begins 10 and 11 in a plain list."""
    if own.empty:
        return False
    numeric = all(re.fullmatch(r"[\d.-]+", code) for code in codes)
    serial = all(map(str.isdigit, codes)) and max(map(int, codes)) <= 2 * len(codes)
    holds = (own >= children).mean() > 0.95
    if (own == children).mean() > 0.9 or (
        holds and len(own) >= 3 and children.sum() >= _NEARLY * own.sum()
    ):
        return True
    if serial or not numeric:
        return False
    if holds:
        return True
    remedy = advice(
        "Set 'nested: finest' if they are totals, or 'nested: separate' if they are industries "
        "of their own.",
        "Leave them out if they are totals, or give them other codes.",
    )
    raise InputError(
        f"{label}: industry codes look nested, but {own.index[0]} and codes like it often have "
        f"fewer plants than the codes below them. {remedy}"
    )
