"""The figures of Fiaschi, Gianmoena and Parenti (2015) that no finding rests on."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.analyses.dynamics.exhibits.figures import (
    ARROWS,
    SQUARE,
    draw_field,
    field,
    in_year,
    moran_space,
    show_frame,
)
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.results import Tables
from agglom.report.output import Output
from agglom.report.style import BLUE, COLUMN, GREEN, INK, SKY, VERMILION
from agglom.report.view import View

_MOST_ARROWS = 5000


def paper(view: View[Dynamics], out: Output) -> None:
    caption = "The Moran scatter plot."
    out.figure("moran_scatter", partial(_moran_scatter, view), caption=caption)
    figure = partial(_movement_vectors, view)
    caption = "The regions' movements in the Moran scatter plot."
    out.figure("movements", figure, caption=caption)
    figure = partial(_local_mean, view)
    caption = "The movements around one point, and their weighted mean."
    out.figure("local_mean", figure, caption=caption)
    if view.settings.permutations:
        figure = partial(field, view, "spatial")
        caption = "The expected movements, tested for spatial dependence."
        out.figure("spatial_dependence", figure, caption=caption)
    figure = partial(_forecast_cloud, view, view.settings.forecast_years)
    caption = "The regions' forecast positions in the Moran scatter plot."
    out.figure("forecast_positions", figure, caption=caption)


def _moran_scatter(tables: Tables) -> Figure:
    """Figure 1."""
    figure, axes = moran_space(COLUMN)
    moran = tables["moran"].set_index("year")["moran_i"]
    for year, colour, marker in ((moran.index[0], VERMILION, "o"), (moran.index[-1], INK, "^")):
        points = in_year(tables, year)
        label = f"{year}: I = {moran[year]:.2f}"
        axes.scatter(
            points["y"],
            points["wy"],
            _dot_size(points),
            colour,
            marker=marker,
            linewidths=0,
            label=label,
        )
    axes.legend()
    return figure


def _movement_vectors(tables: Tables) -> Figure:
    """Figure 2."""
    figure, axes = moran_space(SQUARE)
    start, step = _movements(tables)
    horizon = _horizon(tables)
    shown = slice(None, None, 1 + len(start) // _MOST_ARROWS)
    axes.quiver(*start[shown].T, *step[shown].T, color=BLUE, scale=horizon, **ARROWS)
    count = f"{len(start[shown]):,} of {len(start):,}" if shown.step > 1 else f"{len(start):,}"
    axes.set_title(f"{count} movements of {horizon} years, at their yearly rate")
    show_frame(axes, tables)
    return figure


def _local_mean(tables: Tables) -> Figure:
    """The movements around the best-supported lattice point, and their weighted mean (Figure 3)."""
    figure, axes = moran_space(COLUMN, guides=False)
    point = tables["field"].loc[tables["field"]["support"].idxmax()]
    horizon = _horizon(tables)
    start, step = _movements(tables)
    offsets = start - point[["y", "wy"]].to_numpy(float)
    near = np.argsort(np.hypot(offsets[:, 0], offsets[:, 1]))[:25]
    end = (start + step)[near]
    start = start[near]
    axes.quiver(*start.T, *(end - start).T, color=SKY, scale=1, label="Nearest movements", **ARROWS)
    mean = horizon * point[["dy", "dwy"]].to_numpy(float)
    thick = ARROWS | {"width": 0.008, "color": VERMILION, "scale": 1}
    axes.quiver(point["y"], point["wy"], *mean, label="Expected movement", **thick)
    axes.update_datalim([*end, point[["y", "wy"]].to_numpy(float) + mean])
    axes.autoscale_view()
    axes.set_title(f"The local mean of {horizon}-year movements")
    axes.legend()
    return figure


def _forecast_cloud(tables: Tables, years: int) -> Figure:
    """Figure 7."""
    figure, axes = moran_space(SQUARE)
    ends = tables["forecast_positions"]
    now = in_year(tables, tables["moran"]["year"].iloc[-1])
    axes.scatter(ends["y"], ends["wy"], 2, GREEN, alpha=0.12, linewidths=0, rasterized=True)
    axes.scatter([], [], 8, GREEN, label=f"Forecasts, {years} years on")
    draw_field(axes, tables, "all")
    axes.scatter(
        now["y"], now["wy"], _dot_size(now), INK, linewidths=0, label=f"{now['year'].iloc[0]}"
    )
    axes.legend(loc="upper left", frameon=True)
    return figure


def _movements(tables: Tables) -> tuple[np.ndarray, np.ndarray]:
    """The start and the step of every movement, as rows of y and Wy."""
    table = tables["positions"]
    later = table.assign(year=table["year"] - _horizon(tables))
    moves = table.merge(later, on=["region", "year"], suffixes=("", "_later"))
    start = moves[["y", "wy"]].to_numpy()
    return start, moves[["y_later", "wy_later"]].to_numpy() - start


def _horizon(tables: Tables) -> int:
    return int(tables["summary"]["horizon"].iloc[0])


def _dot_size(points: pd.DataFrame) -> float:
    return 12 if len(points) < 300 else 2
