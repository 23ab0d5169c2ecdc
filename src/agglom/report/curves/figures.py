"""Figures of curves with their bands."""

import math
from itertools import zip_longest
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from agglom.curves.densities import GRID_POINTS
from agglom.curves.departures import estimators_in, is_oversmoothed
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


def share_figure(shares: pd.DataFrame, units: str) -> Figure:
    figure, axes = canvas(COLUMN, 2.4)
    for name, dashes in zip(CURVE_NAMES, ("--", "-", "-.", ":"), strict=True):
        column = f"{name} (%)"
        if column in shares:
            style = {"color": ESTIMATOR_COLOURS[name], "linestyle": dashes}
            axes.plot(shares["Distance (km)"], shares[column], label=CURVE_NAMES[name], **style)
    axes.set(xlabel="Distance (km)", ylabel=f"{units} above the band (%)", ylim=(0, None))
    axes.margins(x=0)
    axes.legend()
    return figure


def curves_figure(curves: pd.DataFrame, summary: pd.DataFrame, title: str) -> Figure:
    """One unit's curves with their bands (Murata et al. 2016, Figure 2)."""
    names = [name for name in CURVE_NAMES if name in estimators_in(curves)]
    rows = math.ceil(len(names) / 2)
    columns = min(len(names), 2)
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
    curve = rows.set_index("distance")
    estimator = rows["estimator"].iloc[0]
    is_blurred = is_oversmoothed(summary.merge(rows.head(1))).any()
    blurred = ", blurred by a wide bandwidth" if is_blurred else ""
    band = {"color": GREY, "alpha": 0.2, "linewidth": 0, "label": "Global band"}
    axes.fill_between(curve.index, curve["global_low"], curve["global_high"], **band)
    axes.plot(curve["local_low"], ":", color=INK, linewidth=0.7, label="Local band")
    axes.plot(curve["local_high"], ":", color=INK, linewidth=0.7)
    axes.plot(curve["observed"], color=ESTIMATOR_COLOURS[estimator], label="Observed")
    is_density = estimator in ("K", "L")
    unit = "Density (per km)" if is_density else "Share of neighbours, relative to chance"
    axes.set_title(CURVE_NAMES[estimator] + whose + blurred, parse_math=False)
    axes.set(xlabel="Distance (km)", ylabel=unit)
    usual = curve[["observed", "global_high"]].iloc[GRID_POINTS // 50 :].max().max()
    if not is_density and usual > 0:
        # At the shortest distances a few neighbours decide, and the band is immense.
        _, automatic_top = axes.get_ylim()
        needed_top = max(2 * usual, 1.05 * curve["observed"].max())
        axes.set_ylim(0, min(automatic_top, needed_top))
    axes.margins(x=0)
    axes.legend(reverse=True)
