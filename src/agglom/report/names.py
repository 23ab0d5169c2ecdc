"""Names and groups of industries, beside their codes."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from agglom.inputs.cells.codes import positions_in
from agglom.report.settings import PLANT


class Names:
    """Names and groups of industries, where the study has them, and its word for a plant."""

    def __init__(self, table: pd.DataFrame | None = None, unit: Sequence[str] = PLANT) -> None:
        self._table = table
        self.unit, self.units = unit

    def of(self, codes: pd.Series, column: str = "name") -> pd.Series:
        if self._table is None or column not in self._table:
            return pd.Series("", codes.index, dtype="str")
        at = positions_in(self._table["industry"], codes)
        return self._table[column].iloc[at].set_axis(codes.index).mask(at < 0, "")

    def label(self, code: str) -> str:
        return f"{code} {self.of(pd.Series([code])).iloc[0]}".strip()

    def beside(self, table: pd.DataFrame, code: str = "industry", name: str = "name") -> Any:
        """The table with names after its codes."""
        if self._table is None:
            return table
        named = table.copy()
        named.insert(list(table.columns).index(code) + 1, name, self.of(table[code]))
        return named
