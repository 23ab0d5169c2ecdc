"""Matching a table's regions to the map's."""

from collections.abc import Iterator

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
    if (best < 0).mean() > 0.5:
        for map_keys, table_keys, way in _other_keys(regions, table, column):
            found = _by_folded_names(map_keys, table_keys, positions_in(map_keys, table_keys))
            matches_more = (found >= 0).sum() > (best >= 0).sum()
            if matches_more and table_keys.nunique() >= table[column].nunique():
                best = found
                how = way
    if (best >= 0).all():
        notes.warn(label_of(table), f"Matched the regions to {label_of(regions)} {how}.")
        return best
    mostly_matched = (best >= 0).mean() > 0.5
    reported = best if mostly_matched else at
    raise _not_on_the_map(regions, table, column, reported < 0)


def _by_folded_names(known: pd.Series, names: pd.Series, at: IntArray) -> IntArray:
    """The positions `at`, with each -1 filled in if exactly one known name differs from that name
    only in accents, case and punctuation."""
    # A name needs a letter, so that codes such as 1.10 and 11.0 do not match.
    unmatched = (at < 0) & fits(names, r"(?s).*[^\x00-@\[-`{-~].*")
    if not unmatched.any():
        return at
    places = pd.Series(np.arange(len(known)), each(known, folded))
    places = places[~places.index.duplicated(keep=False) & (places.index != "")]
    found = at.copy()
    found[unmatched] = places.reindex(each(names[unmatched], folded), fill_value=-1).to_numpy()
    # Two names of the table must not become one region.
    spellings = names.groupby(found).transform("nunique").to_numpy()
    return np.where(unmatched & (spellings > 1), -1, found)


def _not_on_the_map(
    regions: pd.DataFrame, table: pd.DataFrame, column: str, unmatched: Mask
) -> InputError:
    rows = table[unmatched]
    codes = list(rows[column].unique())
    matched = list(table.loc[~unmatched, column].unique())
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


def _recodings(unmatched: list[str], known: pd.Series, column: str) -> Iterator[Options]:
    """`recode` options for codes that are the map's but for an ending, such as 000 or "County"."""
    if len(unmatched) <= 1:
        return
    reversed_codes = [code[::-1] for code in unmatched]
    ending = common_start(reversed_codes)[::-1]
    for start in range(len(ending)):
        suffix = ending[start:]
        stems = pd.Series(unmatched, dtype="str").str.removesuffix(suffix)
        if (positions_in(known, stems) >= 0).mean() > 0.5:
            yield {"recode": {column: {f"*{suffix}": "*"}}}


def _filters(unmatched: list[str], matched: list[str], column: str) -> Iterator[Options]:
    """Short `drop` and `keep` options that leave out the unmatched codes and no others."""
    if len(unmatched) <= _MOST_LISTED // 4:
        yield {"drop": {column: unmatched}}
    lengths = {len(code) for code in matched}
    if len(lengths) == 1 and not lengths & {len(code) for code in unmatched}:
        any_code_that_long = "?" * lengths.pop()  # In a filter, ? matches one character.
        yield {"keep": {column: any_code_that_long}}
    starts = {code[:end] for code in matched for end in range(len(code) + 1)}
    groups: dict[str, list[str]] = {}
    for code in unmatched:
        groups.setdefault(_widest_pattern(code, starts), []).append(code)
    patterns = [pattern if len(codes) > 1 else codes[0] for pattern, codes in groups.items()]
    if len(patterns) <= _MOST_LISTED:
        yield {"drop": {column: patterns}}


def _widest_pattern(code: str, taken: set[str]) -> str:
    """The code's shortest prefix that is not `taken`, with a `*`, or else the code itself."""
    for end in range(2, len(code)):
        if code[:end] not in taken:
            return code[:end] + "*"
    return code


def at_one_level(
    regions: pd.DataFrame, table: pd.DataFrame, usable: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    """The `usable` rows of the finest level that has any. A larger area does not stand in for
    parts that are unusable, since the rest would then be of another level."""
    while len(table):
        finest = without_parents(regions, table, Notes())["region"]
        kept = usable["region"].isin(finest)
        if kept.any():
            without_parents(regions, table, notes)  # Only for its notes.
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
    covering = sorted(_parent_codes(within.iloc[at[at >= 0]]))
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
    parents_off_map = sorted(_parent_codes(within) - set(regions["region"]))
    if parents_off_map:
        coarse = codes[~totals & (positions_in(parents_off_map, codes) >= 0)]
        if len(coarse):
            raise _wrong_level(regions, table, coarse)
    return table[~table["region"].isin(codes[totals])] if totals.any() else table


def _parent_codes(within: pd.Series) -> set[str]:
    """All codes in a series of lists, each of the areas that cover one region."""
    return {code for parents in within for code in parents} - {""}


def _wrong_level(regions: pd.DataFrame, table: pd.DataFrame, coarse: pd.Series) -> Fixable:
    code_length = len(coarse.iloc[0])
    codes_of_that_length = "?" * code_length  # In a pattern, ? stands for any one character.
    remedy = advice("'keep' chooses the map's level.", "Give only the regions of that level.")
    problem = Problem(
        "regions_at_several_levels",
        label_of(table),
        f"{examples(coarse)} cover other regions of {label_of(regions)}, which overlap at "
        "several levels.",
        remedy,
        fields={"codes": list(coarse)},
    )
    return Fixable(problem, [{"keep": {"region": codes_of_that_length}}], regions["file"].iloc[0])


def _other_keys(
    regions: pd.DataFrame, table: pd.DataFrame, column: str
) -> Iterator[tuple[pd.Series, pd.Series, str]]:
    """Other keys to match on: the map's keys, the table's keys, and words that describe them."""
    map_columns = {"region": regions["region"]}
    for name in regions:
        if (name == "name" or name.startswith(_RIVAL_REGION)) and regions[name].is_unique:
            map_columns[name.removeprefix(_RIVAL_REGION)] = regions[name]
    table_columns = {column: table[column]}
    for name in table:
        if name.startswith(_RIVAL_REGION):
            table_columns[name.removeprefix(_RIVAL_REGION)] = table[name]

    for map_name, map_keys in map_columns.items():
        for name, table_keys in table_columns.items():
            is_usual_pair = map_name == "region" and name == column
            # Two serial numbers would match because both count from one.
            if is_usual_pair or not _is_serial(table_keys):
                yield map_keys, table_keys, f"by '{name}' and the map's '{map_name}'"
    yield regions["region"], each(table[column], code_in), "by the codes in their labels"
    if prefix := _prefix(table[column]):
        stripped = table[column].str.removeprefix(prefix)
        yield regions["region"], stripped, f"without the prefix '{prefix}'"
    if prefix := _prefix(regions["region"]):
        stripped = regions["region"].str.removeprefix(prefix)
        yield stripped, table[column], f"without the map's prefix '{prefix}'"


def _is_serial(codes: pd.Series) -> bool:
    distinct = pd.Series(codes.unique())
    if not distinct.str.fullmatch(r"\d{1,9}").all():
        return False
    return bool(distinct.astype(int).max() <= len(distinct))


def _prefix(codes: pd.Series) -> str:
    """What all codes begin with, up to its last letter or mark."""
    return common_start(codes.unique()).rstrip("0123456789")
