"""Figures of estimates with their 95% intervals."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from agglom.report.style import BLUE, GREY, PAGE, canvas, headline
from agglom.report.wording import level

MOST_POINTS = 80
"""As many rows as fit a page."""
_MOST_TICKS = 8
_LABEL_LETTERS = 52


def points_figure(
    rows: pd.DataFrame,
    title: str,
    measure: str,
    baseline: float,
    legend: tuple[str, str] | None = None,
) -> Figure:
    """A point with its interval for each row: its `label`, `value`, `low` and `high`.

    A baseline of 1 is that of a ratio, and gives a log scale. With a `legend`, the points that are
    not `filled` are hollow, and its two entries say what each kind is.
    """
    figure, axes = canvas(0.85 * PAGE, 1.1 + 0.105 * max(len(rows), 6))
    draw_points(axes, rows, baseline, legend)
    axes.set_xlabel(f"{measure}, with 95% interval")
    if legend and not rows["filled"].all():
        figure.legend(loc="outside lower center", ncols=2)
    headline(figure, title)
    return figure


def draw_points(
    axes: Any, rows: pd.DataFrame, baseline: float, legend: tuple[str, str] | None = None
) -> None:
    rows = rows.reset_index(drop=True)
    if baseline == 1:
        floor = _floor(rows[["value", "low"]], baseline)
        rows = rows.assign(low=rows["low"].clip(lower=floor), value=rows["value"].clip(lower=floor))
    filled = rows["filled"].astype(bool) if legend else pd.Series(True, rows.index)
    filled_label, hollow_label = legend or ("", "")
    _draw_intervals(axes, rows[filled], BLUE, BLUE, filled_label)
    _draw_intervals(axes, rows[~filled], GREY, "white", hollow_label)
    axes.axvline(baseline, color=GREY, linewidth=0.6, linestyle="--", zorder=0)
    axes.set_yticks(
        rows.index, [shortened(label) for label in rows["label"]], size=6.2, parse_math=False
    )
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.set_ylim(len(rows) - 0.4, -0.6)
    if baseline == 1:
        log_scale(axes, "x")


def _draw_intervals(axes: Any, rows: pd.DataFrame, colour: str, face: str, label: str) -> None:
    if rows.empty:
        return
    axes.hlines(rows.index, rows["low"], rows["high"], color=colour, linewidth=0.9)
    look = {"color": colour, "markerfacecolor": face, "markersize": 3.2, "markeredgewidth": 0.7}
    axes.plot(rows["value"], rows.index, "o", label=label, **look)


def significance_legend(alpha: float) -> tuple[str, str]:
    return f"Significant, with false discoveries held to {level(alpha)}", "Not significant"


def shortened(label: str, most: int = _LABEL_LETTERS) -> str:
    line = " ".join(label.split())
    if len(line) <= most:
        return line
    start = line[: most - 1]
    if " " in start[most // 2 :]:
        start = start.rpartition(" ")[0].rstrip(",")
    return f"{start}…"


def draw_ratios(
    axes: Any, curves: dict[str, pd.DataFrame], colours: list[Any], shaded: str
) -> None:
    """Ratios against distance on log scales. The curve named `shaded` has its interval."""
    floor = _floor(pd.concat(curves.values())[["ratio"]], 1) / 2
    for (name, rows), colour in zip(curves.items(), colours, strict=True):
        rows = rows.dropna(subset=["distance", "ratio"])
        width = 1.4 if name == shaded else 0.8
        known = rows["ratio"].where(rows["ratio"] > 0)
        look = {"color": colour, "linewidth": width, "markersize": 2 * width}
        axes.plot(rows["distance"], known, "o-", label=f" {name}"[:24], **look)
        if name == shaded:
            low = rows["low"].clip(lower=floor)
            axes.fill_between(
                rows["distance"], low, rows["high"], color=colour, alpha=0.18, linewidth=0
            )
    axes.axhline(1, color=GREY, linewidth=0.6, linestyle="--", zorder=0)
    axes.set(xlabel="Within this distance (km)", ylabel="Times as likely as by chance")
    log_scale(axes, "x")
    log_scale(axes, "y")


def ratio_figure(rows: pd.DataFrame, title: str, what: str = "Close pairs") -> Figure:
    """One unit's ratio against distance, with its 95% interval."""
    figure, axes = canvas(0.6 * PAGE, 2.7)
    draw_ratios(axes, {"": rows}, [BLUE], "")
    axes.set_title(f"{what}, with 95% interval", color=GREY, size=7)
    headline(figure, title)
    return figure


def log_scale(axes: Any, which: str) -> None:
    """With ticks in plain digits: 1, 2, 5, 10, or fewer over a wide range."""
    axes.set(**{f"{which}scale": "log"})
    axes.autoscale_view()
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = sorted(axis.get_view_interval())
    powers = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
    for steps in (
        [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8],
        [1, 1.5, 2, 3, 5, 7],
        [1, 2, 5],
        [1, 3],
        [1],
    ):
        ticks = [tick for tick in np.outer(powers, steps).ravel() if low <= tick <= high]
        if len(ticks) <= _MOST_TICKS:
            break
    axis.set_major_locator(FixedLocator(ticks))
    axis.set_major_formatter(lambda value, _: f"{value:,g}")
    axis.set_minor_locator(FixedLocator([]))


def _floor(values: pd.DataFrame, baseline: float) -> float:
    """A log scale has no zero, so what reaches it is drawn down to here."""
    numbers = values.to_numpy(float)
    positive = numbers[numbers > 0]
    usual = np.quantile(positive, 0.03) if len(positive) else baseline
    return float(min(usual, baseline) / 2)
