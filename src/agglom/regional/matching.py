"""Holding a table's regions against the map's."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import IntArray, Mask
from agglom.core.errors import InputError, Problem
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.inputs.cells.codes import code_in, common_start, each, fits, positions_in
from agglom.inputs.cells.text import folded
from agglom.inputs.files.headers import RIVAL
from agglom.inputs.remedies import Fixable, Options, WrongColumns
from agglom.inputs.rows import label_of, report

_FOLDED = "without accents, case or punctuation"
_MOST_LISTED = 40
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
    best = _by_folded_names(regions["region"], table[column], at)
    how = _FOLDED
    for ours, theirs, way in _other_keys(regions, table, column) if (best < 0).mean() > 0.5 else ():
        found = _by_folded_names(ours, theirs, positions_in(ours, theirs))
        if (found >= 0).sum() > (best >= 0).sum() and theirs.nunique() >= table[column].nunique():
            best = found
            how = way
    if (best >= 0).all():
        notes.warn(label_of(table), f"Matched the regions to {label_of(regions)} {how}.")
        return best
    raise _not_on_the_map(regions, table, column, (best if (best >= 0).mean() > 0.5 else at) < 0)


def _by_folded_names(known: pd.Series, names: pd.Series, at: IntArray) -> IntArray:
    """`at`, and for the rest of the names the one known name that differs from each only in
    accents, case and punctuation. Codes such as 1.10 and 11.0 are no names."""
    lost = (at < 0) & fits(names, r"(?s).*[^\x00-@\[-`{-~].*")
    if not lost.any():
        return at
    places = pd.Series(np.arange(len(known)), each(known, folded))
    places = places[~places.index.duplicated(keep=False) & (places.index != "")]
    found = at.copy()
    found[lost] = places.reindex(each(names[lost], folded), fill_value=-1).to_numpy()
    # Two names of the table must not become one region.
    spellings = names.groupby(found).transform("nunique").to_numpy()
    return np.where(lost & (spellings > 1), -1, found)


def _not_on_the_map(
    regions: pd.DataFrame, table: pd.DataFrame, column: str, lost: Mask
) -> InputError:
    rows = table[lost]
    codes = list(rows[column].unique())
    matched = list(table.loc[~lost, column].unique())
    remedy = advice(
        "'recode' maps old codes to new ones, also by a pattern, 'drop' leaves rows out, and "
        "'columns' names another column.",
        "Replace the old codes, or leave their rows out.",
    )
    problem = _unknown_codes(regions, rows, codes, remedy)
    remedies = list(_recodings(codes, regions["region"], column))
    # Dropping is no remedy for a column that is not the map's at all.
    if 2 * len(matched) >= min(len(regions), len(matched) + len(codes)):
        remedies += _filters(codes, matched, column)
    if len(codes) > len(matched):
        return WrongColumns(problem, remedies, rows["file"].iloc[0], suspects=[column])
    return Fixable(problem, remedies, rows["file"].iloc[0])


def _unknown_codes(
    regions: pd.DataFrame, rows: pd.DataFrame, codes: list[str], remedy: str
) -> Problem:
    first_row = rows["row"].iloc[0]
    map_example = regions["region"].iloc[0]
    verb = "is" if len(codes) == 1 else "are"
    extent = f"{counted(len(codes), 'region code')} {verb} not in {label_of(regions)}"
    finding = f"{extent}: {examples(codes)}"
    return Problem(
        "regions_not_on_map",
        rows["file"].iloc[0],
        f"{finding} (first in row {first_row}).\nThe map has codes like {map_example}.",
        f"Check that both use the same codes and the same year's boundaries. {remedy}",
        fields={"codes": codes, "first_row": first_row, "map_example": map_example},
        short_finding=f"{finding}.",
    )


def _recodings(lost: list[str], known: pd.Series, column: str) -> Iterator[Options]:
    """Codes that are the map's but for a shared ending, such as 000 or "County"."""
    ending = common_start(code[::-1] for code in lost)[::-1] if len(lost) > 1 else ""
    for suffix in (ending[at:] for at in range(len(ending))):
        stems = pd.Series(lost, dtype="str").str.removesuffix(suffix)
        if (positions_in(known, stems) >= 0).mean() > 0.5:
            yield {"recode": {column: {f"*{suffix}": "*"}}}


def _filters(lost: list[str], matched: list[str], column: str) -> Iterator[Options]:
    """Short ways to leave out the lost codes and no others."""
    if len(lost) <= _MOST_LISTED // 4:
        yield {"drop": {column: lost}}
    lengths = {len(code) for code in matched}
    if len(lengths) == 1 and not lengths & {len(code) for code in lost}:
        any_code_that_long = "?" * lengths.pop()  # In a filter, ? matches one character.
        yield {"keep": {column: any_code_that_long}}
    starts = {code[:end] for code in matched for end in range(len(code) + 1)}
    groups: dict[str, list[str]] = {}
    for code in lost:
        unshared = (code[:end] + "*" for end in range(2, len(code)) if code[:end] not in starts)
        groups.setdefault(next(unshared, code), []).append(code)
    patterns = [pattern if len(codes) > 1 else codes[0] for pattern, codes in groups.items()]
    if len(patterns) <= _MOST_LISTED:
        yield {"drop": {column: patterns}}


def at_one_level(
    regions: pd.DataFrame, table: pd.DataFrame, usable: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """The `usable` rows of the finest level that has any. A larger area does not stand in for
    parts that are unusable, since the rest would then be of another level."""
    while len(table):
        finest = without_parents(regions, table, Notes())["region"]
        kept = usable["region"].isin(finest)
        if kept.any():
            without_parents(regions, table, notes)
            return usable[kept]
        table = table[~table["region"].isin(finest)]
    return usable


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
        remedy = advice("'keep' chooses the map's level.", "Give only the regions of that level.")
        problem = Problem(
            "regions_at_several_levels",
            label_of(table),
            f"{examples(coarse)} cover other regions of {label_of(regions)}, which overlap at "
            "several levels.",
            remedy,
            fields={"codes": list(coarse)},
        )
        raise Fixable(problem, [{"keep": {"region": pattern}}], regions["file"].iloc[0])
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
    yield regions["region"], each(table[column], code_in), "by the codes in their labels"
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
