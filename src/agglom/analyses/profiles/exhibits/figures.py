"""The figure of one region's profile, and the maps of all."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from agglom.analyses.profiles.settings import LEVEL
from agglom.report.intervals import draw_points, log_scale, shortened
from agglom.report.maps import DEEPENING, Atlas
from agglom.report.names import Names
from agglom.report.style import PAGE, VERMILION, canvas, headline

MOST_DRAWN = 15


def draw_profile(axes: Any, cells: pd.DataFrame, names: Names) -> None:
    """One region's leading rows of industries.parquet."""
    cells = cells.head(MOST_DRAWN).reset_index(drop=True)
    points = cells.assign(
        label=cells["industry"].map(names.label), filled=cells["q_value"] <= LEVEL
    )
    if not cells["plants"].count():
        on_jobs = points.assign(value=cells["employment_quotient"])
        draw_points(axes, on_jobs, 1)
        axes.set_xlabel("Location quotient on jobs")
        return
    points["label"] = [shortened(label, 42) for label in points["label"]]
    points["label"] += cells["plants"].map(" ({:,})".format)
    draw_points(
        axes, points.assign(value=cells["location_quotient"]), 1, ("Speciality", "May be chance")
    )
    axes.set_xlabel(f"Location quotient on {names.units}, with 95% interval")
    if (cells["employment_quotient"] > 0).any():
        axes.plot(
            cells["employment_quotient"],
            cells.index,
            "x",
            color=VERMILION,
            markersize=3.5,
            label="On jobs",
        )
        log_scale(axes, "x")


def profile_figure(cells: pd.DataFrame, title: str, names: Names) -> Figure:
    figure, axes = canvas(0.85 * PAGE, 1.3 + 0.14 * max(min(len(cells), MOST_DRAWN), 5))
    draw_profile(axes, cells, names)
    if cells["plants"].count():
        figure.legend(loc="outside lower center", ncols=3)
    headline(figure, title)
    return figure


def index_maps(atlas: Atlas, ranked: pd.DataFrame, title: str) -> Figure:
    units = {
        "specialisation": "Index; chance gives 0",
        "diversity": "Equal industries that would be as varied",
        "krugman_employment": "Krugman's index on jobs",
    }
    shown = [name for name in units if ranked[name].count()][:2]
    titles = {
        "specialisation": "Specialisation",
        "diversity": "Diversity",
        "krugman_employment": "Specialisation of jobs",
    }
    figure, panels = canvas(
        PAGE * len(shown) / 2, atlas.height_for(PAGE / 2) + 1, 1, len(shown), squeeze=False
    )
    for axes, name in zip(panels.flat, shown, strict=True):
        values = ranked.set_index("region")[name].reindex(atlas.codes).to_numpy()
        # A few extreme regions would leave all the others one colour.
        scale = Normalize(*np.nanquantile(values, [0.02, 0.98]))
        bar = atlas.colour(axes, values, scale, DEEPENING, titles[name], units[name])
        bar.ax.locator_params(nbins=4)
    headline(figure, title)
    return figure
