"""The clusters' part of the page."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed, records
from agglom.report.parts import IndustryFigures

_MAP_WIDTH = 4000


_COLUMNS = {
    "clusters": "Clusters",
    "share_in_clusters": "In clusters",
    "global_extent": "Extent",
    "local_density": "Density",
}
_CARD = {
    "clusters": "Clusters",
    "essential_clusters": "Essential clusters",
    "agglomerations": "Agglomerations",
    "share_in_clusters": "Share of plants in clusters",
    "p_value": "p against chance",
    "global_extent": "Global extent",
    "local_density": "Local density",
    "pattern": "Pattern",
    "d_index": "D-index",
}


def add_page(results: Tables, regions: pd.DataFrame, out: Exhibits) -> None:
    figures = IndustryFigures(records(results["summary"]), _COLUMNS, _CARD)
    out.page(__file__, _map(regions, results), industries=figures)


def _map(regions: pd.DataFrame, clusters: Tables) -> dict[str, Any]:

    from agglom.report.maps import drawable_shapes, rings_of

    shapes = drawable_shapes(regions)
    west, south, east, north = shapely.total_bounds(shapes)
    scale = _MAP_WIDTH / max(east - west, north - south)

    def outline(ring: np.ndarray) -> str:
        points = np.rint((ring - [west, north]) * [scale, -scale]).astype(int)
        steps = np.diff(points, axis=0)
        moves = " ".join(map(str, steps[steps.any(axis=1)].ravel())) or "0 0"
        return f"M{points[0, 0]} {points[0, 1]}l{moves}z".replace(" -", "-")

    index, layers = pd.Index(regions["region"]), {}
    essential = clusters["summary"].set_index("industry")["essential_clusters"].dropna()
    members, contained = (
        dict(list(clusters[name].groupby("industry"))) for name in ("members", "containments")
    )
    for code in essential.index:
        # One number a region: its cluster, whether it is contained, and whether it has plants.
        state = np.zeros(len(index), np.int64)
        if code in members:
            own = members[code]
            state[index.get_indexer(own["region"])] = 4 * own["cluster"].clip(upper=16383) + (
                own["plants"] > 0
            )
            state[index.get_indexer(contained[code]["region"])] += 2
        layers[code] = packed(state, "<u2")
    labels = regions["region"] + " " + regions.get("name", "")
    return {
        "box": [round((east - west) * scale), round((north - south) * scale)],
        "paths": ["".join(map(outline, rings_of(shape))) for shape in shapes],
        "labels": list(labels.fillna("").str.strip()),
        "layers": layers,
    }
