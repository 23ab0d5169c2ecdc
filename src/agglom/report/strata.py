"""One measure over the strata of a study: a line through the periods, or places side by side."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.regional.strata import PERIODS, Strata
from agglom.report.packing import packed_table
from agglom.report.style import COLUMN, GREY, MARKERS, PALETTE, canvas

_MOST_TICKS = 7


@dataclass(frozen=True)
class OverStrata:
    measure: str
    series: dict[str, pd.DataFrame]
    """Each has a row for each stratum, with a `value`, and perhaps a `low` and a `high`."""
    baseline: float = 0
    """What chance gives."""

    @classmethod
    def of_columns(cls, measure: str, table: pd.DataFrame) -> "OverStrata":
        return cls(measure, {str(name): table[name].to_frame("value") for name in table})

    def in_order(self, strata: Strata) -> dict[str, pd.DataFrame]:
        columns = ["value", "low", "high"]
        return {
            name: rows.reindex(index=strata.names, columns=columns).astype(float)
            for name, rows in self.series.items()
        }

    def for_page(self, strata: Strata) -> dict[str, Any]:
        series = [
            {"name": name, "points": packed_table(rows.reset_index(names="stratum"))}
            for name, rows in self.in_order(strata).items()
        ]
        return {"measure": self.measure, "baseline": self.baseline, "series": series}


def strata_figure(shown: OverStrata, strata: Strata, by: str) -> Figure:
    if strata.kind == PERIODS:
        height = 2.5
    else:
        height = 1.2 + 0.12 * len(strata.names) * (1 + len(shown.series))
    figure, axes = canvas(1.2 * COLUMN, height)
    draw_over_strata(axes, shown, strata, by)
    if len(shown.series) > 1:
        figure.legend(loc="outside upper center", ncols=2)
    return figure


def draw_over_strata(axes: Any, shown: OverStrata, strata: Strata, by: str) -> None:
    series = shown.in_order(strata)
    chance = {"color": GREY, "linewidth": 0.6, "linestyle": "--", "zorder": 0}
    looks = zip(series.items(), cycle(PALETTE), cycle(MARKERS))
    if strata.kind == PERIODS:
        times = _period_axis(axes, strata)
        for (name, rows), colour, marker in looks:
            axes.vlines(times, rows["low"], rows["high"], color=colour, linewidth=0.9)
            axes.plot(times, rows["value"], marker=marker, markersize=3.5, label=name, color=colour)
        axes.axhline(shown.baseline, **chance)
        axes.set(xlabel=by, ylabel=shown.measure)
        return
    places = np.arange(len(strata.names))
    for at, ((name, rows), colour, marker) in enumerate(looks):
        heights = places + 0.6 * ((at + 0.5) / len(series) - 0.5)
        axes.hlines(heights, rows["low"], rows["high"], color=colour, linewidth=0.9)
        axes.plot(rows["value"], heights, marker, markersize=3.5, label=name, color=colour)
    axes.axvline(shown.baseline, **chance)
    axes.set_yticks(places, [name[:30] for name in strata.names])
    axes.set(xlabel=shown.measure, ylabel=by, ylim=(len(places) - 0.5, -0.5))


def _period_axis(axes: Any, strata: Strata) -> list[float]:
    """Label the horizontal axis with the periods, and give their positions on it."""
    times = [strata.years.get(name, at) for at, name in enumerate(strata.names)]
    step = int(np.ceil(len(times) / _MOST_TICKS))
    axes.set_xticks(times[::step], [name[:10] for name in strata.names[::step]])
    return times
