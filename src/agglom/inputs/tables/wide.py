"""Which columns of a wide table are industries, regions or years."""

import re

import pandas as pd

from agglom.core.errors import Problem
from agglom.core.phrases import counted, examples
from agglom.core.results import STRATUM
from agglom.inputs.cells.codes import as_text, each, fits
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import is_period, simplified, year_in
from agglom.inputs.files.headers import FILTER, OTHER, Header
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, Options, WrongColumns
from agglom.inputs.rows import HEADING, label_of
from agglom.inputs.tables.options import WRITTEN
from agglom.inputs.tables.words import suggests

_NOT_COUNTS = {"area", "lon", "lat", "longitude", "latitude", "year", "population", "all"}
_NOT_COUNTS |= {"unnamed0", "index", "fips", "geoid", "statefips", "economicarea"}
_TAGGED = (
    r"(?P<tag>[^\W_]+)(?P<gap>[\W_]+)(?P<stem>.+)",
    r"(?P<stem>.+?)(?P<gap>[\W_]+)(?P<tag>[^\W_]+\)?)",
)
"""A name as its first word, a gap and the rest, or as the rest, a gap and its last word."""


def with_wide_keys(table: pd.DataFrame, header: Header, label: str, log: ReadLog) -> pd.DataFrame:
    """A table that has a row for each cell, without the cells that are no data."""
    key = str(header.across)
    log.unit = "Cells"
    if header.source.across == key:
        log.acted("across")
    if key == "year":
        table = table.assign(year=each(table["year"], year_in))
    elif len(table):
        table = _numbers_only(table, key, next(iter(header.wide_columns)), label, log)
    names = table[key].unique()
    log.inform(label, f"Each of {len(names):,} columns is one {key}: {examples(names)}.", "wide")
    log.read += len(table)
    if key in header.layout.columns:
        return table
    kept_as = STRATUM if header.strata_are_across else OTHER + key
    return table.assign(**{kept_as: table[key]}).rename(columns={key: FILTER + key})


def without_blanks(table: pd.DataFrame, label: str, log: ReadLog) -> pd.DataFrame:
    blank = fits(table["plants"], "")
    if not blank.any():
        return table
    log.warn(
        label, f"Took {counted(int(blank.sum()), 'empty cell')} to mean no plants.", "empty cells"
    )
    log.dropped(table[blank], "empty")
    return table[~blank]


def _numbers_only(
    table: pd.DataFrame, key: str, value: str, label: str, log: ReadLog
) -> pd.DataFrame:
    names = table[key].unique()
    top = table.head(200 * len(names))
    words = each(as_text(top[value]), lambda c: not looks_numeric(c) and not is_missing_mark(c))
    share = words.groupby(top[key]).mean().to_dict()
    others = [n for n in names if simplified(n) in _NOT_COUNTS or is_period(n) or share[n] > 0.5]
    if not others:
        return table
    if len(others) == len(names):
        problem = Problem(
            "no_wide_columns",
            label,
            f"needs '{key}' and '{value}', or a column for each {key}.",
            fields={"key": key, "value": value},
        )
        raise WrongColumns(problem)
    plural = "industries" if key == "industry" else f"{key}s"
    log.warn(label, f"Did not count these columns as {plural}: {examples(others)}.", "not counted")
    for name in others[:10]:  # One of them may tell the repeats of a region apart.
        column = table[table[key] == name].drop_duplicates("row")
        cells = as_text(column[value]).set_axis(column["row"])
        table = table.assign(**{OTHER + name: table["row"].map(cells)})
    return table[~table[key].isin(others)]


def warn_if_columns_are_not_counts(table: pd.DataFrame, most: int, log: ReadLog) -> None:
    """The columns of a wide table must all count plants, of which a cell has `most` at most."""
    key = log.sample.header.across if log.sample else None
    if HEADING not in table or "plants" not in table or key not in ("industry", "region"):
        return
    plants = table["plants"]
    keys = table.get(WRITTEN + key, table[key])
    no_count = (plants < 0) | (plants > most) | ((plants - plants.round()).abs() > 1e-9)
    shares = no_count.groupby(keys, sort=False).mean()
    odd = list(shares.index[shares > 0.3])
    if odd and (shares == 0).any():
        problem = Problem(
            "columns_are_not_counts",
            label_of(table),
            f"these columns hold fractions, or numbers below zero or over the limit of {most:,}, "
            f"so they are no counts of plants: {examples(odd)}.",
            fields={"columns": odd},
        )
        raise Fixable(problem, [{"drop": {key: odd}}, *({"decimal": mark} for mark in ",.")])
    sums = plants.groupby(keys, sort=False).sum()
    _warn_if_several_measures(sums, key, label_of(table), log)
    if others := [name for name in sums.index if suggests(name, "no industry")]:
        message = (
            f"The columns {examples(others)} count as plants, but may hold jobs, people or money."
        )
        fields = {"columns": others}
        problem = Problem("columns_may_not_be_counts", label_of(table), message, fields=fields)
        log.warn_with_advice(problem, [{"drop": {key: others}}])


def _warn_if_several_measures(sums: pd.Series, key: str, label: str, log: ReadLog) -> None:
    """Names such as Emp-311 and Est-311 show several measures, or years, of each industry."""
    patterns = _tags_of(list(sums.index))
    if not patterns:
        return
    jobs = [tag for tag in patterns if suggests(tag, "employment")]
    plants = [tag for tag in patterns if suggests(tag, "plants") and tag not in jobs]
    years = sorted(filter(year_in, patterns), reverse=True)
    if not (jobs or plants or len(years) > 1):
        return
    sizes = {
        tag: sums[fits(sums.index.to_series(), _regex(patterns[tag]))].sum() for tag in patterns
    }
    best = (plants or years or [min(sizes, key=sizes.__getitem__)])[0]
    remedies: list[Options] = [{"keep": {key: patterns[best]}}]
    columns = {"plants": patterns[best]}
    if jobs and jobs[0] != best:
        columns["employment"] = patterns[jobs[0]]
    remedies.insert(0, {"columns": columns})
    several = f"{key} has several columns ({examples(patterns.values())})"
    if jobs:
        problem = Problem(
            "jobs_among_counts",
            label,
            f"each {several}, so jobs would count as plants.",
            fields={"key": key, "patterns": patterns},
        )
        raise Fixable(problem, remedies)
    finding = f"Each {several}, and all count as plants."
    problem = Problem("several_measures", label, finding, fields={"key": key, "patterns": patterns})
    log.warn_with_advice(problem, remedies)


def _tags_of(names: list[str]) -> dict[str, str]:
    """The words that each head, or each end, one same set of names, with a pattern for each."""
    for form, place in zip(_TAGGED, ("{tag}{gap}*", "*{gap}{tag}"), strict=True):
        families: dict[tuple[str, str], set[str]] = {}
        for found in filter(None, (re.fullmatch(form, name) for name in names)):
            family = found["tag"], place.format(**found.groupdict())
            families.setdefault(family, set()).add(found["stem"])
        largest = max(families.values(), key=len, default=set())
        alike = {tag: pattern for (tag, pattern), stems in families.items() if stems == largest}
        worded = all(year_in(tag) or not tag.isdigit() for tag in alike)
        if len(alike) > 1 and len(largest) > 1 and worded and any(map(_is_measure, alike)):
            return alike
    return {}


def _is_measure(tag: str) -> bool:
    return suggests(tag, "employment") or suggests(tag, "plants") or bool(year_in(tag))


def _regex(pattern: str) -> str:
    return ".*".join(map(re.escape, pattern.split("*")))
