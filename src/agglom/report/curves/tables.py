"""Tables of K and L tests, for establishments and for citations alike."""

from typing import Any

import pandas as pd

from agglom.core.results import ResultTable
from agglom.curves.departures import leading
from agglom.report.curves.findings import TITLES
from agglom.report.style import (
    CURVE_NAMES,
)
from agglom.report.view import View

FILE_NAMES = {"K": "k", "L": "l", "M": "cumulative_m", "m": "density_m"}
"""M and m are one name on some file systems."""
_MOST_ROWS = 20
_OF_DEPARTURES = {
    "start": "Above from (km)",
    "end": "To (km)",
    "furthest": "Last above (km)",
    "oversmoothed": "Blurred",
}


def localized_sets(summary: pd.DataFrame, unit: str) -> tuple[int, set[str], set[str]]:
    """The number of units tested, and those that K and that L find localized."""
    found = summary[summary["localized"].fillna(False)]
    by_k = set(found.loc[found["estimator"] == "K", unit])
    by_l = set(found.loc[found["estimator"] == "L", unit])
    return summary.dropna(subset="gamma")[unit].nunique(), by_k, by_l


def k_against_l(summary: pd.DataFrame, unit: str) -> pd.DataFrame:
    tested, by_k, by_l = localized_sets(summary, unit)
    dispersed = summary[summary["psi"] > 0].groupby("estimator").size()
    return pd.DataFrame(
        {
            "Estimator": ["K", "L"],
            "Tested": tested,
            "Localized": [len(by_k), len(by_l)],
            "Localized (%)": [100 * len(found) / max(tested, 1) for found in (by_k, by_l)],
            "By this one only": [len(by_k - by_l), len(by_l - by_k)],
            "Dispersed": [dispersed.get("K", 0), dispersed.get("L", 0)],
        }
    )


def top_by_gamma(
    view: View[Any], declared: ResultTable, summary: pd.DataFrame, unit: str, estimator: str
) -> pd.DataFrame:
    """The units with the largest Γ under K or L, with their rank under the other."""
    found = summary[summary["gamma"] > 0]
    ranks = found.groupby("estimator")["gamma"].rank(ascending=False, method="min")
    found = found.assign(rank=ranks.astype("Int64"))
    other = "L" if estimator == "K" else "K"
    other_ranks = found[found["estimator"] == other].set_index(unit)["rank"]
    top = found[found["estimator"] == estimator].sort_values("rank", kind="stable").head(_MOST_ROWS)
    top = top.assign(other_rank=top[unit].map(other_ranks).astype("Int64"))
    headings = {"rank": f"Rank by {estimator}", "other_rank": f"Rank by {other}"}
    return view.for_print(declared, top, [unit, "n", "gamma", "p_value", *headings], headings)


def leading_table(
    view: View[Any],
    declared: ResultTable,
    rows: pd.DataFrame,
    keys: list[str],
    estimator: str,
    named: bool = True,
) -> pd.DataFrame:
    """From the rows that `departures` gives."""
    columns = [*keys, "n", "gamma", "start", "end", "furthest", "p_value", "q_value"]
    if estimator == "L":
        columns.append("oversmoothed")
    first = leading(rows, estimator).head(_MOST_ROWS)
    return view.for_print(declared, first, columns, _OF_DEPARTURES, named)


def leading_caption(units: str, estimator: str) -> str:
    caption = (
        f"{units} that first leave the band of {TITLES[estimator]} upwards, by their excess Γ, "
        "with the first stretch above the band."
    )
    if estimator == "L":
        caption += " A blurred curve has a bandwidth beyond the tested range."
    return caption


def top_caption(units: str, estimator: str) -> str:
    return f"{units} with the largest Γ under {estimator}, at whatever distance the excess lies."


def share_by_distance(curves: pd.DataFrame) -> pd.DataFrame:
    """The percentage of units above their upper global band, where all share one grid."""
    above = 100.0 * (curves["observed"] > curves["global_high"])
    shares = above.groupby([curves["distance"], curves["estimator"]]).mean().unstack()
    shares = shares[[name for name in CURVE_NAMES if name in shares]].add_suffix(" (%)")
    return shares.rename_axis(index="Distance (km)", columns=None).reset_index()
