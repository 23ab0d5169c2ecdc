"""Industry codes at several levels in one table, such as 31, 311 and 3111."""

import re

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted, examples
from agglom.core.notes import Notes
from agglom.inputs.rows import label_of


def unnested(table: pd.DataFrame, setting: str | None, notes: Notes) -> pd.DataFrame:
    """Counts in which no plant occurs twice. A parent keeps only what its children leave over."""
    table = table.assign(partial=False)
    codes = set(table["industry"])
    if setting != "separate":
        _refuse_sections(codes, label_of(table))
    ancestors = {code: _ancestors(code, codes) for code in codes}
    parents = {parent for found in ancestors.values() for parent in found}
    if not parents or setting == "separate":
        return table
    below = _sums_below(table, ancestors)
    is_parent = table["industry"].isin(parents)
    label, shown = label_of(table), examples(sorted(parents))
    if setting is None and not _is_nested(table[is_parent], below[is_parent], codes):
        message = f"Codes such as {shown} begin other codes, but are not their totals"
        notes.warn(label, f"{message}. All count as separate industries; 'nested' decides.")
        return table
    for name in below:
        table[name] = (table[name] - below[name]).clip(lower=0).astype(table[name].dtype)
    left = int(table.loc[is_parent, "plants"].sum())
    rest = f" {counted(left, 'plant')} with no finer code stay in the totals." if left else ""
    notes.warn(
        label,
        f"Industry codes are nested: {shown} are totals of finer codes and were not counted "
        f"again.{rest} industries.digits picks a level.",
    )
    return table.assign(partial=is_parent)[~is_parent | (table["plants"] > 0)]


def _refuse_sections(codes: set[str], label: str) -> None:
    """Which divisions a NACE or ISIC section holds depends on the revision."""
    letters = sorted(code for code in codes if re.fullmatch("[A-V]", code))
    digits = [code for code in codes if re.fullmatch(r"\d\d[\d.-]*", code)]
    if letters and digits and len(letters) + len(digits) == len(codes):
        raise InputError(
            f"{label}: codes such as {examples(letters)} look like sections that total the other "
            "codes. Leave them out with 'drop: {industry: \"?\"}', or set 'nested: separate'."
        )


def _ancestors(code: str, codes: set[str]) -> list[str]:
    """The codes that contain this one, nearest first. A range such as 31-33 holds 31, 32 and 33."""
    if _RANGE.fullmatch(code):
        return []
    found = [code[:length] for length in range(len(code) - 1, 0, -1) if code[:length] in codes]
    if code[:2].isdigit():
        sector = int(code[:2])
        spans = (f"{a}-{b}" for a in range(sector - 3, sector + 1) for b in range(sector, a + 4))
        found += [span for span in spans if span in codes]
    return found


_RANGE = re.compile(r"\d\d-\d\d")


def _sums_below(table: pd.DataFrame, ancestors: dict[str, list[str]]) -> pd.DataFrame:
    """For each row, the sums over the rows of its region whose nearest listed parent it is."""
    cells = pd.MultiIndex.from_frame(table[["region", "industry"]])
    parent = np.full(len(table), -1)
    for level in range(max(map(len, ancestors.values()))):
        at_level = {code: found[level] for code, found in ancestors.items() if level < len(found)}
        wanted = [table["region"], table["industry"].map(at_level).fillna("")]
        parent = np.where(parent < 0, cells.get_indexer(pd.MultiIndex.from_arrays(wanted)), parent)
    values = table[table.columns.intersection(["plants", "employment"])]
    sums = values.groupby(parent).sum().reindex(range(len(table)), fill_value=0)
    return sums.set_axis(table.index)


def _is_nested(parents: pd.DataFrame, below: pd.DataFrame, codes: set[str]) -> bool:
    """Decide from the counts, since the code 1 also begins 10 and 11 in a plain list."""
    tested = below["plants"] > 0
    own, children = parents.loc[tested, "plants"], below.loc[tested, "plants"]
    numeric = all(re.fullmatch(r"[\d.-]+", code) for code in codes)
    serial = all(map(str.isdigit, codes)) and max(map(int, codes)) <= 2 * len(codes)
    if not tested.any():
        return False
    if (own == children).mean() > 0.9:
        return True
    if serial or not numeric:
        return False
    if (own >= children).mean() > 0.95:
        return True
    raise InputError(
        f"{label_of(parents)}: industry codes look nested, but {parents['industry'].iloc[0]} and "
        "codes like it often have fewer plants than the codes below them. Set 'nested: finest' if "
        "they are totals, or 'nested: separate' if they are industries of their own."
    )
