"""The headlines on localization: what changed, and how much the industries cluster."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.exhibits.changes import MainChange, cautions
from agglom.analyses.localization.exhibits.rankings import ranked, ranked_pairs
from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables, unstacked
from agglom.curves.precision import is_vague
from agglom.curves.scales import Scales
from agglom.regional.strata import Strata
from agglom.report.names import MOST_HEADLINES, Names
from agglom.report.wording import interval, km, level, percent, signed_percent, times

_NEARLY_ALL = 0.8


def headlines_of(results: Tables, settings: Localization, names: Names) -> list[str]:
    strata = Strata.of(results)
    sentences = []
    change = MainChange.of(results)
    if change and change.overall is not None:
        sentences.append(_change(change, change.overall, settings, names))
        if change.over_time and change.overall["p_value"] <= settings.alpha:
            sentences.append(_shares(change, change.overall, settings, names))
    if tables := unstacked(results).get(strata.leading):
        levels = _Levels(tables, strata, settings, names)
        sentences += [levels.leader(), levels.pair(), levels.typical()]
    return [sentence for sentence in sentences if sentence][:MOST_HEADLINES]


def how_tested(results: Tables, settings: Localization, names: Names) -> str:
    sites = f"its sector's {names.units}" if settings.sector_digits else f"all {names.units}"
    text = (
        f"An industry is named only if it stands out from {settings.draws:,} random draws of "
        f"{sites}, with false discoveries held to {level(settings.alpha)}."
    )
    if change := MainChange.of(results):
        if change.averaged > 1:
            text += (
                f" The change is the mean of the {change.averaged:,} industries that are large "
                "enough throughout."
            )
        steady = f"The measure does not move with the number of {names.units}."
        text += f" {cautions(change, names) or steady}"
    return text


def _change(change: MainChange, row: pd.Series, settings: Localization, names: Names) -> str:
    reference = "their sectors" if settings.sector_digits else f"all {names.units}"
    within = f"within {km(change.distance)} km"
    subject = names.spoken(row["industry"]) if row["industry"] else _averaged(change)
    if row["p_value"] > settings.alpha:
        estimate = signed_percent(row["factor"])
        ends = interval(row["low"], row["high"], signed_percent)
        if change.over_time:
            return names.headline(
                lambda first, second, who: (
                    f"from {first} to {second}, the clustering of {who} {within} showed no clear "
                    f"change: {estimate} ({ends})."
                ),
                *(change.first, change.second, subject),
            )
        return names.headline(
            lambda first, second, who: (
                f"the clustering of {who} {within} does not clearly differ: {estimate} in {second} "
                f"against {first} ({ends})."
            ),
            *(change.first, change.second, subject),
        )
    size, *ends_in_order = np.abs(row[["factor", "low", "high"]].to_numpy(float) - 1)
    amount = f"{size:,.0%} {'more' if row['factor'] > 1 else 'less'} clustered {within}"
    ends = interval(min(ends_in_order), max(ends_in_order), "{:,.0%}".format)
    if row["low"] < 1 < row["high"]:  # At a level above 5%.
        ends = interval(row["low"], row["high"], signed_percent)
    if change.over_time:
        return names.headline(
            lambda first, second, who: (
                f"from {first} to {second}, {who} became {amount}, relative to {reference} "
                f"({ends})."
            ),
            *(change.first, change.second, subject),
        )
    verb = "is" if row["industry"] else "are"
    return names.headline(
        lambda first, second, who: (
            f"{who} {verb} {amount} in {second} than in {first}, relative to {reference} ({ends})."
        ),
        *(change.first, change.second, subject),
    )


def _averaged(change: MainChange) -> str:
    if change.averaged >= _NEARLY_ALL * change.measured:
        return "industries"
    return f"the {change.averaged:,} industries measured throughout"


def _shares(change: MainChange, row: pd.Series, settings: Localization, names: Names) -> str:
    """A ratio also rises when all plants spread out, so its two shares stand beside it."""
    of_industries = np.log(row["share_to"] / row["share_from"])
    of_all = np.log(row["null_share_to"] / row["null_share_from"])
    pairs = f"pairs within {km(change.distance)} km"
    overall = "in sectors" if settings.sector_digits else "overall"
    inside = "in it" if row["industry"] else "within industries"
    figures = (
        f"from {percent(row['null_share_from'])} to {percent(row['null_share_to'])} {overall}, and "
        f"from {percent(row['share_from'])} to {percent(row['share_to'])} {inside}."
    )
    if of_all * of_industries > 0 and abs(of_all) > abs(of_industries):
        cause, verb = ("spread out", "fell") if of_all < 0 else ("drew together", "rose")
        return names.headline(
            lambda units: f"that is because all {units} {cause}: {pairs} {verb} {figures}",
            names.units,
        )
    return f"The share of {pairs} went {figures}"


class _Levels:
    """The headlines on one stratum."""

    def __init__(
        self, tables: Tables, strata: Strata, settings: Localization, names: Names
    ) -> None:
        self._tables = tables
        self._strata = strata
        self._settings = settings
        self._names = names
        self._scales = Scales.of(tables)
        self._ranking = ranked(tables, settings.alpha)
        ratios = tables["ratios"].dropna(subset="ratio")
        self._at_focus = ratios[ratios["distance"] == self._scales.focus].set_index("industry")
        self._two = "two workers" if settings.weighted else f"two {names.units}"
        self._any_two = "any two in the sector" if settings.sector_digits else "any two"

    def leader(self) -> str:
        """The only industry of a study is not singled out, so it needs no test to be named."""
        ranking = self._ranking
        leaders = ranking[ranking["may_lead"] | ((len(ranking) == 1) & (ranking["caution"] == ""))]
        if leaders.empty:
            return ""
        top = leaders.iloc[0]
        near = self._at_focus.reindex([top["industry"]]).iloc[0]
        if is_vague(near["low"], near["high"]) or (top["may_lead"] and near["low"] <= 1):
            estimate = top["mean_ratio"], top["mean_ratio_low"], top["mean_ratio_high"]
            likely = f"are on average {times(estimate[0])} times as likely to be neighbours"
        else:
            estimate = near["ratio"], near["low"], near["high"]
            likely = f"are {self._as_likely(estimate[0])}"
        claim = f"{likely} as {self._any_two} ({interval(*estimate[1:])})."
        return self._names.headline(
            lambda where, two, name: self._strata.said_of(where, f"{two} in {name} {claim}"),
            *(self._strata.leading, self._two, self._names.spoken(top["industry"])),
        )

    def typical(self) -> str:
        ratios = self._at_focus["ratio"]
        vague = is_vague(self._at_focus["low"], self._at_focus["high"])
        if len(ratios) < 3 or ratios.median() == 0 or np.mean(vague) > 0.5:
            return ""
        subject = f"in a typical industry (the median of {len(ratios):,})"
        claim = f"are {self._as_likely(ratios.median())} as {self._any_two}."
        return self._names.headline(
            lambda where, two: self._strata.said_of(where, f"{two} {subject} {claim}"),
            *(self._strata.leading, self._two),
        )

    def pair(self) -> str:
        if "pairs" not in self._tables:
            return ""
        pairs = ranked_pairs(self._tables, self._settings.alpha)
        if not pairs["may_lead"].any():
            return ""
        top = pairs.iloc[0]
        names = self._names
        claim = (
            f"are {times(top['neighbour_ratio'])} times as common within "
            f"{km(self._scales.focus)} km of each other as overall, in the weaker direction."
        )
        return names.headline(
            lambda where, first, second: self._strata.said_of(
                where, f"{first} and {second} {claim}"
            ),
            *(self._strata.leading, names.spoken(top["industry"]), names.spoken(top["other"])),
        )

    def _as_likely(self, ratio: float) -> str:
        return f"{times(ratio)} times as likely to lie within {km(self._scales.focus)} km"
