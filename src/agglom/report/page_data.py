"""The results in the compact form that the page's script reads."""

import base64
import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from agglom.inputs.codes import ordered
from agglom.localization.densities import GRID_POINTS
from agglom.report.exhibits import Names

Results = Mapping[str, Mapping[str, pd.DataFrame]]

_SERIES = ["observed", "local_low", "local_high", "global_low", "global_high"]
_CURVE_BYTES = 4_000_000
_MAP_WIDTH = 4000
_LEVELS = 65535


def page_data(results: Results, regions: Any, names: Names) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if industries := _industries(results, names):
        data["industries"] = industries
    if "clusters" in results:
        data["map"] = _map(regions, results["clusters"])
    if "localization" in results:
        data["curves"] = _curves(results["localization"]["curves"], ["industry"])
    if "citations" in results:
        keys = ["class", "controls", "distance_type"]
        data["classes"] = _records(_side_by_side(results["citations"]["summary"], keys))
        data["classCurves"] = _curves(results["citations"]["curves"], keys)
    if "dynamics" in results:
        tables = results["dynamics"]
        last = tables["positions"][tables["positions"]["year"] == tables["moran"]["year"].max()]
        shown = {"field": tables["field"].dropna(subset="dy"), "positions": last}
        shown |= {name: tables[name] for name in ("forecast", "moran")}
        data["dynamics"] = {name: _records(table) for name, table in shown.items()}
    return data


def _records(table: pd.DataFrame) -> Any:
    return json.loads(table.to_json(orient="records", double_precision=15))


def _side_by_side(summary: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row a unit, with K's and L's figures in columns such as `K_gamma`."""
    by_k, by_l = (summary[summary["estimator"] == name].set_index(keys) for name in "KL")
    both = pd.concat([by_k.add_prefix("K_"), by_l.add_prefix("L_")], axis=1)
    return both.assign(n=by_k["n"], note=by_k["note"]).reset_index()


def _industries(results: Results, names: Names) -> Any:
    tables = {
        name: results[name]["summary"]
        for name in ("localization", "clusters", "concentration")
        if name in results
    }
    if not tables:
        return None
    if "localization" in tables:
        tables["localization"] = _side_by_side(tables["localization"], ["industry"])
    parts = [own.set_index("industry").add_prefix(f"{name}.") for name, own in tables.items()]
    table = pd.concat(parts, axis=1).reindex(ordered(code for part in parts for code in part.index))
    codes = table.index.to_series()
    n = table.filter(regex=r"\.n$").astype(float).bfill(axis=1).iloc[:, 0]
    return _records(
        table.assign(industry=codes, name=names.of(codes), group=names.of(codes, "group"), n=n)
    )


def _packed(values: np.ndarray, dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def _curves(curves: pd.DataFrame, keys: list[str]) -> dict[str, Any]:
    """Sixteen bits a value, and fewer points if there are very many curves."""
    stride = 1 + 2 * len(_SERIES) * len(curves) // _CURVE_BYTES
    packed = {}
    for unit, own in curves.groupby(keys):
        values = own[_SERIES].to_numpy().reshape(2, GRID_POINTS, -1)[:, ::stride].swapaxes(1, 2)
        low, step = values.min(), max(np.ptp(values), 1e-300) / _LEVELS
        spacing = own["distance"].iloc[stride]
        levels = _packed(np.rint((values - low) / step), "<u2")
        packed["\n".join(map(str, unit))] = {
            "low": low,
            "step": step,
            "spacing": spacing,
            "levels": levels,
        }
    return packed


def _map(regions: Any, clusters: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    import shapely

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
        layers[code] = _packed(state, "<u2")
    labels = regions["region"] + " " + regions.get("name", "")
    return {
        "box": [round((east - west) * scale), round((north - south) * scale)],
        "paths": ["".join(map(outline, rings_of(shape))) for shape in shapes],
        "labels": list(labels.fillna("").str.strip()),
        "layers": layers,
    }
