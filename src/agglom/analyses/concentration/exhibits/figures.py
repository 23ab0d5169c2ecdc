"""The figures of the indexes, their changes, and one industry's map."""

import numpy as np
import pandas as pd
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure

from agglom.analyses.concentration.settings import LEVEL
from agglom.report.intervals import MOST_POINTS, points_figure, significance_legend
from agglom.report.maps import Atlas
from agglom.report.names import Names
from agglom.report.style import BLUE, PAGE, canvas, headline
from agglom.report.view import highest_first


def intervals_figure(ranked: pd.DataFrame, names: Names) -> Figure:
    shown = ranked.head(MOST_POINTS)
    points = shown.rename(columns={"eg_plants": "value", "eg_low": "low", "eg_high": "high"})
    points = points.assign(label=points["industry"].map(names.label))
    title = "Concentration in a few regions"
    if len(shown) < len(ranked):
        title += f": the first {len(shown)} of {len(ranked):,} industries"
    return points_figure(points, title, "Ellison-Glaeser index", 0)


def changes_figure(changes: pd.DataFrame, names: Names) -> Figure:
    first, second = changes.iloc[0][["from", "to"]]
    title = f"The Ellison-Glaeser index in {second}, less that in {first}"
    if len(changes) > MOST_POINTS:
        changes = changes.nsmallest(MOST_POINTS, "p_value")
        title += f": the {MOST_POINTS} clearest"
    points = highest_first(changes, "change").rename(columns={"change": "value"})
    labels = points["industry"].map(names.label)
    points = points.assign(label=labels, filled=points["q_value"] <= LEVEL)
    return points_figure(points, title, "Difference", 0, significance_legend(LEVEL))


def gaps_figure(atlas: Atlas, by_region: pd.Series, title: str) -> Figure:
    """An industry's share of each region less that of all plants, as spikes and on the map."""
    gaps = by_region.reindex(atlas.codes).to_numpy()
    figure, (spikes, chart) = canvas(PAGE, atlas.height_for(PAGE / 2) + 1, 1, 2)
    unit = "s − x (percentage points)"
    largest = float(np.nanmax(np.abs(gaps)))
    spikes.vlines(np.arange(len(gaps)), 0, np.nan_to_num(gaps), color=BLUE, linewidth=0.6)
    spikes.set(title="(a) By region", xlabel="Regions, in the order of their codes", ylabel=unit)
    top = 10 ** np.ceil(np.log10(largest))
    scale = SymLogNorm(top / 1000, vmin=-top, vmax=top)
    bar = atlas.colour(chart, gaps, scale, "RdBu_r", "(b) On the map", unit)
    ticks = top * np.array([-1, -0.01, 0, 0.01, 1])
    bar.set_ticks(ticks, labels=[f"{tick:g}".replace("-", "−") for tick in ticks])
    bar.minorticks_off()
    headline(figure, title)
    return figure
