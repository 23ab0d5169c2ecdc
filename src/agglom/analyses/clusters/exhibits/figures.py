"""The figures of Mori and Smith."""

from typing import Any, cast

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from agglom.analyses.clusters.exhibits.maps import ClusterMap
from agglom.analyses.clusters.methods.patterns import Pattern
from agglom.analyses.clusters.results import THRESHOLDS
from agglom.analyses.clusters.steps.schemes import Scheme
from agglom.core.arrays import FloatArray
from agglom.core.results import STRATUM
from agglom.regional.strata import Strata
from agglom.report.maps import Atlas
from agglom.report.strata import OverStrata, draw_over_strata
from agglom.report.style import (
    COLUMN,
    GREY,
    PAGE,
    PALETTE,
    SKY,
    VERMILION,
    canvas,
    headline,
    plain_log,
)


def three_maps(
    atlas: Atlas, clusters: ClusterMap, scheme: Scheme, area: FloatArray, title: str, units: str
) -> Figure:
    """Clusters, density and containment (Figures 7.5 to 7.13), and close-ups of small clusters."""
    small = clusters.too_small[:3]
    heights = [
        max(atlas.height_for(0.62 * PAGE), 2.2) + 0.5,
        *([1.7] if small else []),
        atlas.height_for(PAGE / 2) * 0.9 + 0.8,
    ]
    figure = Figure(figsize=(PAGE, sum(heights) + 0.3), layout="constrained")
    top, *middle, bottom = np.ravel(
        cast(Any, figure.subfigures(len(heights), height_ratios=heights))
    )
    main, key = top.subplots(1, 2, width_ratios=[2, 1])
    clusters.draw(main, f"(a) {clusters.count}")
    clusters.key(key, loc="center left")
    key.set_axis_off()
    for row in middle:
        for axes, number in zip(
            row.subplots(1, len(small), squeeze=False).flat, small, strict=True
        ):
            clusters.close_up(axes, number)
    density, containment = bottom.subplots(1, 2)
    atlas.shade(
        density, 1000 * scheme.plants / area, "(b) Density", f"{units} per 1,000 km² of usable land"
    )
    _containment(atlas, containment, scheme, scheme.pattern, "(c) Containment, of the whole scheme")
    headline(top, title)
    return figure


def second_containment(
    atlas: Atlas, scheme: Scheme, pattern: Pattern, zeta: float, title: str
) -> Figure:
    """Figure 7.10."""
    figure, axes = canvas(COLUMN, atlas.height_for(COLUMN) + 0.8)
    _containment(atlas, axes, scheme, pattern, f"Whole scheme's containment at ζ = {zeta:g}")
    headline(figure, title)
    return figure


def increments(scheme: Scheme, title: str, units: str) -> Figure:
    """Figure 6.1."""
    figure, axes = canvas(COLUMN, 2.5)
    share = 100 * scheme.ranking.cumulative_share
    gain = scheme.ranking.increments
    essential = scheme.pattern.essential if scheme.pattern else 0
    axes.plot(share, gain, color=GREY, linewidth=0.6)
    axes.plot(share[essential:], gain[essential:], "o", color=SKY, markersize=2, label="Other")
    axes.plot(
        share[:essential], gain[:essential], "s", color=VERMILION, markersize=2.5, label="Essential"
    )
    axes.set(
        xlabel=f"Cumulative share of {units} in the whole scheme (%)",
        ylabel="BIC increment",
        xlim=(0, 102),
    )
    axes.legend(reverse=True)
    headline(figure, title)
    return figure


def agglomeration(atlas: Atlas, scheme: Scheme, area: FloatArray, title: str, units: str) -> Figure:
    """The agglomeration of the first cluster, by density and by increment (Figure 8.1)."""
    figure, (left, right) = canvas(PAGE, 3.7, 1, 2)
    labels = scheme.ranking.labels
    inside = scheme.agglomerations == 1
    density = np.bincount(labels, scheme.plants) / np.maximum(np.bincount(labels, area), 1e-300)
    unit = f"{units} per 1,000 km² of usable land"
    atlas.shade(
        left,
        1000 * density[labels] * inside,
        "(a) All its clusters, by density",
        unit,
        focus=inside,
    )
    gains = np.append(0, scheme.ranking.increments)[labels] * inside
    atlas.shade(right, gains, "(b) By BIC increment", "BIC increment", focus=inside)
    headline(figure, title)
    return figure


def extent_against_density(thresholds: pd.DataFrame) -> Figure:
    """Figure 7.4."""
    figure, panels = canvas(5.2, 5, 2, 2, sharex=True, sharey=True)
    for axes, letter, (mu, zeta) in zip(panels.flat, "abcd", THRESHOLDS, strict=True):
        panel = thresholds[(thresholds["mu"] == mu) & (thresholds["zeta"] == zeta)]
        axes.axhline(0.5, color=GREY, linewidth=0.5)
        axes.axvline(0.5, color=GREY, linewidth=0.5)
        axes.scatter(panel["global_extent"], panel["local_density"], s=10, alpha=0.7, linewidths=0)
        axes.set(title=f"({letter}) μ = {mu}, ζ = {zeta}", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    figure.supxlabel("Global extent (share of the map's area)", size=8)
    figure.supylabel("Local density (share of the containment's area)", size=8)
    headline(figure, "Whole schemes, chance clusters included")
    return figure


def size_distribution(sizes: pd.Series, units: str) -> Figure:
    """Figure 7.2."""
    figure, axes = canvas(COLUMN, 2.3)
    scale = LogNorm(max(sizes.min(), 1) / 1.5, 1.5 * max(sizes.max(), 10))
    axes.hist(sizes, scale.inverse(np.linspace(0, 1, 21)), edgecolor="white", linewidth=0.4)
    axes.set(xscale="log", xlabel=units, ylabel="Industries")
    plain_log(axes.xaxis)
    axes.yaxis.get_major_locator().set_params(integer=True)
    return figure


def share_distribution(shares: pd.Series, units: str) -> Figure:
    """Figure 7.3."""
    figure, axes = canvas(COLUMN, 2.3)
    axes.hist(100 * shares, np.linspace(0, 100, 21), edgecolor="white", linewidth=0.4)
    axes.set(
        xlabel=f"{units} in the whole scheme, chance clusters included (%)", ylabel="Industries"
    )
    axes.yaxis.get_major_locator().set_params(integer=True)
    return figure


def _containment(
    atlas: Atlas, axes: Any, scheme: Scheme, pattern: Pattern | None, title: str
) -> None:
    colours = atlas.blank()
    labels = scheme.ranking.labels
    if pattern:
        colours[pattern.containment] = to_rgba(SKY)
        colours[(labels > 0) & (labels <= pattern.essential)] = to_rgba(VERMILION)
        contained = f"Containment: extent {pattern.global_extent:.2f}"
        _key(axes, {contained: SKY, f"Essential: density {pattern.local_density:.2f}": VERMILION})
    atlas.paint(axes, colours, title)


def _key(axes: Any, entries: dict[str, str]) -> None:
    patches = [Patch(color=colour, label=label) for label, colour in entries.items()]
    axes.legend(handles=patches, loc="upper center", bbox_to_anchor=(0.5, 0), handlelength=1)


def district_quotients(districts: pd.DataFrame, strata: Strata, by: str, title: str) -> Figure:
    """One industry's leading districts through the periods."""
    leading = districts[districts["district"] <= len(PALETTE)]
    series = {
        f"{number}  {label}"[:44]: rows.set_index(STRATUM)["location_quotient"].to_frame("value")
        for (number, label), rows in leading.groupby(["district", "label"])
    }
    figure, axes = canvas(0.9 * PAGE, 2.7)
    draw_over_strata(axes, OverStrata("Location quotient", series, baseline=1), strata, by)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    headline(figure, title)
    return figure
