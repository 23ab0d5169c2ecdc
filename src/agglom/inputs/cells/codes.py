"""Ids. They are text everywhere, whatever a spreadsheet has done to them."""

import os
import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from agglom.core.arrays import IntArray, Mask
from agglom.inputs.cells.text import EXACT, simplified

_FIPS_HEADERS = re.compile(r"(geo|county|state)?fips(code)?|geoid(\d\d)?|statefp|countyfips")
_SIC_HEADERS = re.compile(r"(primary)?(sic|nace|isic|jsic)(code|4)?")
_GROUPED = "[1-9][0-9]{0,2}(([, \u00a0\u202f][0-9]{3})+|([.][0-9]{3}){2,})"
_COMBINING = "[\u0300-\u036f\u1160-\u11ff\u3099\u309a]"
_CODE = r"[A-Z]{0,4}\d[\dA-Z.\-]*|[A-Z]"
_LABELLED = (
    re.compile(rf"[\[(]?({_CODE})[\])]?(?: ?[:–—] ?| - | +)\D.*", re.DOTALL),
    re.compile(rf".*\S ?[\[(]({_CODE})[\])]", re.DOTALL),
)
_TOP = 1000
_FULL_WIDTH_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")


def each(column: pd.Series, change: Callable[[str], object]) -> pd.Series:
    """Apply a function once to each distinct value."""
    numbers, values = pd.factorize(column)
    changed = pd.Series([change(value) for value in values], dtype=None if len(values) else "str")
    return changed.take(numbers).set_axis(column.index)


def numbered(column: pd.Series) -> tuple[IntArray, pd.Index]:
    """The distinct values in the order in which they occur, and each cell's number among them."""
    numbers, values = pd.factorize(column)
    return numbers, pd.Index(values)


def common_start(codes: Iterable[str]) -> str:
    return os.path.commonprefix(list(codes))  # noqa: RUF071


def as_text(column: pd.Series) -> pd.Series:
    if pd.api.types.is_float_dtype(column):
        whole = column.notna() & (column % 1 == 0) & (column.abs() < 2**63)
        return (
            column.astype("str").mask(whole, column[whole].astype("int64").astype("str")).fillna("")
        )
    text = column.astype("str").fillna("").str.strip(" \t\r\n\u00a0\u3000\ufeff\u200b" + EXACT)
    return text.str.replace("\r\n", "\n", regex=False)


def as_codes(column: pd.Series) -> tuple[pd.Series, bool]:
    """A column as codes, and whether they had been written as numbers: 1001.0 or 1,001."""
    if all_cells(column, "ascii_is_alnum"):
        return column, False
    numbers, values = pd.factorize(column, use_na_sentinel=False)
    codes, were_numbers = _distinct_codes(as_text(pd.Series(values)))
    return codes.take(numbers).set_axis(column.index), were_numbers


def fits(column: pd.Series, pattern: str) -> Mask:
    """Which cells match a regular expression. Each distinct value is looked at once."""
    top = column.iloc[:_TOP]
    if top.nunique() > _TOP / 2:  # Finding the distinct ones among ids would cost more.
        plain = all_cells(column, "ascii_is_alnum")
        return (column if plain else as_text(column)).str.fullmatch(pattern).to_numpy(bool)
    numbers, values = pd.factorize(column, use_na_sentinel=False)
    return as_text(pd.Series(values)).str.fullmatch(pattern).to_numpy(bool)[numbers]


def all_cells(column: pd.Series, test: str) -> bool:
    """Whether a column is text, and every cell passes one of Arrow's quick tests."""
    if column.dtype != "str" or column.empty:
        return False
    passes = pc.call_function(test, [pa.array(column)])
    return bool(pc.all(passes, skip_nulls=False).as_py())


def has_repeats(codes: pd.Series) -> bool:
    """Millions of ids are told apart faster by sorting them as numbers than by hashing them."""
    if all_cells(codes, "ascii_is_decimal"):
        with suppress(pa.ArrowInvalid):
            if np.diff(np.sort(pc.cast(pa.array(codes), pa.int64()).to_numpy())).all():
                return False
    return not codes.is_unique


def _distinct_codes(codes: pd.Series) -> tuple[pd.Series, bool]:
    if codes.str.contains(r"""^(?:'\d|=")""").any():
        codes = codes.str.replace(r"""^'(\d+)$|^="(.*)"$""", r"\1\2", regex=True)
    if codes.str.contains(_COMBINING).any():
        codes = codes.str.normalize("NFC").astype("str")
    if codes.str.contains("[０-９]").any():
        codes = codes.str.translate(_FULL_WIDTH_DIGITS)
    grouped = codes.str.fullmatch(_GROUPED)
    if grouped.any() and (grouped | codes.str.fullmatch(r"\d{0,3}|[A-Z]+\d+")).all():
        return codes.mask(grouped, codes.str.replace(r"\D", "", regex=True)), True
    floats = codes.str.fullmatch(r"\d+[.,]0+")
    # Among NACE codes such as 10.1, the code 11.0 is what it seems.
    if floats.any() and not (codes.str.fullmatch(r"\d+[.,]\d+") & ~floats).any():
        return codes.mask(floats, codes.str.replace(r"[.,]0+$", "", regex=True)), True
    return codes, False


def lost_width(codes: pd.Series, header: str) -> int:
    """The width of codes whose column name says that they have lost a leading zero, or else 0."""
    if not any(known.fullmatch(simplified(header)) for known in (_FIPS_HEADERS, _SIC_HEADERS)):
        return 0
    distinct = pd.Series(codes.unique())
    distinct = distinct[distinct != ""]
    if not len(distinct) or not distinct.str.fullmatch(r"[1-9]\d*").all():
        return 0
    lengths = set(distinct.str.len())
    if _FIPS_HEADERS.fullmatch(simplified(header)):
        known = (width for width in (2, 5, 7, 11) if min(lengths) == width - 1)
        width = next(known, 0)
        return width if max(lengths) <= width else 0
    if _SIC_HEADERS.fullmatch(simplified(header)) and lengths == {3, 4}:
        parents = set(distinct[distinct.str.len() == 4].str[:3])
        nested = distinct[distinct.str.len() == 3].isin(parents).mean() > 0.5
        return 0 if nested else 4
    return 0


def padded(codes: pd.Series, width: int) -> pd.Series:
    return each(codes, lambda code: code.zfill(width) if code.isdigit() else code)


def bare(code: str) -> str:
    """A numeric code without its leading zeros."""
    return (code.lstrip("0") or "0") if code.isdigit() else code


def code_in(label: str) -> str:
    """The code in "10 : Food" or "Food [311]". Other text stays as it is."""
    found = _LABELLED[1].fullmatch(label) or _LABELLED[0].fullmatch(label)
    return found[1].rstrip(".") if found else label


def code_length(code: str) -> int:
    """Its digits. Dots do not count, and a range such as 31-33 has two."""
    if re.fullmatch(r"\d\d-\d\d", code):
        return 2
    return len(code.replace(".", "")) if re.fullmatch(r"[\d.]+", code) else len(code)


def code_order(code: str) -> tuple[int, int, str, str]:
    """A sort key under which lost zeros change nothing."""
    return (0, len(bare(code)), bare(code), code) if code.isdigit() else (1, 0, code, code)


def ordered(codes: Iterable[str]) -> list[str]:
    return sorted(set(codes), key=code_order)


class PositionFinder:
    """Finds codes among distinct known ones, even if leading zeros differ."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = pd.Index(known, dtype="str")

    def positions(self, codes: pd.Series) -> IntArray:
        """The position of each code, or -1."""
        positions = self._known.get_indexer(pd.Index(codes, dtype="str"))
        lost = positions < 0
        if lost.any():
            wanted = _without_zeros(pd.Index(codes[lost], dtype="str"))
            positions[lost] = self._loose.reindex(wanted, fill_value=-1).to_numpy()
        return positions

    @cached_property
    def _loose(self) -> pd.Series:
        loose = pd.Series(np.arange(len(self._known)), index=_without_zeros(self._known))
        return loose[~loose.index.duplicated(keep=False)]


def positions_in(known: Iterable[str], codes: pd.Series) -> IntArray:
    return PositionFinder(known).positions(codes)


def matches(code: str, patterns: Iterable[str]) -> bool:
    """Whether a code equals a pattern, or fits one with * and ?."""
    return any(
        bare(code) == bare(pattern) or fnmatchcase(code, pattern.replace("[", "[[]"))
        for pattern in patterns
    )


def unmatched(patterns: Iterable[str], codes: Collection[str]) -> list[str]:
    """The patterns that no code fits."""
    return [pattern for pattern in patterns if not any(matches(c, [pattern]) for c in codes)]


def _without_zeros(codes: pd.Index) -> pd.Index:
    return codes.str.replace(r"^0+(\d+)$", r"\1", regex=True)
