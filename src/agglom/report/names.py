"""Names and groups of industries, beside their codes."""

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from agglom.core.phrases import counted
from agglom.inputs.cells.codes import positions_in
from agglom.report.settings import PLANT
from agglom.report.wording import capitalised

HEADLINE_WORDS = 30
MOST_HEADLINES = 3
"""Of one analysis."""
_BEFORE_CODE = "industry"
"""The word before the code of an industry that has no name."""
_MARK = "\x02"
_CUTTABLE = re.compile(f"{_MARK}([^{_MARK}]*){_MARK}")


class Names:
    """Names and groups of industries, where the study has them, and its word for a plant."""

    def __init__(
        self,
        table: pd.DataFrame | None = None,
        unit: Sequence[str] = PLANT,
        simulated: bool = False,
    ) -> None:
        self._table = table
        self.unit, self.units = unit
        self.heading = capitalised(self.units)
        # A headline on simulated data begins with two words that say so.
        self._most_words = HEADLINE_WORDS - 2 if simulated else HEADLINE_WORDS

    def counted(self, plants: int) -> str:
        return counted(int(plants), self.unit, self.units)

    def of(self, codes: pd.Series, column: str = "name") -> pd.Series:
        if self._table is None or column not in self._table:
            return pd.Series("", codes.index, dtype="str")
        at = positions_in(self._table["industry"], codes)
        return self._table[column].iloc[at].set_axis(codes.index).mask(at < 0, "")

    def label(self, code: str) -> str:
        return f"{code} {self.of(pd.Series([code])).iloc[0]}".strip()

    def spoken(self, code: str) -> str:
        """An industry as a headline names it."""
        name = self.of(pd.Series([code])).iloc[0]
        return name or f"{_BEFORE_CODE} {code}"

    def headline(self, sentence: str) -> str:
        """The sentence with a capital. Its longest `cuttable` names are cut until it is short."""
        parts = _CUTTABLE.split(sentence)  # The names are at the odd places.
        names = [name.split() for name in parts[1::2]]
        kept = [len(words) for words in names]
        while True:
            parts[1::2] = [
                _first_words(words, count) for words, count in zip(names, kept, strict=True)
            ]
            text = "".join(parts)
            if len(text.split()) <= self._most_words or max(kept, default=0) <= 1:
                return capitalised(text)
            longest = kept.index(max(kept))
            kept[longest] -= 1

    def beside(self, table: pd.DataFrame, code: str = "industry", name: str = "name") -> Any:
        """The table with names after its codes."""
        if self._table is None:
            return table
        named = table.copy()
        named.insert(list(table.columns).index(code) + 1, name, self.of(table[code]))
        return named


def cuttable(name: str) -> str:
    """Mark a name, in a sentence for `Names.headline`, as one that may be shortened."""
    return _MARK + name.replace(_MARK, "") + _MARK


def region_labels(regions: pd.DataFrame) -> pd.Series:
    """By code, from a table of `region` and `name`. A name that recurs gets its code."""
    regions = regions.drop_duplicates("region")
    names = regions["name"]
    codes = regions["region"]
    labels = names.mask(names.duplicated(keep=False), names + " (" + codes + ")")
    return labels.mask(names == codes, "region " + codes).set_axis(codes)


def _first_words(words: list[str], count: int) -> str:
    if count >= len(words):
        return " ".join(words)
    if words[0] == _BEFORE_CODE:  # The code says more than this word.
        return " ".join(words[1 : count + 1])
    return re.sub(r"(,| and| &| of| for| or)+$", "", " ".join(words[:count])) + "…"
