"""The headlines on localization: what changed, and how much the industries cluster."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.exhibits.changes import MainChange, cautions
from agglom.analyses.localization.exhibits.rankings import ranked, ranked_pairs
from agglom.analyses.localization.settings import Localization
from agglom.curves.precision import is_imprecise
from agglom.curves.scales import Scales
from agglom.report.names import cuttable
from agglom.report.view import View
from agglom.report.wording import interval, km, level, percent, signed_percent, times

_NEARLY_ALL = 0.8


def headlines(view: View[Localization]) -> dict[str, str]:
    sentences = {}
    change = MainChange.of(view)
    if change and change.overall is not None:
        sentences["change"] = _change(view, change, change.overall)
        if view.over_time and change.overall["p_value"] <= view.settings.alpha:
            sentences["shares"] = _shares(view, change, change.overall)
    if view.leading:
        sentences["leader"] = _leader(view.leading)
        sentences["pair"] = _pair(view.leading)
        sentences["typical"] = _typical(view.leading)
    return sentences


def how_tested(view: View[Localization]) -> str:
    settings = view.settings
    units = view.names.units
    sites = f"its sector's {units}" if settings.sector_digits else f"all {units}"
    text = (
        f"An industry is named only if it stands out from {settings.draws:,} random draws of "
        f"{sites}, with false discoveries held to {level(settings.alpha)}."
    )
    change = MainChange.of(view)
    if not change:
        return text
    if change.averaged > 1:
        text += (
            f" The change is the mean of the {change.averaged:,} industries that are large "
            "enough throughout."
        )
    steady = f"The measure does not move with the number of {units}."
    return f"{text} {cautions(change, view.names) or steady}"


def _change(view: View[Localization], change: MainChange, row: pd.Series) -> str:
    names = view.names
    first = cuttable(change.first)
    second = cuttable(change.second)
    who = cuttable(names.spoken(row["industry"]) if row["industry"] else _averaged(change))
    within = f"within {km(change.distance)} km"
    signed_ends = interval(row["low"], row["high"], signed_percent)
    if row["p_value"] > view.settings.alpha:
        estimate = signed_percent(row["factor"])
        if view.over_time:
            return names.headline(
                f"from {first} to {second}, the clustering of {who} {within} showed no clear "
                f"change: {estimate} ({signed_ends})."
            )
        return names.headline(
            f"the clustering of {who} {within} does not clearly differ: {estimate} in {second} "
            f"against {first} ({signed_ends})."
        )

    direction = "more" if row["factor"] > 1 else "less"
    amount = f"{abs(row['factor'] - 1):,.0%} {direction} clustered {within}"
    if row["low"] < 1 < row["high"]:  # At a level above 5%.
        ends = signed_ends
    else:
        smaller, larger = sorted([abs(row["low"] - 1), abs(row["high"] - 1)])
        ends = interval(smaller, larger, "{:,.0%}".format)
    reference = "their sectors" if view.settings.sector_digits else f"all {names.units}"
    if view.over_time:
        return names.headline(
            f"from {first} to {second}, {who} became {amount}, relative to {reference} ({ends})."
        )
    verb = "is" if row["industry"] else "are"
    return names.headline(
        f"{who} {verb} {amount} in {second} than in {first}, relative to {reference} ({ends})."
    )


def _averaged(change: MainChange) -> str:
    if change.averaged >= _NEARLY_ALL * change.measured:
        return "industries"
    return f"the {change.averaged:,} industries measured throughout"


def _shares(view: View[Localization], change: MainChange, row: pd.Series) -> str:
    """A ratio also rises when all plants spread out, so its two shares stand beside it."""
    of_industries = np.log(row["share_to"] / row["share_from"])
    of_all = np.log(row["null_share_to"] / row["null_share_from"])
    pairs = f"pairs within {km(change.distance)} km"
    overall = "in sectors" if view.settings.sector_digits else "overall"
    inside = "in it" if row["industry"] else "within industries"
    figures = (
        f"from {percent(row['null_share_from'])} to {percent(row['null_share_to'])} {overall}, and "
        f"from {percent(row['share_from'])} to {percent(row['share_to'])} {inside}."
    )
    all_moved_further = of_all * of_industries > 0 and abs(of_all) > abs(of_industries)
    if not all_moved_further:
        return f"The share of {pairs} went {figures}"
    units = cuttable(view.names.units)
    if of_all < 0:
        cause = f"all {units} spread out: {pairs} fell"
    else:
        cause = f"all {units} drew together: {pairs} rose"
    return view.names.headline(f"that is because {cause} {figures}")


def _leader(view: View[Localization]) -> str:
    ranking = ranked(view)
    # The only industry of a study is not singled out, so it needs no test to be named.
    is_only_one = (len(ranking) == 1) & (ranking["caution"] == "")
    leaders = ranking[ranking["may_lead"] | is_only_one]
    if leaders.empty:
        return ""
    top = leaders.iloc[0]
    near = _ratios_at_focus(view).reindex([top["industry"]]).iloc[0]
    if is_imprecise(near["low"], near["high"]) or (top["may_lead"] and near["low"] <= 1):
        likely = f"on average {times(top['mean_ratio'])} times as likely to be neighbours"
        ends = interval(top["mean_ratio_low"], top["mean_ratio_high"])
    else:
        likely = _as_likely(view, near["ratio"])
        ends = interval(near["low"], near["high"])
    industry = cuttable(view.names.spoken(top["industry"]))
    return view.headline_on_stratum(
        f"{_two(view)} in {industry} are {likely} as {_any_two(view)} ({ends})."
    )


def _typical(view: View[Localization]) -> str:
    rows = _ratios_at_focus(view)
    median = rows["ratio"].median()
    if len(rows) < 3 or median == 0 or np.mean(is_imprecise(rows["low"], rows["high"])) > 0.5:
        return ""
    return view.headline_on_stratum(
        f"{_two(view)} in a typical industry (the median of {len(rows):,}) are "
        f"{_as_likely(view, median)} as {_any_two(view)}."
    )


def _pair(view: View[Localization]) -> str:
    if "pairs" not in view:
        return ""
    pairs = ranked_pairs(view)
    if not pairs["may_lead"].any():
        return ""
    top = pairs.iloc[0]
    first = cuttable(view.names.spoken(top["industry"]))
    second = cuttable(view.names.spoken(top["other"]))
    return view.headline_on_stratum(
        f"{first} and {second} are {times(top['neighbour_ratio'])} times as common within "
        f"{km(Scales.of(view).focus)} km of each other as overall, in the weaker direction."
    )


def _ratios_at_focus(view: View[Localization]) -> pd.DataFrame:
    ratios = view["ratios"].dropna(subset="ratio")
    return ratios[ratios["distance"] == Scales.of(view).focus].set_index("industry")


def _as_likely(view: View[Localization], ratio: float) -> str:
    return f"{times(ratio)} times as likely to lie within {km(Scales.of(view).focus)} km"


def _two(view: View[Localization]) -> str:
    return cuttable("two workers" if view.settings.weighted else f"two {view.names.units}")


def _any_two(view: View[Localization]) -> str:
    return "any two in the sector" if view.settings.sector_digits else "any two"
