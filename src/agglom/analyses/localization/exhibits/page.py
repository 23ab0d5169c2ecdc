"""What page.js shows of the localization tests."""

from typing import Any

import pandas as pd

from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.exhibits.rankings import KEYS, PAIR, ranked, ranked_pairs
from agglom.analyses.localization.results import PARTS_OF_CHANGE
from agglom.analyses.localization.settings import Localization
from agglom.core.results import STRATUM, Tables
from agglom.curves.departures import estimators_in
from agglom.curves.scales import Scales
from agglom.regional.strata import tables_by_stratum
from agglom.report.curves.ranking import MEAN_RATIO
from agglom.report.packing import packed_curves, packed_table, side_by_side
from agglom.report.view import View

_KEYS = [STRATUM, "industry"]
_VERDICT = ["gamma", "p_value", "q_value", "first_departure", "first_distance"]
_OF_GROUPS = [*KEYS["groups"], "n", *MEAN_RATIO, "caution", "p_value", "q_value", "note"]
_OF_PAIRS = [*PAIR, "neighbour_ratio", "p_shift", "q_shift", "chance", "note"]
_CHANGE = ["industry", "from", "to", "ratio_from", "ratio_to", "factor", "low", "high", "q_value"]
_SHARES = ["share_from", "share_to", "null_share_from", "null_share_to"]
_OF_CHANGES = [*_CHANGE, *_SHARES, *PARTS_OF_CHANGE, "note"]
_MOST_LISTED = 15_000
"""Rows of groups, and of pairs, on the whole page: about 1 MB each."""


def page(view: View[Localization]) -> dict[str, Any]:
    scales = Scales.of(view)
    rankings = tables_by_stratum(view.by_stratum, lambda _, part: _rankings(part))
    industries = side_by_side(view["summary"], _KEYS, _VERDICT)
    industries = industries.merge(rankings["industries"], how="left")
    ratios = view["ratios"].dropna(subset="ratio")
    data: dict[str, Any] = {
        "estimators": estimators_in(view["summary"]),
        "range": scales.range,
        "focus": scales.focus,
        "alpha": view.settings.alpha,
        "weighted": view.settings.weighted,
        "by_sector": bool(view.settings.sector_digits),
        "ratios": packed_table(ratios[[*_KEYS, "distance", "ratio", "low", "high"]]),
        "curves": packed_curves(view["curves"], _KEYS),
    }
    if change := MainChange.of(view):
        changes = view["changes"]
        at_focus = changes[changes["distance"] == scales.focus]
        data["changes"] = packed_table(at_focus[_OF_CHANGES])
        data["main_change"] = {"from": change.first, "to": change.second}
        factors = change.rows[["industry", "factor", "low", "high"]]
        industries = industries.merge(factors, how="left")
    for kind in ("groups", "pairs"):
        if kind in rankings:
            data[kind] = _first_rows(rankings[kind])
    data["industries"] = packed_table(industries)
    return data


def _rankings(view: View[Localization]) -> Tables:
    """One stratum's industries, groups and pairs. Groups and pairs that have no rank come last."""
    tables = {"industries": ranked(view)[["industry", *MEAN_RATIO, "caution", "may_lead"]]}
    if "groups" in view:
        groups = pd.concat([ranked(view, "groups"), view["groups"]])
        tables["groups"] = groups.drop_duplicates(KEYS["groups"])[_OF_GROUPS]
    if "pairs" in view:
        pairs = view["pairs"]
        ranking = ranked_pairs(view).assign(note="").rename(columns={"caution": "chance"})
        untested = pairs[pairs["p_shift"].isna()].drop_duplicates(PAIR)
        tables["pairs"] = pd.concat([ranking, untested])[_OF_PAIRS]
    return tables


def _first_rows(ranking: pd.DataFrame) -> dict[str, Any]:
    """As many of each stratum's rows as the page has room for."""
    most = _MOST_LISTED // max(ranking[STRATUM].nunique(), 1)
    listed = ranking.groupby(STRATUM).head(most)
    return {"rows": packed_table(listed), "is_cut": len(listed) < len(ranking)}
