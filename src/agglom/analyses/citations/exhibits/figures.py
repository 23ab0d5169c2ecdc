"""The figures of Murata et al. (2016) that are not one class's curves."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.report.style import BLUE, COLUMN, GREEN, GREY, PAGE, PALE, VERMILION, canvas

NEAR_KM = 100


def pooled_densities(pooled: pd.DataFrame) -> Figure:
    """Figure 1."""
    figure, panels = canvas(PAGE, 2.7, 1, 2, sharey=True)
    curves = pooled.set_index("distance")
    end = pooled["distance"].max()
    for axes, letter, reach in zip(panels, "ab", (end, end / 4), strict=True):
        axes.fill_between(
            curves.index, curves["histogram"], step="mid", color=PALE, label="Histogram"
        )
        axes.plot(curves["l"], color=VERMILION, label="L-density")
        axes.plot(curves["k"], "--", color=BLUE, label="K-density, reflected")
        axes.plot(curves["kernel"], ":", color=GREEN, label="K-density, not reflected")
        axes.set(title=f"({letter}) 0 to {reach:,.0f} km", xlabel="Distance (km)", xlim=(0, reach))
    panels[0].set(ylabel="Density of citations (per km)", ylim=(0, None))
    panels[1].legend()
    return figure


def pooled_measures(pooled: pd.DataFrame) -> Figure:
    """Actual less counterfactual, by each of the measures of sections 2 and 3."""
    densities = {"histogram": "Histogram", "k": "K-density", "l": "L-density"}
    rates = {
        "rings": "Distance rings",
        "nadaraya_watson": "Nadaraya-Watson",
        "local_linear": "Local linear",
    }
    figure, panels = canvas(PAGE, 4, 2, 3, sharex=True, sharey="row")
    for axes, (name, title) in zip(panels.flat, (densities | rates).items(), strict=True):
        scale = 1e6 if name in rates else 1
        gamma = scale * pooled[f"gamma_{name}"]
        error = 1.96 * scale * pooled.get(f"se_gamma_{name}", 0)
        axes.axhline(0, color=GREY, linewidth=0.5)
        axes.fill_between(pooled["distance"], gamma - error, gamma + error, alpha=0.25, linewidth=0)
        axes.plot(pooled["distance"], gamma, linewidth=0.9)
        axes.set_title(title)
    panels[0, 0].set_ylabel("Excess density (per km)")
    panels[1, 0].set_ylabel("Excess citations per million pairs")
    figure.supxlabel("Distance (km)", size=8)
    return figure


def first_distances(panels: Mapping[str, tuple[pd.DataFrame, pd.DataFrame]]) -> Figure:
    """Where classes are first localized, by the tests that find them (Figures 3, 4 and D2)."""
    figure, every = canvas(COLUMN * len(panels), 2.4, 1, len(panels), squeeze=False, sharey=True)
    for axes, (title, (k_rows, l_rows)) in zip(every.flat, panels.items(), strict=True):
        by_k = k_rows.set_index("class")["first_distance"].dropna()
        by_l = l_rows.set_index("class")["first_distance"].dropna()
        only_l = by_l.drop(by_k.index, errors="ignore")
        only_k = by_k.drop(by_l.index, errors="ignore")
        end = np.nanmax([*k_rows["max_distance"], 1])
        width = NEAR_KM if end > 5 * NEAR_KM else end / 12
        edges = np.arange(0, end + width, width)
        groups = {"Only L": only_l, "Only K": only_k, "Both, by L": by_l.drop(only_l.index)}
        labels = [f"{name} ({len(found)})" for name, found in groups.items()]
        distances = [found.to_numpy() for found in groups.values()]
        axes.hist(distances, edges, color=[VERMILION, BLUE, GREY], label=labels, stacked=True)
        axes.set(title=title, xlabel="First localized at (km)", ylabel="Patent classes")
        axes.set_ylim(0, max(1, axes.get_ylim()[1]))
        axes.yaxis.get_major_locator().set_params(integer=True)
        axes.legend()
    return figure
