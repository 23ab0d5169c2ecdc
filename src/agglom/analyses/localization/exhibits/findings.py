"""The sentences on localization in one stratum."""

from dataclasses import replace

import pandas as pd

from agglom.analyses.localization.exhibits.rankings import KEYS, ranked, ranked_pairs
from agglom.analyses.localization.settings import Localization
from agglom.core.phrases import counted
from agglom.curves.departures import departures
from agglom.curves.scales import Scales
from agglom.report.curves.findings import Subjects, curve_findings
from agglom.report.curves.ranking import ranking_finding
from agglom.report.names import Names
from agglom.report.view import View
from agglom.report.wording import km, level, p_is, some, times

_CURVES = {"summary": "curves", "groups": "group_curves"}


def findings(view: View[Localization]) -> list[str]:
    found = _of_units(view, "summary")
    if "groups" in view:
        found += _of_units(view, "groups")
    if "pairs" in view:
        found += _of_pairs(view)
    return list(dict.fromkeys(found))


def _of_units(view: View[Localization], kind: str) -> list[str]:
    """The findings on the industries of `summary`, or on the `groups`."""
    settings = view.settings
    subjects = _subjects(kind, settings, view.names)
    ranking = ranked(view, kind)
    labels = [subjects.label(*unit) for unit in ranking[subjects.keys].to_numpy()]
    end = Scales.of(view).range
    found = [ranking_finding(ranking, pd.Series(labels, ranking.index), subjects.plural, end)]

    rows = departures(view[kind], view[_CURVES[kind]], subjects.keys)
    leader = ranking[ranking["may_lead"]].head(1)
    densities = rows[~rows["of_neighbours"]]
    neighbour_shares = rows[rows["of_neighbours"]]
    if len(densities) or rows.empty:
        found += curve_findings(densities, subjects, settings, leader)
    if len(neighbour_shares):
        reworded = _of_neighbours(subjects, settings, view.names)
        found += curve_findings(neighbour_shares, reworded, settings, leader)
    if settings.weighted:
        found.append(_weighted_caution(ranking, subjects, view.names))
    return found


def _subjects(kind: str, settings: Localization, names: Names) -> Subjects:
    pairs = "pairs of workers" if settings.weighted else f"pairs of {names.units}"
    sites = f"its sector's {names.units}" if settings.sector_digits else f"all {names.units}"
    of_industries = Subjects(
        keys=KEYS["summary"],
        noun="industry",
        plural="industries",
        more=f"more {pairs}",
        fewer=f"fewer {pairs}",
        against=f"in random draws from the sites of {sites}",
        label=lambda code: f"industry {names.label(code)}",
    )
    if kind == "summary":
        return of_industries
    return replace(
        of_industries,
        keys=KEYS["groups"],
        noun="group",
        plural="groups",
        against="in random draws from the sites of the group's own industry",
        label=lambda code, group: f"the group '{group}' in {names.label(code)}",
    )


def _of_neighbours(subjects: Subjects, settings: Localization, names: Names) -> Subjects:
    """M and m are shares of neighbours."""
    whose = "workers" if settings.weighted else names.units
    share = f"share of its own {whose} among their neighbours"
    return replace(subjects, more=f"a larger {share}", fewer=f"a smaller {share}")


def _weighted_caution(ranking: pd.DataFrame, subjects: Subjects, names: Names) -> str:
    near_one = (ranking["mean_ratio_low"] <= 1) & (ranking["mean_ratio_high"] >= 1)
    count = int((ranking["localized"].fillna(False) & near_one).sum())
    if not count:
        return ""
    return (
        f"{counted(count, subjects.noun, subjects.plural)} "
        f"{'is' if count == 1 else 'are'} localized "
        f"although the interval of the mean ratio holds 1. The weighted test moves {names.units} "
        f"with their sizes, so it also rejects where large {names.units} of all industries gather."
    )


def _of_pairs(view: View[Localization]) -> list[str]:
    names = view.names
    alpha = view.settings.alpha
    focus = Scales.of(view).focus
    rows = ranked_pairs(view)
    if rows.empty:
        return ["No pair of industries could be tested. The rows' notes say why."]
    found = int((rows["p_shift"] <= alpha).sum())
    leaders = rows[rows["may_lead"]]
    count = (
        f"Of {counted(len(rows), 'pair')} of industries tested, {some(found, 'is', 'are')} "
        f"co-localized within {km(focus)} km at the {level(alpha)} level, meaning that each is "
        "more common near the other than when either is shifted across the map with its clusters "
        "intact."
    )
    if found and len(rows) > 1:
        remain = some(int((rows["q_shift"] <= alpha).sum()), "remains", "remain")
        count += f" With the false discovery rate held to about {level(alpha)}, {remain}."
    if leaders.empty:
        return [count]
    top = leaders.iloc[0]
    among = f", the most among the {len(leaders):,} that remain" if len(leaders) > 1 else ""
    return [
        f"Within {km(focus)} km of each other, the industries {names.label(top['industry'])} and "
        f"{names.label(top['other'])} are each at least {times(top['neighbour_ratio'])} times as "
        f"common as near any {names.unit} ({p_is(top['p_shift'])}){among}. Two industries that "
        "both favour cities are co-localized too.",
        count,
    ]
