"""What page.js shows of the localization tests."""

from typing import Any

import pandas as pd

from agglom.core.results import STRATUM, Tables
from agglom.curves.departures import estimators_in
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, packed_table, side_by_side

_KEYS = [STRATUM, "industry"]
_VERDICT = ["gamma", "p_value", "q_value", "first_departure", "first_distance"]
_MOST_LISTED = 15_000
"""Rows of groups, and of pairs, on the whole page: about 1 MB each."""


def add_page(results: Tables, out: Exhibits) -> None:
    estimators = estimators_in(results["summary"])
    lead, lists = estimators[0], {}
    if "groups" in results:
        lists["groups"] = _list(results["groups"], "group", lead)
    if "pairs" in results:
        lists["pairs"] = _list(_in_both_orders(results["pairs"]), "other", lead)
    data = {
        "estimators": estimators,
        "industries": packed_table(side_by_side(results["summary"], _KEYS, _VERDICT)),
        "curves": packed_curves(results["curves"], _KEYS),
        "lists": lists,
    }
    out.page(__file__, data)


def _in_both_orders(pairs: pd.DataFrame) -> pd.DataFrame:
    """K and L are the same from either side. M and m have a direction."""
    mutual = pairs[pairs["estimator"].isin(["K", "L"])]
    mirrored = mutual.assign(industry=mutual["other"], other=mutual["industry"], mirrored=1)
    return pd.concat([pairs.assign(mirrored=0), mirrored])


def _list(table: pd.DataFrame, key: str, estimator: str) -> dict[str, Any]:
    """Each industry's groups or partners, tested or not, or the leading ones of too many."""
    rows = table[table["estimator"] == estimator].reset_index(drop=True)
    rows = rows.sort_values("gamma", ascending=False, kind="stable")
    by_industry = rows.groupby(_KEYS)
    rows = rows.assign(total=by_industry[key].transform("size"))
    if len(rows) > _MOST_LISTED:
        rows = rows[by_industry.cumcount() < max(1, _MOST_LISTED // by_industry.ngroups)]
    shown = rows.filter([*_KEYS, key, "n", *_VERDICT, "note", "total", "mirrored"])
    return {"estimator": estimator, "rows": packed_table(shown)}
