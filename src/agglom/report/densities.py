"""Tables and figures of K and L tests, for establishments and for citations alike."""

from itertools import zip_longest
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from agglom.curves.densities import GRID_POINTS
from agglom.report.findings import TITLES, blind_in, estimators_in, leading
from agglom.report.style import (
    COLUMN,
    CURVE_NAMES,
    ESTIMATOR_COLOURS,
    GREY,
    INK,
    PAGE,
    canvas,
    headline,
)

MURATA = "Murata, Nakajima and Tamura (2016), “Testing for localization: A new approach”"
FILE_NAMES = {"K": "k", "L": "l", "M": "cumulative_m", "m": "density_m"}
"""M and m are one name on some file systems."""
BAND_REFERENCES = {
    "continuous": ["Hahn (2015) and Mrkvička et al. (2022), for global bands by continuous rank"],
    "erl": ["Myllymäki et al. (2017), for global bands by extreme rank length"],
    "duranton_overman": [],
}


def localized_sets(summary: pd.DataFrame, unit: str) -> tuple[int, set[str], set[str]]:
    """The number of units tested, and those that K and that L find localized."""
    found = summary[summary["localized"].fillna(False)]
    by_k, by_l = (set(found.loc[found["estimator"] == name, unit]) for name in "KL")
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
            "Dispersed": [dispersed.get(name, 0) for name in "KL"],
        }
    )


def top_by_gamma(summary: pd.DataFrame, unit: str, estimator: str, most: int = 20) -> pd.DataFrame:
    found = summary[summary["gamma"] > 0]
    ranks = found.groupby("estimator")["gamma"].rank(ascending=False, method="min")
    found, other = found.assign(rank=ranks), "L" if estimator == "K" else "K"
    top = found[found["estimator"] == estimator].sort_values("rank", kind="stable").head(most)
    other_ranks = found[found["estimator"] == other].set_index(unit)["rank"]
    return pd.DataFrame(
        {
            unit.capitalize(): top[unit],
            "n": top["n"],
            "Γ": top["gamma"],
            "p": top["p_value"],
            f"Rank by {estimator}": top["rank"].astype("Int64"),
            f"Rank by {other}": top[unit].map(other_ranks).astype("Int64"),
        }
    )


def leading_table(
    rows: pd.DataFrame, keys: list[str], estimator: str, most: int = 20
) -> pd.DataFrame:
    """From the rows that `departures` gives."""
    headings = {key: key.capitalize() for key in keys} | {"n": "n", "gamma": "Γ"}
    headings |= {"start": "Above from (km)", "end": "To (km)", "furthest": "Last above (km)"}
    headings |= {"p_value": "p", "q_value": "q"} | (
        {"blind": "Blurred"} if estimator == "L" else {}
    )
    return leading(rows, estimator).head(most)[list(headings)].rename(columns=headings)


def leading_caption(units: str, estimator: str) -> str:
    return (
        f"{units} that first leave the band of {TITLES[estimator]} upwards, by their excess Γ, "
        "with the first stretch above the band."
        + " A blurred curve has a bandwidth beyond the tested range."
        * (estimator == "L")
    )


def top_caption(units: str, estimator: str) -> str:
    return f"{units} with the largest Γ under {estimator}, at whatever distance the excess lies."


def share_by_distance(curves: pd.DataFrame) -> pd.DataFrame:
    """The percentage of units above their upper global band, where all share one grid."""
    above = 100.0 * (curves["observed"] > curves["global_high"])
    shares = above.groupby([curves["distance"], curves["estimator"]]).mean().unstack()
    shares = shares[[name for name in CURVE_NAMES if name in shares]].add_suffix(" (%)")
    return shares.rename_axis(index="Distance (km)", columns=None).reset_index()


def share_figure(shares: pd.DataFrame, units: str) -> Figure:
    figure, axes = canvas(COLUMN, 2.4)
    for name, dashes in zip(CURVE_NAMES, ("--", "-", "-.", ":"), strict=True):
        if (column := f"{name} (%)") in shares:
            style = {"color": ESTIMATOR_COLOURS[name], "linestyle": dashes}
            axes.plot(shares["Distance (km)"], shares[column], label=CURVE_NAMES[name], **style)
    axes.set(xlabel="Distance (km)", ylabel=f"{units} above the band (%)", ylim=(0, None))
    axes.margins(x=0)
    axes.legend()
    return figure


def curves_figure(curves: pd.DataFrame, summary: pd.DataFrame, title: str) -> Figure:
    """One unit's curves with their bands (Murata et al. 2016, Figure 2)."""
    names = [name for name in CURVE_NAMES if name in estimators_in(curves)]
    rows, columns = -(-len(names) // 2), min(len(names), 2)
    figure, panels = canvas(PAGE * columns / 2, 0.3 + 2.5 * rows, rows, columns, squeeze=False)
    for axes, name in zip_longest(panels.flat, names):
        if name:
            draw_curve(axes, curves[curves["estimator"] == name], summary)
        else:
            axes.remove()
    if names[:2] == ["K", "L"]:
        limits = [limit for axes in panels[0] for limit in axes.get_ylim()]
        panels[0, 1].sharey(panels[0, 0])
        panels[0, 1].set(ylim=(min(limits), max(limits)), ylabel="")
    headline(figure, title)
    return figure


def draw_curve(axes: Any, rows: pd.DataFrame, summary: pd.DataFrame, whose: str = "") -> None:
    """`rows` are one curve, and `summary` has a row for it among others."""
    curve, estimator = rows.set_index("distance"), rows["estimator"].iloc[0]
    blurred = ", blurred by a wide bandwidth" * bool(blind_in(summary.merge(rows.head(1))).any())
    band = {"color": GREY, "alpha": 0.2, "linewidth": 0, "label": "Global band"}
    axes.fill_between(curve.index, curve["global_low"], curve["global_high"], **band)
    axes.plot(curve["local_low"], ":", color=INK, linewidth=0.7, label="Local band")
    axes.plot(curve["local_high"], ":", color=INK, linewidth=0.7)
    axes.plot(curve["observed"], color=ESTIMATOR_COLOURS[estimator], label="Observed")
    unit = "Density (per km)" if estimator in "KL" else "Share of neighbours, relative to chance"
    axes.set_title(CURVE_NAMES[estimator] + whose + blurred, parse_math=False)
    axes.set(xlabel="Distance (km)", ylabel=unit)
    if (
        estimator in "Mm"
        and (usual := curve[["observed", "global_high"]].iloc[GRID_POINTS // 50 :].max().max()) > 0
    ):
        # At the shortest distances a few neighbours decide, and the band is immense.
        axes.set_ylim(0, min(axes.get_ylim()[1], max(2 * usual, 1.05 * curve["observed"].max())))
    axes.margins(x=0)
    axes.legend(reverse=True)
