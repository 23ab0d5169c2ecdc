"""The maps of one industry's scheme, and the figure of its districts."""

from typing import Any

import pandas as pd
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from agglom.analyses.clusters.exhibits.maps import ClusterMap
from agglom.analyses.clusters.exhibits.scheme import Containment, MappedScheme
from agglom.core.results import STRATUM
from agglom.regional.strata import Strata
from agglom.report.names import Names
from agglom.report.strata import OverStrata, draw_over_strata
from agglom.report.style import (
    PAGE,
    PALETTE,
    SKY,
    VERMILION,
    canvas,
    headline,
)


def three_maps(scheme: MappedScheme, title: str, names: Names) -> Figure:
    """Clusters, density and containment, with close-ups of small clusters between the two rows."""
    atlas = scheme.atlas
    clusters = ClusterMap(atlas, scheme.members, scheme.clusters, names)
    small = clusters.too_small[:3]
    heights = [max(atlas.height_for(0.62 * PAGE), 2.2) + 0.5]
    if small:
        heights.append(1.7)
    heights.append(atlas.height_for(PAGE / 2) * 0.9 + 0.8)
    figure = Figure(figsize=(PAGE, sum(heights) + 0.3), layout="constrained")
    rows: Any = figure.subfigures(len(heights), height_ratios=heights)

    main, key = rows[0].subplots(1, 2, width_ratios=[2, 1])
    clusters.draw(main, f"(a) {clusters.count}")
    clusters.key(key, loc="center left")
    key.set_axis_off()
    if small:
        panels = rows[1].subplots(1, len(small), squeeze=False)
        for axes, number in zip(panels.flat, small, strict=True):
            clusters.close_up(axes, number)
    left, right = rows[-1].subplots(1, 2)
    density = 1000 * scheme.plants / scheme.economic_area
    atlas.shade(left, density, "(b) Density", f"{names.heading} per 1,000 km² of usable land")
    draw_containment(right, scheme, scheme.containment, "(c) Containment, of the whole scheme")
    headline(rows[0], title)
    return figure


def draw_containment(
    axes: Any, scheme: MappedScheme, containment: Containment | None, title: str
) -> None:
    colours = scheme.atlas.blank()
    if containment:
        cluster = scheme.cluster_of_region
        is_essential = (cluster > 0) & (cluster <= containment.essential_clusters)
        colours[containment.regions] = to_rgba(SKY)
        colours[is_essential] = to_rgba(VERMILION)
        entries = {
            f"Containment: extent {containment.global_extent:.2f}": SKY,
            f"Essential: density {containment.local_density:.2f}": VERMILION,
        }
        _key(axes, entries)
    scheme.atlas.paint(axes, colours, title)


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
