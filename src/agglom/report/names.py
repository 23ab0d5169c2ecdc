"""Names and groups of industries, beside their codes."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from agglom.core.phrases import counted
from agglom.inputs.cells.codes import positions_in
from agglom.report.settings import PLANT

HEADLINE_WORDS = 30
MOST_HEADLINES = 3
"""Of one analysis."""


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
        self.heading = self.units[:1].upper() + self.units[1:]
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
        return self.of(pd.Series([code])).iloc[0] or f"industry {code}"

    def headline(self, sentence: Callable[..., str], *names: str) -> str:
        """The sentence about these names, the longest of which are cut until it is short enough."""
        words = [name.split() for name in names]
        kept = [len(name) for name in words]
        while True:
            text = sentence(*map(_first_words, words, kept))
            if len(text.split()) <= self._most_words or max(kept, default=0) <= 1:
                return text[0].upper() + text[1:]
            kept[kept.index(max(kept))] -= 1

    def beside(self, table: pd.DataFrame, code: str = "industry", name: str = "name") -> Any:
        """The table with names after its codes."""
        if self._table is None:
            return table
        named = table.copy()
        named.insert(list(table.columns).index(code) + 1, name, self.of(table[code]))
        return named


def _first_words(words: list[str], count: int) -> str:
    if count >= len(words):
        return " ".join(words)
    if words[0] == "industry":  # Its code says more.
        return " ".join(words[1 : count + 1])
    return re.sub(r"(,| and| &| of| for| or)+$", "", " ".join(words[:count])) + "…"
