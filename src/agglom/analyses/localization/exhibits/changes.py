"""The sentences on what differs between strata."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from agglom.analyses.localization.settings import Localization
from agglom.core.normal import Z
from agglom.core.phrases import examples, listed
from agglom.core.results import STRATUM
from agglom.curves.precision import is_imprecise
from agglom.curves.scales import Scales
from agglom.regional.comparing import ALL
from agglom.report.names import Names
from agglom.report.view import View
from agglom.report.wording import (
    industries,
    interval,
    km,
    level,
    percent,
    signed_percent,
    some,
    times,
)

_CAUSES = ("exit", "growth", "moves", "entry")


@dataclass(frozen=True)
class MainChange:
    """The comparison that the report leads with, at one distance."""

    first: str
    second: str
    over_time: bool
    distance: float
    rows: pd.DataFrame
    """Of the industries that could be tested. A `resized` one changed greatly in its plants,
    an `imprecise` one has too few to say how much it clusters, and a `crowded` one has many at one
    address."""
    overall: pd.Series | None
    """The row of all industries, or that of the only one."""
    averaged: int
    """The industries in `overall`: those that are large enough in every stratum."""
    measured: int
    """Those that are large enough in either of these two."""

    @classmethod
    def of(cls, view: View[Localization], distance: float | None = None) -> Self | None:
        """None if there is nothing to compare. By default, `distance` is the focus distance."""
        if "changes" not in view:
            return None
        distance = distance or Scales.of(view).focus
        first, second = view.strata.main_comparison()
        changes = view.main_comparison("changes", tested_by="se")
        changes = changes[changes["distance"] == distance]
        of_all = changes[changes["industry"] == ALL]
        rows = changes[changes["industry"] != ALL]
        averaged = int(view["overall"]["industries"].max()) if len(of_all) else 0
        if averaged == 1:
            # One among several was not chosen beforehand, so it cannot stand for all.
            of_all = rows if len(rows) == 1 else rows.iloc[:0]

        ratios = view["ratios"]
        compared = ratios[ratios[STRATUM].isin([first, second]) & (ratios["distance"] == distance)]
        imprecise = compared.loc[is_imprecise(compared["low"], compared["high"]), "industry"]
        crowded = compared.loc[compared["one_address"], "industry"]
        codes = rows["industry"]
        return cls(
            first=first,
            second=second,
            over_time=view.over_time,
            distance=distance,
            rows=rows.assign(imprecise=codes.isin(imprecise), crowded=codes.isin(crowded)),
            overall=of_all.iloc[0] if len(of_all) else None,
            averaged=averaged,
            measured=compared.dropna(subset="ratio")["industry"].nunique(),
        )

    @property
    def span(self) -> str:
        if self.over_time:
            return f"from {self.first} to {self.second}"
        return f"in {self.second} against {self.first}"


def comparisons(view: View[Localization]) -> list[str]:
    change = MainChange.of(view)
    if not change:
        return []
    if change.rows.empty:
        return [
            f"No industry's ratio within {km(change.distance)} km could be compared {change.span}. "
            "The notes of changes.csv say why."
        ]
    alpha = view.settings.alpha
    return [
        _count(change, alpha),
        _largest(change, alpha, view.names, rises=True),
        _largest(change, alpha, view.names, rises=False),
        _trend(view, change),
        cautions(change, view.names),
        _unmatched(change, view.names),
    ]


def _count(change: MainChange, alpha: float) -> str:
    significant = change.rows[change.rows["q_value"] <= alpha]
    higher = int((significant["factor"] > 1).sum())
    lower = int((significant["factor"] < 1).sum())
    up = "rose" if change.over_time else "is higher"
    down = "fell" if change.over_time else "lower"
    return (
        f"Of {industries(len(change.rows))} compared {change.span}, the ratio of close pairs "
        f"within {km(change.distance)} km {up} in {some(higher)} and {down} in {some(lower)}, with "
        f"the false discovery rate held to {level(alpha)}."
    )


def _largest(change: MainChange, alpha: float, names: Names, rises: bool) -> str:
    rows = change.rows[(change.rows["q_value"] <= alpha) & ~change.rows["resized"]]
    rows = rows[~rows["imprecise"] & ~rows["crowded"] & ((rows["factor"] > 1) == rises)]
    if rows.empty:
        return ""
    # By the cautious end of the interval, or the smallest industry would always lead.
    top = rows.sort_values("low" if rises else "high", ascending=not rises).iloc[0]
    text = (
        f"In industry {names.label(top['industry'])}, the ratio within {km(change.distance)} km "
        f"is {times(top['ratio_from'])} in {change.first} and {times(top['ratio_to'])} in "
        f"{change.second}: {signed_percent(top['factor'])} "
        f"({interval(top['low'], top['high'], signed_percent)}). Its share of pairs that close is "
        f"{percent(top['share_from'])} and {percent(top['share_to'])}, against "
        f"{percent(top['null_share_from'])} and {percent(top['null_share_to'])} in the reference."
    )
    if pd.isna(top["exit"]):
        return text
    parts = [f"{signed_percent(np.exp(top[name]))} from {name}" for name in _CAUSES if top[name]]
    parts.append(f"{signed_percent(np.exp(top['reference']))} from the reference")
    return f"{text} The change compounds {listed(parts)}."


def _trend(view: View[Localization], change: MainChange) -> str:
    if "trends" not in view or change.overall is None or not view.strata.years:
        return ""
    trends = view["trends"].dropna(subset="se")
    code = change.overall["industry"]
    rows = trends[(trends["industry"] == code) & (trends["distance"] == change.distance)]
    if rows.empty:
        return ""
    slope = rows["slope"].iloc[0]
    margin = Z * rows["se"].iloc[0]
    if code == ALL:
        whose = f"{industries(change.averaged)} together"
    else:
        whose = f"industry {view.names.label(code)}"
    return (
        f"Through all the periods, the ratio of {whose} within {km(change.distance)} km changed by "
        f"{_growth_rate(slope)} a year ({interval(slope - margin, slope + margin, _growth_rate)})."
    )


def _growth_rate(slope_of_logarithm: float) -> str:
    return f"{np.expm1(slope_of_logarithm):+z.2%}".replace("-", "−")


def cautions(change: MainChange, names: Names) -> str:
    """What may have moved the ratios, other than plants that opened, closed or moved."""
    sentences = []
    resized = change.rows.loc[change.rows["resized"], "industry"]
    if len(resized):
        sentences.append(
            f"The number of {names.units} changed fivefold or more in {industries(len(resized))} "
            f"({examples(resized)}), so what the data cover may have changed."
        )
    crowded = change.rows.loc[change.rows["crowded"], "industry"]
    if len(crowded):
        sentences.append(
            f"The comparison includes {industries(len(crowded))} ({examples(crowded)}) with over a "
            f"quarter of the {names.units} on one site, which may be a registered address."
        )
    return " ".join(sentences)


def _unmatched(change: MainChange, names: Names) -> str:
    if not change.rows["unmatched"].any():
        return ""
    return (
        f"{names.heading} cannot be followed between the periods, so the tests of change are "
        "conservative."
    )
