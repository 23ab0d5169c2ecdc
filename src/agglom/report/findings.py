"""The sentences on curves and their bands. Each stays true if it is quoted alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from agglom.core.errors import counted, listed
from agglom.core.results import grouped
from agglom.curves.densities import GRID_POINTS, RATIOS
from agglom.curves.settings import DensityTest
from agglom.report.wording import after_many_tests, km, level, p_is, some, too_few_draws

TITLES = {"L": "the L-density", "K": "the K-density", "M": "M", "m": "m"}
"""The estimators, in the order in which findings rely on them."""
_SHORT_RANGE = 0.1
"""Of the tested range."""
_NO_WIDTH = 1e-5
"""Of a curve's peak."""


@dataclass(frozen=True)
class Voice:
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


def estimators_in(summary: pd.DataFrame) -> list[str]:
    return [name for name in TITLES if (summary["estimator"] == name).any()]


def blind_in(summary: pd.DataFrame) -> pd.Series:
    """Whether each row's curve is too smooth to show short distances."""
    return (summary["estimator"] == "L") & (summary["bandwidth"] > summary["max_distance"])


def departures(summary: pd.DataFrame, curves: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The tested rows, with the first stretch outside the band: from `start` to `end`.

    `furthest` is the last distance above the band.
    `side` is the unit's: that of the earliest departure of any of its like curves that can see
    short distances. One estimator's late excess then cannot hide another's early lack. `fixed`
    marks a curve that every draw repeats, as when the unit holds all the sites.
    """
    rows = summary.dropna(subset="gamma")
    side = np.sign(
        (curves["observed"] > curves["global_high"]).astype(int)
        - (curves["observed"] < curves["global_low"]).astype(int)
    )
    # The curves are stored in the order of their rows.
    width, height = curves["global_high"] - curves["global_low"], curves["observed"].abs()
    sides, grids, widths, heights = (
        v.fillna(0).to_numpy().reshape(len(rows), GRID_POINTS)
        for v in (side, curves["distance"], width, height)
    )
    first, each = np.argmax(sides != 0, axis=1), np.arange(len(rows))
    ended = (sides != sides[each, first][:, None]) & (np.arange(GRID_POINTS) > first[:, None])
    last = np.where(ended.any(axis=1), ended.argmax(axis=1), GRID_POINTS) - 1
    rows = rows.assign(start=grids[each, first], end=grids[each, last], blind=blind_in(rows))
    rows["furthest"] = np.where(sides > 0, grids, 0).max(axis=1)
    rows["fixed"] = (widths.max(axis=1) <= _NO_WIDTH * heights.max(axis=1)) & ~sides.any(axis=1)
    rows["ratio"], keys = rows["estimator"].isin(RATIOS), [*keys, "ratio"]
    trust = rows["estimator"].map({name: at for at, name in enumerate(TITLES)})
    leaving = rows.assign(trust=trust)[rows["first_departure"] != ""]
    earliest = leaving.sort_values(["blind", "start", "trust"]).drop_duplicates(keys)
    sided = earliest[keys].assign(side=earliest["first_departure"], decides=earliest["estimator"])
    return rows.merge(sided, how="left", on=keys)


def leading(rows: pd.DataFrame, estimator: str) -> pd.DataFrame:
    """The rows of `departures` that first leave the band upwards, the largest Γ first."""
    upwards = (rows["first_departure"] == "above") & (rows["side"] == "above")
    own = rows[upwards & (rows["estimator"] == estimator)]
    return own.sort_values("gamma", ascending=False, kind="stable")


def ranked_units(rows: pd.DataFrame, keys: list[str]) -> list[tuple[str, ...]]:
    """All tested units, the leading ones first."""
    names = estimators_in(rows)
    parts = [leading(rows, name) for name in names]
    parts.append(rows.sort_values("gamma", ascending=False, kind="stable"))
    return list(pd.concat(parts)[keys].drop_duplicates().itertuples(index=False, name=None))


def cannot_reject(settings: DensityTest) -> str:
    return too_few_draws(settings.draws, settings.alpha) * (settings.band != "duranton_overman")


def curve_findings(rows: pd.DataFrame, voice: Voice, settings: DensityTest) -> list[str]:
    """From the rows that `departures` gives: those of the densities, or those of the ratios."""
    if (rows := rows[~rows["fixed"]]).empty:
        return [f"No {voice.noun} could be tested. The rows' notes or the data warnings say why."]
    if few := cannot_reject(settings):
        return [few]
    sentences = [
        _count(rows, voice, settings),
        _leader(rows, voice),
        _spread_first(rows, voice),
        _dispersed(rows, voice),
        _blind(rows, voice),
    ]
    return [sentence for sentence in sentences if sentence]


def _count(rows: pd.DataFrame, voice: Voice, settings: DensityTest) -> str:
    by, names = grouped(rows, "estimator"), estimators_in(rows)
    found = {name: int(by[name]["localized"].sum()) for name in names}
    counts = [f"{some(found[names[0]], 'is', 'are')} {voice.verdict} by {TITLES[names[0]]}"]
    counts += [f"{some(found[name])} by {TITLES[name]}" for name in names[1:]]
    ends = rows["max_distance"]
    reach = f"up to {km(ends.max())} km" if ends.nunique() == 1 else "in its tested range"
    where = "at" if "M" not in names else "within" if len(names) == 1 else "at or within"
    text = (
        f"Of {counted(len(by[names[0]]), voice.noun, voice.plural)} tested, {listed(counts)}, "
        f"where {voice.verdict} means {voice.more} {where} some distance {reach} than "
        f"{voice.against}"
    )
    if settings.band == "duranton_overman":
        return f"{text}, by Duranton and Overman's band, which rejects more often than its level."
    left = after_many_tests(
        by[names[0]]["p_value"], settings.alpha, settings.draws, TITLES[names[0]]
    )
    return f"{text}, at the {level(settings.alpha)} level.{left}"


def _leader(rows: pd.DataFrame, voice: Voice) -> str:
    tops = [own.iloc[0] for name in estimators_in(rows) if len(own := leading(rows, name))]
    if not tops:
        return ""
    row = min(tops, key=lambda top: top["blind"])
    label, title = voice.label(*row[voice.keys]), TITLES[row["estimator"]]
    upwards = (rows["estimator"] == row["estimator"]) & (rows["first_departure"] == "above")
    start = (
        f"Among the {voice.plural} that first leave the band upwards, {label} has the largest "
        "excess"
        if upwards.sum() > 1
        else f"{label[0].upper()}{label[1:]} first leaves the band upwards"
    )
    again = f", and again at some distances as far as {km(row['furthest'])} km"
    return (
        f"{start} by {title} ({p_is(row['p_value'])}), with {voice.more} than chance gives "
        f"{_stretch(row)}{again * (km(row['furthest']) != km(row['end']))}."
    )


def _spread_first(rows: pd.DataFrame, voice: Voice) -> str:
    localized = rows[rows["localized"] & (rows["side"] == "below")]
    if localized.empty:
        return ""
    best = localized[localized["estimator"] == estimators_in(localized)[0]].nlargest(1, "gamma")
    own = rows.merge(best[voice.keys])
    row, units = (
        own[own["estimator"] == own["decides"]].iloc[0],
        len(localized[voice.keys].drop_duplicates()),
    )
    label, near = voice.label(*row[voice.keys]), row["start"] <= _SHORT_RANGE * row["max_distance"]
    first = row if row["localized"] else best.iloc[0]
    by_any = " or ".join(TITLES[name] for name in estimators_in(rows))
    start = f"Of those {voice.verdict} by {by_any}, {units:,} first fall below the band. " * (
        units > 1
    )
    text = f"{label} {'is spread out at short range, with' if near else 'has'}"
    return (
        (f"{start}For example, {text}" if start else text[0].upper() + text[1:])
        + f" {voice.fewer} than chance gives {_stretch(row)} by {TITLES[row['estimator']]}; "
        + f"by {TITLES[first['estimator']]}, " * (first is not row)
        + f"its first excess is at {km(first['first_distance'])} km."
    )


def _dispersed(rows: pd.DataFrame, voice: Voice) -> str:
    """All estimators must agree. With a bandwidth fitted to the data, L alone says so too often."""
    if not (count := int(rows.assign(low=rows["psi"] > 0).groupby(voice.keys)["low"].all().sum())):
        return ""
    return (
        f"{counted(count, voice.noun, voice.plural)} {'is' if count == 1 else 'are'} dispersed by "
        f"{listed([TITLES[name] for name in estimators_in(rows)])}, with {voice.fewer} than "
        "chance gives at some distance and an excess at none."
    )


def _blind(rows: pd.DataFrame, voice: Voice) -> str:
    if (blind := rows[rows["blind"]]).empty:
        return ""
    which = voice.label(*blind.nlargest(1, "gamma").iloc[0][voice.keys])
    if len(blind) > 1:
        which = f"{counted(len(blind), voice.noun, voice.plural)}, such as {which}"
    return (
        f"For {which}, the L bandwidth exceeds the tested range, so that curve tells nothing of "
        "short distances."
    )


def _stretch(row: pd.Series) -> str:
    start, end = km(row["start"]), km(row["end"])
    where = "within" if row["estimator"] == "M" else "at"
    if start == end:
        return f"{where} {end} km"
    return f"{where} distances {f'from {start}' if row['start'] else 'up'} to {end} km"
