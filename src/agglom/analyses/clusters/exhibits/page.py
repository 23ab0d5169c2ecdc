"""The clusters' part of the page."""

import json
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.results import STRATUM, Tables, grouped
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.packing import packed_integers, records
from agglom.report.parts import IndustryFigures

_MAP_WIDTH = 10_000
_KEYS = [STRATUM, "industry"]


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
_READING = "The number of clusters and the share in them include chance ones: see each one's p."


def add_page(results: Tables, atlas: Atlas, names: pd.Series, out: Exhibits) -> None:
    figures = IndustryFigures(records(results["summary"]), _COLUMNS, _CARD, _READING)
    data = _shapes(atlas) | {"names": list(names), "codes": list(atlas.codes)}
    out.page(__file__, data | {"layers": _layers(results, atlas.codes)}, industries=figures)


def _shapes(atlas: Atlas) -> dict[str, Any]:
    (west, south, east, north), scale = atlas.bounds, _MAP_WIDTH / atlas.width

    def on_page(points: FloatArray) -> IntArray:
        return np.rint((points - [west, north]) * [scale, -scale]).astype(int)

    def outline(ring: FloatArray) -> str:
        points = on_page(ring)
        steps = np.diff(points, axis=0)
        moves = " ".join(map(str, steps[steps.any(axis=1)].ravel().tolist())) or "0 0"
        return f"M{points[0, 0]} {points[0, 1]}l{moves}z".replace(" -", "-")

    return {
        "box": [round((east - west) * scale), round((north - south) * scale)],
        "paths": ["".join(map(outline, rings)) for rings in atlas.rings],
        "centres": on_page(atlas.centres).tolist(),
        "outlines": [" ".join(map(str, on_page(line).ravel().tolist())) for line in atlas.outlines],
    }


def _layers(results: Tables, codes: pd.Index) -> dict[str, Any]:
    members, contained, clusters = (
        grouped(results[name], _KEYS) for name in ("members", "containments", "clusters")
    )
    layers = {}
    for unit, cells in grouped(results["cells"], _KEYS).items():
        # `states` has one number a region: twice its cluster, and one more if it is contained.
        states, plants = np.zeros((2, len(codes)), np.int64)
        plants[cells["position"]], listed = cells["plants"], []
        if unit in members:
            states[codes.get_indexer(members[unit]["region"])] = 2 * members[unit]["cluster"]
            states[codes.get_indexer(contained[unit]["region"])] += 1
            shown = clusters[unit][["label", "plants", "location_quotient", "p_value"]]
            listed = json.loads(str(shown.to_json(orient="values", double_precision=4)))
        layers["\n".join(unit)] = [packed_integers(states), packed_integers(plants), listed]
    return layers
