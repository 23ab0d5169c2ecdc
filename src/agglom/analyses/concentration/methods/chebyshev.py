"""Interpolating a smooth surface from Chebyshev nodes, and finding its highest point."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from agglom.core.arrays import FloatArray
from agglom.core.compiled import kernel

_GOLDEN = (3 - 5**0.5) / 2


@dataclass(frozen=True)
class Axis:
    """An interval with its nodes. A position runs from -1 at `low` to 1 at `high`."""

    low: float
    high: float
    size: int

    @property
    def positions(self) -> FloatArray:
        return _positions(self.size)

    @property
    def nodes(self) -> FloatArray:
        return self.at(self.positions)

    def at(self, position: Any) -> Any:
        return (self.low + self.high) / 2 + position * (self.high - self.low) / 2

    def weights(self, position: float) -> FloatArray:
        """What each node's value contributes to the value at this position."""
        return np.cos(np.arange(self.size) * np.arccos(position)) @ _to_series(self.size)

    def interpolation_error(self, values: FloatArray) -> float:
        """An estimate of the error in interpolating these values, from the series' last terms."""
        return float(np.abs(_to_series(self.size)[-2:] @ values).sum()) if self.size > 1 else 0.0


def highest_point(values: FloatArray) -> tuple[float, float]:
    """The positions along rows and columns at which the surface through these values peaks."""
    rows, columns = values.shape
    series = _to_series(rows) @ (values - values.max()) @ _to_series(columns).T
    return _highest(series, _scan(rows, 4 * rows + 1 if rows > 1 else 1), _scan(columns, 149))


def _positions(size: int) -> FloatArray:
    return chebyshev.chebpts2(size) if size > 1 else np.zeros(1)


@cache
def _to_series(size: int) -> FloatArray:
    return np.linalg.inv(chebyshev.chebvander(_positions(size), size - 1))


@cache
def _scan(size: int, points: int) -> FloatArray:
    return np.ascontiguousarray(chebyshev.chebvander(np.linspace(-1, 1, points), size - 1))


@kernel
def _highest(series: FloatArray, row_scan: FloatArray, scan: FloatArray) -> tuple[float, float]:
    """The surface can have several peaks on a long ridge, so search the ridge's own profile."""
    if len(series) == 1:
        return 0.0, _peak(series[0], scan)[1]
    rows = np.linspace(-1, 1, len(row_scan))
    lines = row_scan @ series
    profile = np.empty(len(rows))
    for at in range(len(rows)):
        profile[at] = _peak(lines[at], scan)[0]
    best = (-np.inf, 0.0, 0.0)
    for at in _summits(profile)[:3]:
        low = rows[max(at - 1, 0)]
        high = rows[min(at + 1, len(rows) - 1)]
        row = float(rows[at])
        height = float(profile[at])
        for _ in range(30):
            trial = _probe(low, row, high)
            low, row, high, height = _narrow(
                low, row, high, height, trial, _peak(_section(series, trial), scan)[0]
            )
        if height > best[0]:
            best = height, row, _peak(_section(series, row), scan)[1]
    return best[1], best[2]


@kernel
def _peak(line: FloatArray, scan: FloatArray) -> tuple[float, float]:
    heights = scan @ line
    step = 2 / (len(scan) - 1)
    best = (-np.inf, 0.0)
    for at in _summits(heights)[:2]:
        position = min(-1 + at * step, 1.0)
        low = max(position - step, -1.0)
        high = min(position + step, 1.0)
        height = float(heights[at])
        for _ in range(28):
            trial = _probe(low, position, high)
            low, position, high, height = _narrow(
                low, position, high, height, trial, _value(line, trial)
            )
        if height > best[0]:
            best = height, position
    return best


@kernel
def _summits(heights: FloatArray) -> Any:
    """The local maxima that could hide the highest point, the highest first."""
    padded = np.concatenate((heights[:1], heights, heights[-1:]))
    tops = (heights >= padded[:-2]) & (heights >= padded[2:]) & (heights > heights.max() - 5)
    found = np.flatnonzero(tops)
    return found[np.argsort(-heights[found], kind="mergesort")]


@kernel
def _probe(low: float, best: float, high: float) -> float:
    return best + _GOLDEN * (high - best if high - best > best - low else low - best)


@kernel
def _narrow(
    low: float, best: float, high: float, height: float, trial: float, trial_height: float
) -> tuple[float, float, float, float]:
    """One step of a golden-section search. A best point on a bound stays exactly there."""
    if trial_height > height + 1e-11:
        return (
            (best, trial, high, trial_height) if trial > best else (low, trial, best, trial_height)
        )
    return (low, best, trial, height) if trial > best else (trial, best, high, height)


@kernel
def _section(series: FloatArray, row: float) -> FloatArray:
    return np.cos(np.arange(len(series)) * np.arccos(row)) @ series


@kernel
def _value(line: FloatArray, position: float) -> float:
    """Clenshaw's recurrence."""
    later = latest = 0.0
    for degree in range(len(line) - 1, 0, -1):
        later, latest = (line[degree] - latest) + 2 * position * later, later
    return line[0] + position * later - latest
