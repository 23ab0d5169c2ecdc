"""What page.js shows of the localization tests."""

from typing import Any

import pandas as pd

from agglom.analyses.localization.exhibits.changes import MainChange, with_factors
from agglom.analyses.localization.exhibits.rankings import ranked, ranked_pairs
from agglom.analyses.localization.results import PARTS_OF_CHANGE
from agglom.analyses.localization.settings import Localization
from agglom.core.results import STRATUM, Tables, unstacked
from agglom.curves.departures import estimators_in
from agglom.curves.scales import Scales
from agglom.regional.strata import tables_by_stratum
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, packed_table, side_by_side

_KEYS = [STRATUM, "industry"]
_VERDICT = ["gamma", "p_value", "q_value", "first_departure", "first_distance"]
_MEAN = ["mean_ratio", "mean_ratio_low", "mean_ratio_high"]
_OF_PAIRS = [*_KEYS, "other", "neighbour_ratio", "p_shift", "q_shift", "chance", "note"]
_OF_CHANGES = [
    *("industry", "from", "to", "ratio_from", "ratio_to", "factor", "low", "high", "q_value"),
    *("share_from", "share_to", "null_share_from", "null_share_to", *PARTS_OF_CHANGE, "note"),
]
_MOST_LISTED = 15_000
"""Rows of groups, and of pairs, on the whole page: about 1 MB each."""


def add_page(results: Tables, settings: Localization, out: Exhibits) -> None:
    scales = Scales.of(results)
    tables = tables_by_stratum(unstacked(results), lambda _, part: _tables(part, settings.alpha))
    industries = side_by_side(results["summary"], _KEYS, _VERDICT).merge(
        tables["means"], how="left"
    )
    ratios = results["ratios"].dropna(subset="ratio")
    data: dict[str, Any] = {
        "estimators": estimators_in(results["summary"]),
        "range": scales.range,
        "focus": scales.focus,
        "alpha": settings.alpha,
        "weighted": settings.weighted,
        "by_sector": bool(settings.sector_digits),
        "ratios": packed_table(ratios[[*_KEYS, "distance", "ratio", "low", "high"]]),
        "curves": packed_curves(results["curves"], _KEYS),
    }
    if change := MainChange.of(results):
        changes = with_factors(results["changes"])
        data["changes"] = packed_table(
            changes.loc[changes["distance"] == scales.focus, _OF_CHANGES]
        )
        data["main_change"] = {"from": change.first, "to": change.second}
        factors = change.rows[["industry", "factor", "low", "high"]]
        industries = industries.merge(factors, how="left")
    for kind in tables.keys() & {"groups", "pairs"}:
        # Each stratum's rows are in their rank, so the cut takes the last of each.
        rank = tables[kind].groupby(STRATUM).cumcount()
        listed = tables[kind][rank < _MOST_LISTED // max(tables[kind][STRATUM].nunique(), 1)]
        data[kind] = {"rows": packed_table(listed), "is_cut": len(listed) < len(tables[kind])}
    out.page(__file__, dict(sorted(data.items())) | {"industries": packed_table(industries)})


def _tables(results: Tables, alpha: float) -> Tables:
    tables = {"means": ranked(results, alpha)[["industry", *_MEAN, "caution", "may_lead"]]}
    if "groups" in results:
        ranking = ranked(results, alpha, "groups")
        keys = ["industry", "group"]
        every = pd.concat([ranking, results["groups"]]).drop_duplicates(keys)
        tables["groups"] = every[[*keys, "n", *_MEAN, "caution", "p_value", "q_value", "note"]]
    if "pairs" in results:
        pairs = results["pairs"]
        ranking = ranked_pairs(results, alpha).assign(note="").rename(columns={"caution": "chance"})
        untested = pairs[pairs["p_shift"].isna()].drop_duplicates(["industry", "other"])
        tables["pairs"] = pd.concat([ranking, untested])[_OF_PAIRS[1:]]
    return tables
