"""One figure over the strata of a study: a line through the periods, or places side by side."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.regional.strata import PERIODS, Strata
from agglom.report.style import COLUMN, CURVE_NAMES, ESTIMATOR_COLOURS, MARKERS, canvas

_MOST_TICKS = 7
_COLOURS: dict[Any, str] = {CURVE_NAMES[name]: colour for name, colour in ESTIMATOR_COLOURS.items()}


def strata_figure(values: pd.DataFrame, strata: Strata, by: str, measure: str) -> Figure:
    """`values` has a row for each stratum and a column for each series."""
    if strata.kind == PERIODS:
        figure, axes = canvas(COLUMN, 2.4)
        times = period_axis(axes, strata, list(values.index))
        for (name, series), marker in zip(values.items(), MARKERS, strict=False):
            colour = _COLOURS.get(name)
            axes.plot(times, series, marker=marker, markersize=3.5, label=name, color=colour)
        low, high = axes.get_ylim()
        axes.set(xlabel=by, ylabel=measure, ylim=(min(0, low), 1.1 * high))
    else:
        figure, axes = canvas(1.4 * COLUMN, 1 + 0.14 * values.size + 0.1 * len(values))
        height, rows = 0.8 / values.shape[1], np.arange(len(values))
        for at, (name, series) in enumerate(values.items()):
            centres = rows - 0.4 + (at + 0.5) * height
            axes.barh(centres, series, height, label=name, color=_COLOURS.get(name))
        axes.set_yticks(rows, [name[:30] for name in values.index])
        axes.set(xlabel=measure, ylabel=by, ylim=(len(values) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def period_axis(axes: Any, strata: Strata, periods: list[str]) -> list[float]:
    """Label the horizontal axis with these periods, and give their positions on it."""
    times = [strata.years.get(name, at) for at, name in enumerate(periods)]
    step = int(np.ceil(len(periods) / _MOST_TICKS))
    axes.set_xticks(times[::step], [name[:10] for name in periods[::step]])
    return times
