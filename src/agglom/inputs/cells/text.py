"""Names and marks in cells."""

import re
import unicodedata
from functools import lru_cache

EXACT = "\ue000"
"""Marks a cell that a workbook stored as a number, so that its decimal point is certain."""
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_PERIODS = (
    "year|yr|period|timeperiod|time|quarter|qtr|año|anio|ano|jahr|année|annee|anno|年|年度|年次"
)


@lru_cache(1 << 16)
def simplified(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def year_in(name: str) -> str | None:
    """The year in a column name such as 1990, X1990, gdp_1990 or 1990 [YR1990]."""
    found = re.fullmatch(r"\D*([12]\d{3})(?:\.0)?(?: \[YR\d{4}\]|\D*)", name)
    return found[1] if found else None


def folded(name: str) -> str:
    """Without accents, case or punctuation. The marks of other scripts tell words apart."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_STROKED))
    return simplified(re.sub("[\u0300-\u036f]", "", letters))


def wildcards(pattern: str) -> re.Pattern[str]:
    """A pattern with * and ? as a regular expression, with a group for each *."""
    parts = ({"*": "(.*)", "?": "."}.get(letter, re.escape(letter)) for letter in pattern)
    return re.compile("".join(parts), re.DOTALL)


def is_period(name: str) -> bool:
    """Whether a column's name says that it holds years or other periods."""
    return bool(re.fullmatch(f"(reporting|survey|census|ref|data)?({_PERIODS})", plain_name(name)))


def plain_name(name: str) -> str:
    """A column's name, simplified. EPA numbers its columns, as in "12. LATITUDE"."""
    return simplified(re.sub(r"^\d+\. ", "", name) if ". " in name else name)
