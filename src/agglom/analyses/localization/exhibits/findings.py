"""The sentences on localization in one stratum."""

from dataclasses import replace

import pandas as pd

from agglom.analyses.localization.exhibits.rankings import KEYS, ranked, ranked_pairs
from agglom.analyses.localization.settings import Localization
from agglom.core.phrases import counted
from agglom.core.results import Tables
from agglom.curves.departures import departures
from agglom.curves.scales import Scales
from agglom.report.curves.findings import Subjects, curve_findings
from agglom.report.curves.ranking import ranking_finding
from agglom.report.names import Names
from agglom.report.wording import km, level, p_is, some, times

_CURVES = {"summary": "curves", "groups": "group_curves"}


def findings_of(tables: Tables, settings: Localization, names: Names) -> list[str]:
    scales = Scales.of(tables)
    found = []
    for kind in (kind for kind in KEYS if kind in tables):
        subjects = _voice(kind, settings, names)
        ranking = ranked(tables, settings.alpha, kind)
        labels = pd.Series(
            [subjects.label(*unit) for unit in ranking[subjects.keys].to_numpy()], ranking.index
        )
        found.append(ranking_finding(ranking, labels, subjects.plural, scales.range))
        rows = departures(tables[kind], tables[_CURVES[kind]], subjects.keys)
        leader = ranking[ranking["may_lead"]].head(1)
        for of_neighbours in sorted(set(rows["of_neighbours"])) or [False]:
            spoken = _of_neighbours(subjects, settings, names) if of_neighbours else subjects
            like_curves = rows[rows["of_neighbours"] == of_neighbours]
            found += curve_findings(like_curves, spoken, settings, leader)
        if settings.weighted:
            found.append(_weighted_caution(ranking, subjects, names))
    if "pairs" in tables:
        found += _pair_findings(tables, scales.focus, settings.alpha, names)
    return list(dict.fromkeys(filter(None, found)))


def _voice(kind: str, settings: Localization, names: Names) -> Subjects:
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


def _pair_findings(tables: Tables, focus: float, alpha: float, names: Names) -> list[str]:
    rows = ranked_pairs(tables, alpha)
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
