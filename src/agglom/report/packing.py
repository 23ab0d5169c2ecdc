"""Results in the compact forms that the page's scripts read."""

import base64
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.arrays import IntArray
from agglom.core.results import grouped
from agglom.curves.densities import GRID_POINTS

_SERIES = ["observed", "local_low", "local_high", "global_low", "global_high"]
_CURVE_BYTES = 2_500_000
_GAP = 65535


def records(table: pd.DataFrame) -> Any:
    return json.loads(str(table.to_json(orient="records", double_precision=15)))


def side_by_side(summary: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row a unit, with each estimator's figures in columns such as `K_gamma`."""
    parts = {name: own.set_index(keys) for name, own in grouped(summary, "estimator").items()}
    if not parts:
        return summary
    every = pd.concat([own.add_prefix(f"{name}_") for name, own in parts.items()], axis=1)
    units = summary.groupby(keys, sort=False).agg(n=("n", "first"), note=("note", _sentences))
    return every.join(units).reset_index()


def _sentences(notes: pd.Series) -> str:
    return " ".join(dict.fromkeys(re.split(r"(?<=\.) ", " ".join(notes).strip())))


def packed_integers(values: IntArray) -> str:
    """Seven bits to a byte, and a run of zeros as a zero and its length."""
    zero = values == 0
    starts = np.flatnonzero(~zero | np.append(True, ~zero[:-1]))
    pairs = np.column_stack([values[starts], np.diff(starts, append=len(values))])
    numbers = pairs[np.column_stack([np.ones(len(starts), bool), zero[starts]])].astype(np.int64)
    digits = numbers[:, None] >> (7 * np.arange(7))
    marked = (digits & 127) | (128 * (digits > 127))
    return _text(marked[(digits > 0) | (np.arange(7) == 0)], "u1")


def packed_curves(curves: pd.DataFrame, keys: list[str]) -> dict[str, Any]:
    """Sixteen bits a value, and fewer points if there are very many curves."""
    stride = 1 + 2 * len(_SERIES) * len(curves) // _CURVE_BYTES
    every = curves[_SERIES].to_numpy().reshape(-1, GRID_POINTS, len(_SERIES))[:, ::stride]
    heads = curves.iloc[min(stride, GRID_POINTS - 1) :: GRID_POINTS][
        [*keys, "estimator", "distance"]
    ]
    units: dict[str, Any] = {}
    for (*unit, estimator, spacing), values in zip(heads.to_numpy(), every, strict=True):
        known = np.nan_to_num(values)
        low, step = known.min(), max(np.ptp(known), 1e-300) / (_GAP - 1)
        levels = _text(np.where(np.isnan(values), _GAP, np.rint((known - low) / step)).T, "<u2")
        own = {"low": low, "step": step, "spacing": spacing, "levels": levels}
        units.setdefault("\n".join(unit), {})[estimator] = own
    return units


def _text(values: np.ndarray, dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()
