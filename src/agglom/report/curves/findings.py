"""The sentences on curves and their bands. Each stays true if it is quoted alone."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from agglom.core.phrases import counted, listed
from agglom.core.results import grouped
from agglom.curves.departures import estimators_in
from agglom.curves.settings import DensityTest
from agglom.report.wording import (
    after_many_tests,
    capitalised,
    km,
    level,
    p_is,
    some,
    too_few_draws,
)

TITLES = {"L": "the L-density", "K": "the K-density", "M": "M", "m": "m"}
_SHORT_RANGE = 0.1
"""Of the tested range."""


@dataclass(frozen=True)
class Subjects:
    """How the findings speak of one kind of unit."""

    keys: list[str]
    noun: str
    plural: str
    more: str
    fewer: str
    """What a curve above and below its band shows, such as 'more pairs of plants'."""
    against: str
    label: Callable[..., str]
    verdict: str = "localized"


def cannot_reject(settings: DensityTest) -> str:
    """A sentence if the draws are too few for any test to reject, and otherwise ""."""
    if settings.band == "duranton_overman":
        return ""
    return too_few_draws(settings.draws, settings.alpha)


def curve_findings(
    rows: pd.DataFrame, subjects: Subjects, settings: DensityTest, leader: pd.DataFrame
) -> list[str]:
    """From the rows that `departures` gives: those of the densities, or those of M and m.

    `leader` has the keys of the unit that leads by its mean ratio, if any does.
    """
    rows = rows[~rows["fixed"]]
    if rows.empty:
        return [
            f"No {subjects.noun} could be tested. The rows' notes or the data warnings say why."
        ]
    if few := cannot_reject(settings):
        return [few]
    sentences = [
        _count(rows, subjects, settings),
        _reach(rows, subjects, settings.alpha, leader),
        _spread_first(rows, subjects, settings.alpha),
        _dispersed(rows, subjects),
        _oversmoothed(rows, subjects, settings.alpha),
    ]
    return [sentence for sentence in sentences if sentence]


def _count(rows: pd.DataFrame, subjects: Subjects, settings: DensityTest) -> str:
    by = grouped(rows, "estimator")
    names = estimators_in(rows)
    found = {name: int(by[name]["localized"].sum()) for name in names}
    counts = [f"{some(found[names[0]], 'is', 'are')} {subjects.verdict} by {TITLES[names[0]]}"]
    counts += [f"{some(found[name])} by {TITLES[name]}" for name in names[1:]]
    ends = rows["max_distance"]
    reach = f"up to {km(ends.max())} km" if ends.nunique() == 1 else "in its tested range"
    if "M" not in names:
        where = "at"
    elif len(names) == 1:
        where = "within"  # M is cumulative.
    else:
        where = "at or within"
    text = (
        f"Of {counted(len(by[names[0]]), subjects.noun, subjects.plural)} tested, "
        f"{listed(counts)}, "
        f"where {subjects.verdict} means {subjects.more} {where} some distance {reach} than "
        f"{subjects.against}"
    )
    if settings.band == "duranton_overman":
        return f"{text}, by Duranton and Overman's band, which rejects more often than its level."
    first = by[names[0]]
    left = after_many_tests(
        first["p_value"], first["q_value"], settings.alpha, settings.draws, TITLES[names[0]]
    )
    return f"{text}, at the {level(settings.alpha)} level.{left}"


def _reach(rows: pd.DataFrame, subjects: Subjects, alpha: float, leader: pd.DataFrame) -> str:
    """A sentence on how far the leader's excess reaches.

    Smoothing widens the excess, so the curve with the narrowest bandwidth is used.
    """
    its_rows = rows[rows["q_value"] <= alpha].merge(leader[subjects.keys])
    upwards = its_rows[(its_rows["first_departure"] == "above") & (its_rows["side"] == "above")]
    if upwards.empty:
        return ""
    row = upwards.sort_values(["oversmoothed", "bandwidth"], kind="stable").iloc[0]
    again = ""
    if km(row["furthest"]) != km(row["end"]):
        again = f", and again at some distances as far as {km(row['furthest'])} km"
    return capitalised(
        f"{subjects.label(*row[subjects.keys])} has {subjects.more} than chance "
        f"gives {_stretch(row)}"
        f"{again}, by {TITLES[row['estimator']]} ({p_is(row['p_value'])})."
    )


def _spread_first(rows: pd.DataFrame, subjects: Subjects, alpha: float) -> str:
    """A sentence on the localized units whose curves first fall below the band, if any do."""
    localized = rows[rows["localized"] & (rows["side"] == "below")]
    if localized.empty:
        return ""
    units = len(localized[subjects.keys].drop_duplicates())
    by_any = " or ".join(TITLES[name] for name in estimators_in(rows))
    count = (
        f"Of those {subjects.verdict} by {by_any}, {some(units, 'has', 'have')} "
        f"{subjects.fewer} than "
        "chance gives at shorter distances than the excess."
    )
    significant = localized[localized["q_value"] <= alpha]
    if significant.empty:
        return count
    most_trusted = significant[significant["estimator"] == estimators_in(significant)[0]]
    best = most_trusted.nlargest(1, "gamma")
    curves = rows.merge(best[subjects.keys])
    row = curves[curves["estimator"] == curves["decides"]].iloc[0]
    label = subjects.label(*row[subjects.keys])
    if row["start"] <= _SHORT_RANGE * row["max_distance"]:
        text = f"{label} is spread out at short range, with"
    else:
        text = f"{label} has"
    text += f" {subjects.fewer} than chance gives {_stretch(row)} by {TITLES[row['estimator']]}; "
    if not row["localized"]:
        row = best.iloc[0]
        text += f"by {TITLES[row['estimator']]}, "
    text += f"its first excess is at {km(row['first_distance'])} km."
    return capitalised(text) if units == 1 else f"{count} For example, {text}"


def _dispersed(rows: pd.DataFrame, subjects: Subjects) -> str:
    """A sentence on the units that all estimators find dispersed.

    With a bandwidth fitted to the data, L alone says so too often.
    """
    is_dispersed = rows.assign(low=rows["psi"] > 0).groupby(subjects.keys)["low"].all()
    count = int(is_dispersed.sum())
    if not count:
        return ""
    return (
        f"{counted(count, subjects.noun, subjects.plural)} "
        f"{'is' if count == 1 else 'are'} dispersed by "
        f"{listed([TITLES[name] for name in estimators_in(rows)])}, with {subjects.fewer} than "
        "chance gives at some distance and an excess at none."
    )


def _oversmoothed(rows: pd.DataFrame, subjects: Subjects, alpha: float) -> str:
    oversmoothed = rows[rows["oversmoothed"]]
    if oversmoothed.empty:
        return ""
    which = counted(len(oversmoothed), subjects.noun, subjects.plural)
    significant = oversmoothed[oversmoothed["q_value"] <= alpha]
    if len(significant):
        example = subjects.label(*significant.nlargest(1, "gamma").iloc[0][subjects.keys])
        which = f"{which}, such as {example}" if len(oversmoothed) > 1 else example
    return (
        f"For {which}, the L bandwidth exceeds the tested range, so that curve tells nothing of "
        "short distances."
    )


def _stretch(row: pd.Series) -> str:
    """The distances of a curve's first departure from its band, in words."""
    start = km(row["start"])
    end = km(row["end"])
    where = "within" if row["estimator"] == "M" else "at"
    if start == end:
        return f"{where} {end} km"
    if row["start"]:
        return f"{where} distances from {start} to {end} km"
    return f"{where} distances up to {end} km"
