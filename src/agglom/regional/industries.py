"""Which industries a study tests."""

import re
from collections.abc import Iterable

import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples, suggestion
from agglom.core.results import STRATUM
from agglom.inputs.cells.codes import code_length, each, matches, ordered, positions_in, unmatched
from agglom.inputs.rows import label_of
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.settings import Industries

_LITTLE_LEFT = 0.2
"""Warn if less than this share is left of the plants that could be tested without dividing."""


def at_level(table: pd.DataFrame, settings: Industries, notes: Notes) -> pd.DataFrame:
    """The table with its codes cut to `digits`, and `partial` where a row is not to be tested."""
    partial = table["partial"] if "partial" in table else pd.Series(False, table.index)
    digits = settings.digits
    if not digits:
        return table.assign(partial=partial)
    if LISTED in table:  # A plant's two industries may now be one.
        kept = table[LISTED] < digits
        table = table[kept]
        partial = partial[kept]
    lengths = each(table["industry"], code_length)
    short = table.loc[(lengths < digits) & ~partial, "industry"].unique()
    if len(short):
        message = (
            f"Codes with fewer than {digits} digits stay as they are: {examples(sorted(short))}."
        )
        notes.warn(label_of(table), message)
    tested = lengths[~partial]
    if tested.max() - tested.min() == 1 and not table["industry"].str.startswith("0").any():
        remedy = advice("set 'pad'", "restore it")
        message = f"Industry codes differ in length. If the shorter ones lost a zero, {remedy}."
        notes.warn(label_of(table), message)
    codes = each(table["industry"], lambda code: cut_to(code, digits))
    return table.assign(industry=codes, partial=partial & (lengths < digits))


def selected(table: pd.DataFrame, settings: Industries, notes: Notes) -> list[str]:
    """The codes to test, from a table that `at_level` made."""
    codes = ordered(table.loc[~table["partial"], "industry"].unique())
    chosen = [c for c in codes if matches(c, settings.include) and not matches(c, settings.exclude)]
    if not chosen:
        raise InputError(
            f"{label_of(table)}: the selection of industries is empty: 'industries' matches none "
            f"of its codes, such as {examples(codes)}. Patterns like '31*' apply after 'digits'."
        )
    if unused := unmatched(settings.include, codes):
        notes.warn("industries", f"No code matches {examples(unused)}.")
    by_code = table.groupby("industry")
    sizes = by_code["plants"].sum() if "plants" in table else by_code.size()
    largest = int(sizes.loc[chosen].max())
    if sizes.any() and largest < settings.min_establishments:  # Jobs alone have no least size.
        message = f"None can be tested: the largest has {counted(largest, 'plant')}."
        notes.warn("industries", f"{message} Lower min_establishments, or set digits.")
    notes.inform("industries", f"{counted(len(chosen), 'code')} of {len(codes):,} selected.")
    return chosen


def warn_if_divided_too_finely(
    table: pd.DataFrame, codes: list[str], columns: list[str], least: int, notes: Notes
) -> None:
    """Warn if dividing the industries by the last of `columns` leaves almost nothing to test."""
    divider = columns[-1]
    if divider not in table:
        return
    rows = table[table["industry"].isin(codes) & ~table["partial"] & (table[divider] != "")]
    sizes = rows.groupby(["industry", *rows.columns.intersection(columns)])["plants"].sum()
    undivided = sizes.groupby("industry").sum()
    before = undivided[undivided >= least].sum()
    after = sizes[sizes >= least].sum()
    if after < _LITTLE_LEFT * before:
        key = "by" if divider == STRATUM else "localization.groups"
        notes.alert(
            key,
            f"Its {counted(rows[divider].nunique(), 'value')} leave almost nothing to test: "
            f"{(sizes >= least).sum():,} of {len(sizes):,} parts of industries have {least} "
            "plants. Choose a coarser column, or merge its values or the industries.",
        )


def known_pairs(
    pairs: Iterable[tuple[str, str]], codes: Iterable[str], key: str
) -> list[tuple[str, str]]:
    """The pairs, spelled as the data spell them."""
    known = ordered(codes)
    spelled = []
    for pair in pairs:
        first, second = positions_in(known, pd.Series(pair))
        if min(first, second) < 0:
            absent = pair[0] if first < 0 else pair[1]
            raise InputError(
                f"{key}: there is no industry '{absent}' among {examples(known)}."
                f"{suggestion(absent, known)}"
            )
        spelled.append((known[first], known[second]))
    return spelled


def too_small(n: int, least: int) -> str:
    """The note of an industry that is too small to test, or nothing."""
    if n >= least:
        return ""
    return f"Too small: {counted(n, 'establishment')}, fewer than the minimum of {least}."


def cut_to(code: str, digits: int) -> str:
    """The code's first characters. Dots in a numeric code do not count: 10.51 cut to 3 is 10.5."""
    if re.fullmatch(r"[\d.]+", code):
        return "".join(re.findall(r"\.?\d", code)[:digits])
    return code if code_length(code) <= digits else code[:digits]
