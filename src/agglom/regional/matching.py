"""Holding a table's regions against the map's."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from agglom.core.arrays import IntArray
from agglom.core.errors import InputError, advice, counted, examples
from agglom.core.notes import Notes
from agglom.inputs.cells.codes import common_start, positions_in
from agglom.inputs.files.headers import RIVAL
from agglom.inputs.rows import label_of, report

_RIVAL_REGION = f"{RIVAL}region:"


def positions_on(regions: pd.DataFrame, table: pd.DataFrame, column: str, notes: Notes) -> IntArray:
    """Where each row's region is among the regions. One that is not there is an error."""
    at = positions_in(regions["region"], table[column])
    if (at >= 0).all():
        if (regions["region"].to_numpy()[at] != table[column].to_numpy()).any():
            notes.warn(
                label_of(table), f"Matched '{column}' to the map in spite of lost leading zeros."
            )
        return at
    mostly_lost = (at < 0).mean() > 0.5
    other_keys = _other_keys(regions, table, column) if mostly_lost else ()
    for ours, theirs, how in other_keys:
        found = positions_in(ours, theirs)
        if (found >= 0).all() and theirs.nunique() >= table[column].nunique():
            notes.warn(label_of(table), f"Matched the regions to {label_of(regions)} {how}.")
            return found
    lost = table[at < 0]
    codes = lost[column].unique()
    remedy = advice(
        "'recode' maps old codes to new ones, also by a pattern, 'drop' leaves rows out, and "
        "'columns' names another column.",
        "Replace the old codes, or leave their rows out.",
    )
    raise InputError(
        f"{lost['file'].iloc[0]}: {counted(len(codes), 'region code')} "
        f"{'is' if len(codes) == 1 else 'are'} not in {label_of(regions)}: {examples(codes)} "
        f"(first in row {lost['row'].iloc[0]}).\nThe map has codes like "
        f"{regions['region'].iloc[0]}. Check that both use the same codes and the same year's "
        f"boundaries. {remedy}"
    )


def without_parents(regions: pd.DataFrame, table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Without the rows of larger areas whose parts have rows too.

    An area is larger if the map shows it to cover others, or if it is not on the map and its code
    begins theirs.
    """
    codes = pd.Series(table["region"].unique())
    at = positions_in(regions["region"], codes)
    within = regions.get("within", pd.Series("", regions.index)).str.split("\n")
    named = regions["region"].iloc[at[at >= 0]]
    covering = sorted({code for parents in within.iloc[at[at >= 0]] for code in parents} - {""})
    totals = positions_in(covering, codes) >= 0 if covering else np.zeros(len(codes), bool)
    if (at < 0).any():
        starts = {code[:end] for code in named for end in range(2, len(code))}
        # A shorter number may be a code that lost its zero, or just one that the map lacks.
        totals |= (at < 0) & codes.isin(starts) & ~codes.str.isdigit()
    if totals.any():
        message = (
            f"Left out {{rows}} of {examples(codes[totals])}, which cover other regions and "
            "would count them twice."
        )
        report(table, table["region"].isin(codes[totals]), message, notes)
    every = sorted({code for parents in within for code in parents} - {""} - set(regions["region"]))
    if every and len(coarse := codes[~totals & (positions_in(every, codes) >= 0)]):
        pattern = "?" * len(coarse.iloc[0])
        remedy = advice(
            f"Choose the map's level with \"keep: {{region: '{pattern}'}}\" under inputs.regions.",
            "Give only the regions of that level.",
        )
        raise InputError(
            f"{label_of(table)}: {examples(coarse)} cover other regions of {label_of(regions)}, "
            f"which overlap at several levels. {remedy}"
        )
    return table[~table["region"].isin(codes[totals])] if totals.any() else table


def _other_keys(
    regions: pd.DataFrame, table: pd.DataFrame, column: str
) -> Iterator[tuple[pd.Series, pd.Series, str]]:
    """Other ways in which the two could name the same regions."""
    ours = {"region": regions["region"]} | {
        name.removeprefix(_RIVAL_REGION): regions[name]
        for name in regions
        if (name == "name" or name.startswith(_RIVAL_REGION)) and regions[name].is_unique
    }
    theirs = {column: table[column]} | {
        name.removeprefix(_RIVAL_REGION): table[name]
        for name in table
        if name.startswith(_RIVAL_REGION)
    }
    for (known, our_codes), (name, their_codes) in product(ours.items(), theirs.items()):
        # Two bare ids would match because both count from one.
        if not (_is_serial(their_codes) and (known, name) != ("region", column)):
            yield our_codes, their_codes, f"by '{name}' and the map's '{known}'"
    if prefix := _prefix(table[column]):
        yield (
            regions["region"],
            table[column].str.removeprefix(prefix),
            f"without the prefix '{prefix}'",
        )
    if prefix := _prefix(regions["region"]):
        yield (
            regions["region"].str.removeprefix(prefix),
            table[column],
            f"without the map's prefix '{prefix}'",
        )


def _is_serial(codes: pd.Series) -> bool:
    distinct = pd.Series(codes.unique())
    if not distinct.str.fullmatch(r"\d{1,9}").all():
        return False
    return bool(distinct.astype(int).max() <= len(distinct))


def _prefix(codes: pd.Series) -> str:
    """What all codes begin with, up to its last letter or mark."""
    return common_start(codes.unique()).rstrip("0123456789")
