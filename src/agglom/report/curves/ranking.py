"""Industries, groups or classes ranked by their mean ratio."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.core.phrases import listed
from agglom.core.results import ResultTable
from agglom.curves.departures import estimators_in
from agglom.curves.precision import is_imprecise
from agglom.report.intervals import MOST_POINTS, points_figure
from agglom.report.view import View, highest_first
from agglom.report.wording import capitalised, interval, km, times

TOO_FEW = "too few to say how much"
MEAN_RATIO = ["mean_ratio", "mean_ratio_low", "mean_ratio_high"]
_NAMED = 3


def by_mean_ratio(
    summary: pd.DataFrame, alpha: float, cautions: pd.Series | None = None
) -> pd.DataFrame:
    """One row for each unit that has a mean ratio: the highest first, those with a caution last.

    The new column `caution` says in a few words why a ratio is not to be relied on. The argument
    `cautions` has any further reasons. A unit `may_lead` a finding if it has no caution, is above
    1, and passes the false discovery control.
    """
    imprecise = is_imprecise(summary["mean_ratio_low"], summary["mean_ratio_high"])
    caution = pd.Series(np.where(imprecise, TOO_FEW, ""), summary.index, "str")
    if cautions is not None:
        caution = cautions.where(cautions != "", caution)
    rows = summary.assign(caution=caution)
    # Every estimator's row has the same mean ratio. The q-value is that of the first.
    rows = rows[rows["estimator"].isin(estimators_in(rows)[:1]) & rows["mean_ratio"].notna()]
    may_lead = (rows["caution"] == "") & (rows["mean_ratio_low"] > 1) & (rows["q_value"] <= alpha)
    rows = highest_first(rows.assign(may_lead=may_lead), "mean_ratio")
    return rows.sort_values("caution", key=lambda caution: caution != "", kind="stable")


def ranking_finding(ranked: pd.DataFrame, labels: pd.Series, plural: str, end: float) -> str:
    leaders = ranked[ranked["may_lead"]].head(_NAMED)
    each = [
        f"{times(row['mean_ratio'])} for {labels[at]} "
        f"({interval(row['mean_ratio_low'], row['mean_ratio_high'])})"
        for at, row in leaders.to_dict("index").items()
    ]
    if not each:
        return ""
    measure = f"the mean ratio over distances up to {km(end)} km, where chance gives 1,"
    if len(ranked) == 1:
        return capitalised(f"{measure} is {each[0]}.")
    return (
        f"Among the {plural} that pass the false discovery control and are large enough to say how "
        f"much, {measure} is highest at {listed(each)}."
    )


def ranking_table(
    view: View[Any], declared: ResultTable, ranked: pd.DataFrame, keys: list[str]
) -> pd.DataFrame:
    columns = [*keys, "n", *MEAN_RATIO, "q_value"]
    if (ranked["caution"] != "").any():
        columns.append("caution")
    return view.for_print(declared, ranked, columns)


def ranking_caption(units: str, end: float) -> str:
    return (
        f"{units} by their mean ratio over distances up to {km(end)} km, with its 95% interval. "
        "Chance gives 1. q is that of the test of localization."
    )


def ranking_figure(ranked: pd.DataFrame, labels: pd.Series, title: str, end: float) -> Figure:
    points = pd.DataFrame(
        {
            "label": labels,
            "value": ranked["mean_ratio"],
            "low": ranked["mean_ratio_low"],
            "high": ranked["mean_ratio_high"],
            "filled": ranked["caution"] == "",
        }
    )
    if len(points) > MOST_POINTS:
        title += f": the first {MOST_POINTS} of {len(points):,}"
    cautions = ranked.loc[ranked["caution"] != "", "caution"].unique()
    legend = ("Estimate", capitalised(", or ".join(cautions)))
    measure = f"Mean ratio up to {km(end)} km"
    return points_figure(points.head(MOST_POINTS), title, measure, 1, legend)
