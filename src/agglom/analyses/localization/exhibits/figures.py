"""The figures of all pairs, and of each plant's own M."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import CenteredNorm, LogNorm, PowerNorm
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import pdist

from agglom.report.style import GREY, INK, PAGE, PALE, canvas, headline
from agglom.report.wording import km

_MOST_LABELS = 100


def pair_matrices(rows: pd.DataFrame, egk: pd.DataFrame, estimator: str) -> Figure:
    """Γ of each pair beside Ellison, Glaeser and Kerr's index, with like industries together."""
    codes = sorted({*rows["industry"], *rows["other"]})
    gamma = _square(rows, "gamma", codes)
    index = _square(egk, "egk", codes)
    profiles = np.sqrt(np.nan_to_num(gamma))
    order = leaves_list(linkage(pdist(profiles), "average", optimal_ordering=True))
    figure, (left, right) = canvas(PAGE, 4.3, 1, 2)

    def draw(
        axes: Any, values: np.ndarray, palette: str, scale: Any, title: str, unit: str
    ) -> None:
        image = axes.imshow(values[order][:, order], cmap=palette, norm=scale, interpolation="none")
        bar = figure.colorbar(image, location="bottom", label=unit, shrink=0.8)
        bar.ax.locator_params(nbins=4)
        _label_matrix(axes, [codes[at] for at in order], 190)
        axes.set_title(title)

    gamma_scale = PowerNorm(0.5, 0, np.nanmax(gamma) or 1)
    gamma_title = f"(a) Excess Γ under {estimator}"
    draw(left, gamma, "Reds", gamma_scale, gamma_title, "Γ; 0 is not co-localized")
    index_scale = CenteredNorm(halfrange=np.nanquantile(np.abs(index), 0.98) or 1)
    index_unit = f"Index on {egk['areas'].iloc[0]}"
    draw(right, index, "RdBu_r", index_scale, "(b) Ellison-Glaeser-Kerr index", index_unit)
    return figure


def shift_matrix(pairs: pd.DataFrame, focus: float) -> Figure:
    """Each pair's neighbour ratio, with like industries together. Significant ones are dotted."""
    codes = sorted({*pairs["industry"], *pairs["other"]})
    ratios = np.clip(_square(pairs, "neighbour_ratio", codes), 1 / 4, 4)
    significant = _square(pairs.astype({"may_lead": float}), "may_lead", codes) == 1
    profiles = np.nan_to_num(np.log(ratios))
    order = leaves_list(linkage(pdist(profiles), "average", optimal_ordering=True))
    figure, axes = canvas(0.85 * PAGE, 0.9 * PAGE)
    scale = LogNorm(1 / 4, 4)
    image = axes.imshow(ratios[order][:, order], cmap="RdBu_r", norm=scale, interpolation="none")
    axes.plot(
        *np.nonzero(significant[order][:, order]),
        "o",
        color="white",
        markeredgecolor=INK,
        markeredgewidth=0.3,
        markersize=min(5, 160 / len(codes)),
    )
    bar = figure.colorbar(image, location="bottom", shrink=0.6, extend="both")
    bar.set_ticks([1 / 4, 1 / 2, 1, 2, 4], labels=["1/4", "1/2", "1", "2", "4"])
    bar.set_label("Times as common as overall. A dot marks a pair that passes the shift test")
    bar.minorticks_off()
    _label_matrix(axes, [codes[at] for at in order], 330)
    headline(figure, f"How common each industry is within {km(focus)} km of another")
    return figure


def _label_matrix(axes: Any, codes: list[str], side_in_points: float) -> None:
    shown = np.arange(len(codes))[:: math.ceil(len(codes) / _MOST_LABELS)]
    labels = [codes[at][:12] for at in shown]
    size = min(7, side_in_points / len(shown))
    axes.set_xticks(shown, labels, size=size, rotation=90)
    axes.set_yticks(shown, labels, size=size)
    axes.tick_params(length=0, pad=1)
    axes.set_facecolor(PALE)


def _square(rows: pd.DataFrame, column: str, codes: list[str]) -> np.ndarray:
    """A column of the pairs as a matrix. A pair given in one order only fills both cells."""
    table = rows.pivot(index="industry", columns="other", values=column)
    matrix = table.reindex(index=codes, columns=codes).to_numpy()
    return np.where(np.isnan(matrix), matrix.T, matrix)


def own_ratio_maps(plants: pd.DataFrame, everyone: pd.DataFrame, title: str, unit: str) -> Figure:
    """One industry's plants by their own M, over all tested plants, at a few of the distances."""
    x, y = ("lon", "lat") if "lon" in plants else ("x", "y")
    distances = np.unique(plants["distance"])
    if len(distances) > 4:
        inner_points = np.linspace(0, len(distances) - 1, 6)[1:-1]
        distances = distances[np.unique(inner_points.round().astype(int))]
    stretch = 1 / np.cos(np.radians(everyone[y].median())) if x == "lon" else 1
    shape = np.clip(stretch * np.ptp(everyone[y]) / max(np.ptp(everyone[x]), 1e-9), 0.4, 1.2)
    rows = math.ceil(len(distances) / 2)
    columns = min(len(distances), 2)
    figure, panels = canvas(PAGE, 1 + rows * (0.2 + PAGE / 2 * shape), rows, columns, squeeze=False)
    for axes, distance in zip(panels.flat, distances, strict=False):
        near = (
            plants[plants["distance"] == distance].dropna(subset="m_value").sort_values("m_value")
        )
        axes.plot(
            everyone[x], everyone[y], ".", color=PALE, markersize=1.5, zorder=0, rasterized=True
        )
        dots = axes.scatter(
            near[x],
            near[y],
            s=8,
            c=near["m_value"].clip(lower=1 / 32),
            cmap="RdBu_r",
            norm=LogNorm(1 / 32, 32),
            edgecolors=GREY,
            linewidths=0.2,
            rasterized=True,
        )
        axes.set(title=f"Within {km(distance)} km", aspect=stretch)
    for axes in panels.flat:
        axes.set_axis_off()
    bar = figure.colorbar(dots, ax=panels, location="bottom", shrink=0.5, extend="both")
    bar.set_ticks([1 / 16, 1 / 4, 1, 4, 16], labels=["1/16", "1/4", "1", "4", "16"])
    bar.set_label(f"The own M of each {unit}. Chance gives 1; one with no neighbour is not shown")
    bar.minorticks_off()
    headline(figure, title)
    return figure
