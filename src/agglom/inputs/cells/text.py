"""Names and marks in cells."""

import re
import unicodedata
from functools import lru_cache

EXACT = "\ue000"
"""Marks a cell that a workbook stored as a number, so that its decimal point is beyond doubt."""


@lru_cache(1 << 16)
def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def year_in(name: str) -> str | None:
    """The year in a column name such as 1990, X1990, gdp_1990 or 1990 [YR1990]."""
    found = re.fullmatch(r"\D*([12]\d{3})(?:\.0)?(?: \[YR\d{4}\]|\D*)", name)
    return found[1] if found else None
