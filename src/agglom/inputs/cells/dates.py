"""Dates as people write them. A whole column has one order of day and month."""

import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, Options
from agglom.inputs.rows import label_of, refuse, report

_CONVERT = "Convert the column with pandas.to_datetime."
_TIME = r"[T ]\d{1,2}:\d\d.*$"
_YEAR_FIRST = r"^(\d{4})[-/.年](\d{1,2})(?:[-/.月](\d{1,2})日?)?$"
_YEAR_LAST = r"^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})$"
_NAMED = ("%d%b%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y")


def parse_dates(table: pd.DataFrame, name: str, form: str | None, log: ReadLog) -> pd.Series:
    """A column as dates. Unreadable ones are reported and left empty."""
    column = table[name]
    if pd.api.types.is_datetime64_any_dtype(column):
        return column.dt.tz_localize(None).astype("datetime64[s]")
    if column.empty:
        return column.astype("datetime64[s]")
    text = column.astype("str").fillna("").str.strip().str.removesuffix(".0")
    distinct = pd.Series(text.unique(), dtype="str")
    log.acted("date_format")
    readings = _stated(distinct, form) if form else _detected(distinct, table, name, text)
    dates = text.map(pd.Series(readings.to_numpy("datetime64[s]"), index=distinct))
    unreadable = dates.isna() & (text != "")
    if dates.isna().all():
        remedy = advice("Write dates as 1999-12-31, or set 'date_format'.", _CONVERT)
        refuse(
            table,
            unreadable,
            name,
            f"'{name}' is not a readable date",
            remedy,
            code="unreadable_date",
        )
    report(
        table,
        unreadable,
        f"'{name}' is an unreadable date in {{rows}}.",
        log,
        f"unreadable {name}",
    )
    return dates.astype("datetime64[s]")


def _stated(text: pd.Series, form: str) -> pd.Series:
    try:
        dates = pd.to_datetime(text, format=form, errors="coerce")
    except ValueError as error:
        raise InputError(f"date_format '{form}' is not valid: {error}") from None
    # One format serves all of a file's columns, and some of them may be in the standard form.
    return dates.fillna(pd.to_datetime(text, format="%Y-%m-%d", errors="coerce"))


def _detected(distinct: pd.Series, table: pd.DataFrame, name: str, text: pd.Series) -> pd.Series:
    plain = distinct.str.replace(_TIME, "", regex=True)
    short = text.str.fullmatch(r"\d{1,2}[-/. ](\d{1,2}|[A-Za-z]{3})[-/. ]\d\d")
    if short.mean() > 0.1:
        remedy = advice("Set 'date_format', such as '%d/%m/%y'.", _CONVERT)
        refuse(
            table,
            short,
            name,
            f"'{name}' is ambiguous, with a two-digit year,",
            remedy,
            _formats(text[short].iloc[0], "%y"),
            code="two_digit_year",
        )
    parts = plain.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", regex=True)
    first = parts.str.extract(_YEAR_FIRST).astype(float)
    dates = _assemble(first[0], first[1], first[2].fillna(1))
    last = plain.str.extract(_YEAR_LAST).astype(float)
    day_first, month_first = (_assemble(last[2], last[m], last[d]) for m, d in ((1, 0), (0, 1)))
    fits = [
        (ours.notna() & theirs.isna()).any()
        for ours, theirs in ((day_first, month_first), (month_first, day_first))
    ]
    differ = (day_first != month_first) & (day_first.notna() | month_first.notna())
    if fits[0] == fits[1] and differ.any():
        example = plain[differ].iloc[0]
        problem = Problem(
            "ambiguous_date",
            label_of(table),
            f"the dates in '{name}' are ambiguous: in {example}, is the day or the month first? "
            + advice("Set date_format to '%d/%m/%Y' or '%m/%d/%Y'.", _CONVERT),
            fields={"column": name, "value": example},
        )
        raise Fixable(problem, _formats(example, "%Y"))
    dates = dates.fillna(day_first if fits[0] else month_first)
    for form in _NAMED:
        dates = dates.fillna(pd.to_datetime(plain[dates.isna()], format=form, errors="coerce"))
    return dates


def _formats(example: str, year: str) -> list[Options]:
    """With the day first, and with the month first."""
    mark = next(letter for letter in example if not letter.isalnum())
    month = "%b" if any(map(str.isalpha, example)) else "%m"
    return [{"date_format": mark.join([*order, year])} for order in (("%d", month), (month, "%d"))]


def _assemble(year: pd.Series, month: pd.Series, day: pd.Series) -> pd.Series:
    digits = (year * 10_000 + month * 100 + day).where(year.between(1700, 2200))
    return pd.to_datetime(digits.astype("Int64").astype("str"), format="%Y%m%d", errors="coerce")
