"""Results in the compact forms that the page's scripts read."""

import base64
import json
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.results import grouped
from agglom.curves.densities import GRID_POINTS

_SERIES = ["observed", "local_low", "local_high", "global_low", "global_high"]


_CURVE_BYTES = 4_000_000


_LEVELS = 65535


def records(table: pd.DataFrame) -> Any:
    return json.loads(str(table.to_json(orient="records", double_precision=15)))


def side_by_side(summary: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row a unit, with K's and L's figures in columns such as `K_gamma`."""
    by_k, by_l = (summary[summary["estimator"] == name].set_index(keys) for name in "KL")
    both = pd.concat([by_k.add_prefix("K_"), by_l.add_prefix("L_")], axis=1)
    return both.assign(n=by_k["n"], note=by_k["note"]).reset_index()


def packed(values: np.ndarray, dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def packed_curves(curves: pd.DataFrame, keys: list[str]) -> dict[str, Any]:
    """Sixteen bits a value, and fewer points if there are very many curves."""
    stride = 1 + 2 * len(_SERIES) * len(curves) // _CURVE_BYTES
    units = {}
    for unit, own in grouped(curves, keys).items():
        values = own[_SERIES].to_numpy().reshape(2, GRID_POINTS, -1)[:, ::stride].swapaxes(1, 2)
        low, step = values.min(), max(np.ptp(values), 1e-300) / _LEVELS
        spacing = own["distance"].iloc[stride]
        levels = packed(np.rint((values - low) / step), "<u2")
        units["\n".join(map(str, unit))] = {
            "low": low,
            "step": step,
            "spacing": spacing,
            "levels": levels,
        }
    return units
