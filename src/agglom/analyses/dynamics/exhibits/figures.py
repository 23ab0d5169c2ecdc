"""The figures of the vector field and the forecast. Each takes the analysis's tables."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from agglom.core.arrays import FloatArray
from agglom.core.phrases import counted
from agglom.core.results import Tables
from agglom.report.style import BLUE, COLUMN, GREEN, GREY, INK, ORANGE, SKY, VERMILION, canvas

SQUARE = 4.6
ARROWS: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "width": 0.0025}
ARROWS |= {"headwidth": 4, "minlength": 0.5}


def field(tables: Tables, show: str, alpha: float = 0.05) -> Figure:
    """Figure 4 (`all`), 5 (`significant`) or 6 (`spatial`)."""
    figure, axes = moran_space(SQUARE)
    draw_field(axes, tables, show, alpha)
    return figure


def frame_of(tables: Tables) -> FloatArray:
    """The ends of both axes. Unless the study has set them, far outliers are left out."""
    lattice = tables["field"][["y", "wy"]]
    positions = tables["positions"][["y", "wy"]]
    ends = lattice.agg(["min", "max"]).to_numpy().T
    whole = positions.agg(["min", "max"]).to_numpy().T
    low, high = positions.quantile([0.25, 0.75]).to_numpy()
    if not np.allclose(ends, whole) or (low == high).any():
        return ends
    margin = np.maximum(3 * (high - low), 2 * np.ptp(ends, axis=1) / (np.sqrt(len(lattice)) - 1))
    return np.clip(np.column_stack([low - margin, high + margin]), ends[:, :1], ends[:, 1:])


def framed(tables: Tables) -> pd.DataFrame:
    """The rows of the field whose points lie inside the frame."""
    lattice = tables["field"]
    across, up = frame_of(tables)
    return lattice[lattice["y"].between(*across) & lattice["wy"].between(*up)]


def draw_field(axes: Any, tables: Tables, show: str, alpha: float = 0.05) -> None:
    lattice = tables["field"]
    estimated = lattice.dropna(subset="dy")
    chosen = {"significant": "significant", "spatial": "significant_spatial"}.get(show)
    marked = estimated[estimated[chosen]] if chosen else estimated
    spacing = np.ptp(lattice[["y", "wy"]].to_numpy(), axis=0) / (np.sqrt(len(lattice)) - 1)
    visible = marked[marked.index.isin(framed(tables).index)]
    scaled_by = visible if len(visible) else estimated
    steps = scaled_by[["dy", "dwy"]].to_numpy() / spacing
    typical = np.quantile(np.hypot(steps[:, 0], steps[:, 1]), 0.75)
    # An arrow shows a round number of years, so that a typical one spans about 1.5 cells.
    years_for_typical = 1.5 / typical if typical > 0 else 1
    years = float(f"{years_for_typical:.1g}")
    unmarked = estimated.drop(marked.index)
    axes.scatter(unmarked["y"].to_numpy(), unmarked["wy"].to_numpy(), 1, GREY, linewidths=0)
    colours = np.full(len(marked), VERMILION if show == "spatial" else BLUE)
    if show == "significant" and marked["p_drift_family"].count():
        colours[marked["p_drift_family"] <= alpha] = VERMILION
        key = {"Allowing for all the points tested": VERMILION, "At its own point only": BLUE}
        handles = [Patch(color=colour, label=label) for label, colour in key.items()]
        axes.legend(handles=handles, loc="lower right", handlelength=1, frameon=True)
    if len(marked):
        arrows = marked[["y", "wy", "dy", "dwy"]].to_numpy().T
        axes.quiver(*arrows, color=colours, scale=1 / years, **ARROWS)
    what = {"significant": "Significant movements", "spatial": "Significant spatial dependence"}
    unit = "year" if years == 1 else "years"
    length = f"arrows span {years:g} {unit}" if len(marked) else "none"
    show_frame(axes, tables)
    axes.set_title(f"{what.get(show, 'Expected movements')} ({length})")


def forecast_densities(tables: Tables, years: int) -> Figure:
    """Figure 8."""
    figure, axes = canvas(COLUMN, 2.7)
    table = tables["forecast"].set_index("y")
    axes.fill_between(
        table.index, table["low"], table["high"], color=GREEN, alpha=0.18, linewidth=0
    )
    axes.plot(table["current"], color=INK, label=f"{tables['moran']['year'].iloc[-1]}")
    axes.plot(table["forecast"], color=GREEN, label=f"{years} years on, 95% band")
    axes.plot(table["stochastic_kernel"], "--", color=ORANGE, label="Stochastic kernel")
    visible = table.index[table.max(axis=1) > 0.01 * table["current"].max()]
    axes.set(
        xlabel="Income relative to the mean, y", ylabel="Density", xlim=(visible[0], visible[-1])
    )
    axes.set_ylim(0, 1.25 * table.max(axis=None))
    axes.legend()
    return figure


def directional_scatter(tables: Tables) -> Figure:
    """First-to-last movements from a common origin, and their rose (Rey et al. 2011)."""
    figure = Figure(figsize=(6.9, 3.4), layout="constrained")
    axes = figure.add_subplot(1, 2, 1)
    rose: Any = figure.add_subplot(1, 2, 2, projection="polar")
    first, last = _ends(tables)
    steps = last - first
    axes.quiver(*np.zeros_like(steps).T, *steps.T, color=BLUE, scale=1, **ARROWS)
    reach = 1.05 * np.abs(steps).max() or 1
    axes.set(
        xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", title=f"(a) {_period(tables)}"
    )
    axes.set(xlabel="Change in relative income, y", ylabel="Change in neighbours' income, Wy")
    table = tables["rose"]
    angles = np.radians(table["from_degrees"] + table["to_degrees"]) / 2
    rose.bar(
        angles,
        table["count"],
        2 * np.pi / len(table),
        color=SKY,
        edgecolor="white",
        label="Regions",
    )
    rose.plot(angles, table["expected"], "o", color=INK, markersize=3, label="If placed at random")
    rose.set_title("(b) Rose diagram", y=1.06)
    rose.yaxis.get_major_locator().base.set_params(nbins=4, integer=True)
    rose.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=2)
    return figure


def moran_by_year(tables: Tables) -> Figure:
    figure, axes = canvas(COLUMN, 2.2)
    axes.plot(tables["moran"]["year"], tables["moran"]["moran_i"], marker="o", markersize=2)
    axes.set(xlabel="Year", ylabel="Moran's I")
    axes.xaxis.get_major_locator().set_params(integer=True)
    return figure


def label_moran_space(axes: Any, guides: bool = True) -> None:
    axes.set(xlabel="Income relative to the mean, y", ylabel="Neighbours' relative income, Wy")
    if guides:
        for slope in (0, 1, np.inf):
            axes.axline((1, 1), slope=slope, color=GREY, linewidth=0.5, zorder=0)


def moran_space(width: float, guides: bool = True) -> tuple[Figure, Any]:
    figure, axes = canvas(width, width)
    label_moran_space(axes, guides)
    return figure, axes


def show_frame(axes: Any, tables: Tables) -> None:
    across, up = frame_of(tables)
    axes.set(xlim=across, ylim=up)
    positions = tables["positions"]
    in_frame = positions["y"].between(*across) & positions["wy"].between(*up)
    beyond = positions.loc[~in_frame, "region"].nunique()
    if beyond:
        text = f"{counted(beyond, 'region')} at times beyond the frame"
        axes.set_xlabel(f"{axes.get_xlabel()} ({text})")


def in_year(tables: Tables, year: int) -> pd.DataFrame:
    return tables["positions"][tables["positions"]["year"] == year]


def _ends(tables: Tables) -> tuple[np.ndarray, np.ndarray]:
    """Each region's y and Wy in the first year, and in the last."""
    years = tables["moran"]["year"]
    first = in_year(tables, years.iloc[0])[["y", "wy"]].to_numpy()
    last = in_year(tables, years.iloc[-1])[["y", "wy"]].to_numpy()
    return first, last


def _period(tables: Tables) -> str:
    years = tables["moran"]["year"]
    return f"{years.iloc[0]} to {years.iloc[-1]}"
