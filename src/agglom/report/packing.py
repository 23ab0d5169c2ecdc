"""Results in the compact forms that page/unpack.js reads."""

import base64
import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.results import grouped
from agglom.curves.densities import GRID_POINTS

if TYPE_CHECKING:
    from agglom.report.maps import Atlas

_SERIES = ["observed", "local_low", "local_high", "global_low", "global_high"]
_CURVE_BYTES = 2_500_000
_GAP = 65535
_MAP_WIDTH = 10_000


def key_of(*codes: str) -> str:
    """The key that `lookUp` of unpack.js finds by the same codes."""
    return "\n".join(codes)


def packed_table(table: pd.DataFrame, digits: int = 6) -> dict[str, list[Any]]:
    """One list a column, with fractions to so many significant digits, and None for gaps."""
    return {
        str(name): [_cell(value, digits) for value in column.tolist()]
        for name, column in table.items()
    }


def _cell(value: Any, digits: int) -> Any:
    if not isinstance(value, float):
        return None if value is pd.NA else value
    if not math.isfinite(value):
        return None
    return int(value) if value.is_integer() else float(f"{value:.{digits}g}")


def side_by_side(summary: pd.DataFrame, keys: list[str], figures: list[str]) -> pd.DataFrame:
    """One row a unit, with each estimator's figures in columns such as `K_gamma`."""
    units = summary.groupby(keys, sort=False).agg(n=("n", "first"), note=("unit_note", "first"))
    for estimator, rows in grouped(summary, "estimator").items():
        units = units.join(rows.set_index(keys)[figures].add_prefix(f"{estimator}_"))
    return units.reset_index()


def packed_integers(values: IntArray) -> str:
    """Seven bits to a byte, and a run of zeros as a zero and its length."""
    zero = values == 0
    starts = np.flatnonzero(~zero | np.append(True, ~zero[:-1]))
    run_lengths = np.diff(starts, append=len(values))
    pairs = np.column_stack([values[starts], run_lengths])
    # Every value is written, but only a zero has its length after it.
    is_written = np.column_stack([np.ones(len(starts), bool), zero[starts]])
    numbers = pairs[is_written].astype(np.int64)
    digits = numbers[:, None] >> (7 * np.arange(7))
    more_follows = np.where(digits > 127, 128, 0)
    marked = (digits & 127) | more_follows
    is_needed = (digits > 0) | (np.arange(7) == 0)
    return _text(marked[is_needed], "u1")


def packed_curves(curves: pd.DataFrame, keys: list[str]) -> dict[str, Any]:
    """Each unit's curves by estimator, with fewer points if there are very many curves."""
    stride = 1 + 2 * len(_SERIES) * len(curves) // _CURVE_BYTES
    every = curves[_SERIES].to_numpy().reshape(-1, GRID_POINTS, len(_SERIES))[:, ::stride]
    # The distance of a curve's second point is the spacing of all its points.
    second_points = curves.iloc[min(stride, GRID_POINTS - 1) :: GRID_POINTS]
    heads = second_points[[*keys, "estimator", "distance"]].to_numpy()
    units: dict[str, Any] = {}
    for (*unit, estimator, spacing), values in zip(heads, every, strict=True):
        units.setdefault(key_of(*unit), {})[estimator] = _packed_curve(values, spacing)
    return units


def _packed_curve(values: FloatArray, spacing: float) -> dict[str, Any]:
    """Sixteen bits a value, which counts steps up from the lowest."""
    known = np.nan_to_num(values)
    low = known.min()
    step = max(float(np.ptp(known)), 1e-300) / (_GAP - 1)
    levels = np.where(np.isnan(values), _GAP, np.rint((known - low) / step))
    series = {name: _text(column, "<u2") for name, column in zip(_SERIES, levels.T, strict=True)}
    return {"low": low, "step": step, "spacing": spacing, "series": series}


def packed_atlas(atlas: "Atlas", names: pd.Series) -> dict[str, Any]:
    """The regions as SVG paths on a grid of whole numbers, with their codes and names."""
    west, south, east, north = atlas.bounds
    scale = _MAP_WIDTH / atlas.width

    def on_page(points: FloatArray) -> IntArray:
        return np.rint((points - [west, north]) * [scale, -scale]).astype(int)

    def path_of(ring: FloatArray) -> str:
        points = on_page(ring)
        steps = np.diff(points, axis=0)
        moves = _spaced(steps[steps.any(axis=1)]) or "0 0"
        return f"M{_spaced(points[0])}l{moves}z".replace(" -", "-")

    return {
        "width": round((east - west) * scale),
        "height": round((north - south) * scale),
        "codes": list(atlas.codes),
        "names": list(names),
        "paths": ["".join(map(path_of, rings)) for rings in atlas.rings],
        "centres": on_page(atlas.centres).tolist(),
        "outlines": [_spaced(on_page(line)) for line in atlas.outlines],
    }


def _spaced(numbers: IntArray) -> str:
    return " ".join(map(str, numbers.ravel().tolist()))


def _text(values: np.ndarray, dtype: str) -> str:
    """The values' bytes in this type, as base64."""
    return base64.b64encode(values.astype(dtype).tobytes()).decode()
