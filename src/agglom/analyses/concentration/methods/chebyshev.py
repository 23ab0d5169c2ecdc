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
        if self.size <= 1:
            return 0.0
        last_terms = _to_series(self.size)[-2:] @ values
        return float(np.abs(last_terms).sum())


def highest_point(values: FloatArray) -> tuple[float, float]:
    """The positions along rows and columns at which the surface through these values peaks."""
    rows, columns = values.shape
    series = _to_series(rows) @ (values - values.max()) @ _to_series(columns).T
    row_points = 4 * rows + 1 if rows > 1 else 1
    return _highest(series, _scan(rows, row_points), _scan(columns, 149))


def _positions(size: int) -> FloatArray:
    return chebyshev.chebpts2(size) if size > 1 else np.zeros(1)


@cache
def _to_series(size: int) -> FloatArray:
    """The matrix that turns values at the nodes into Chebyshev coefficients."""
    return np.linalg.inv(chebyshev.chebvander(_positions(size), size - 1))


@cache
def _scan(size: int, points: int) -> FloatArray:
    """The matrix that turns Chebyshev coefficients into values at evenly spaced points."""
    return np.ascontiguousarray(chebyshev.chebvander(np.linspace(-1, 1, points), size - 1))


@kernel
def _highest(series: FloatArray, row_scan: FloatArray, scan: FloatArray) -> tuple[float, float]:
    """Where a Chebyshev series in two variables is highest. Each coordinate is in [−1, 1].

    The scans hold the polynomials' values at evenly spaced points of the first and the second.
    The surface can have several peaks on a long ridge, so this searches the ridge's own profile.
    """
    if len(series) == 1:
        return 0.0, _peak(series[0], scan)[1]
    rows = np.linspace(-1, 1, len(row_scan))
    lines = row_scan @ series
    profile = np.empty(len(rows))
    for at in range(len(rows)):
        profile[at] = _peak(lines[at], scan)[0]
    best_height = -np.inf
    best_row = 0.0
    best_column = 0.0
    for at in _local_maxima(profile)[:3]:
        low = rows[max(at - 1, 0)]
        high = rows[min(at + 1, len(rows) - 1)]
        row = float(rows[at])
        height = float(profile[at])
        for _ in range(30):
            trial = _probe(low, row, high)
            trial_height = _peak(_section(series, trial), scan)[0]
            low, row, high, height = _narrow(low, row, high, height, trial, trial_height)
        if height > best_height:
            best_height = height
            best_row = row
            best_column = _peak(_section(series, row), scan)[1]
    return best_row, best_column


@kernel
def _peak(line: FloatArray, scan: FloatArray) -> tuple[float, float]:
    """The height and the position of the maximum of a series in one variable."""
    heights = scan @ line
    step = 2 / (len(scan) - 1)
    best_height = -np.inf
    best_position = 0.0
    for at in _local_maxima(heights)[:2]:
        position = min(-1 + at * step, 1.0)
        low = max(position - step, -1.0)
        high = min(position + step, 1.0)
        height = float(heights[at])
        for _ in range(28):
            trial = _probe(low, position, high)
            trial_height = _value(line, trial)
            low, position, high, height = _narrow(low, position, high, height, trial, trial_height)
        if height > best_height:
            best_height = height
            best_position = position
    return best_height, best_position


@kernel
def _local_maxima(heights: FloatArray) -> Any:
    """The local maxima that could hide the highest point, the highest first."""
    padded = np.concatenate((heights[:1], heights, heights[-1:]))
    tops = (heights >= padded[:-2]) & (heights >= padded[2:]) & (heights > heights.max() - 5)
    found = np.flatnonzero(tops)
    return found[np.argsort(-heights[found], kind="mergesort")]


@kernel
def _probe(low: float, best: float, high: float) -> float:
    """The next point of a golden-section search. It lies in the longer side of the bracket."""
    if high - best > best - low:
        return best + _GOLDEN * (high - best)
    return best + _GOLDEN * (low - best)


@kernel
def _narrow(
    low: float, best: float, high: float, height: float, trial: float, trial_height: float
) -> tuple[float, float, float, float]:
    """One step of a golden-section search: the new `low`, `best`, `high` and `height`.

    A best point on a bound stays exactly there.
    """
    if trial_height > height + 1e-11:
        if trial > best:
            return best, trial, high, trial_height
        return low, trial, best, trial_height
    if trial > best:
        return low, best, trial, height
    return trial, best, high, height


@kernel
def _section(series: FloatArray, row: float) -> FloatArray:
    """The coefficients of the surface along the columns, at one row position."""
    return np.cos(np.arange(len(series)) * np.arccos(row)) @ series


@kernel
def _value(line: FloatArray, position: float) -> float:
    """The value of a series at a position, by Clenshaw's recurrence."""
    b1 = 0.0
    b2 = 0.0
    for degree in range(len(line) - 1, 0, -1):
        b0 = (line[degree] - b2) + 2 * position * b1
        b2 = b1
        b1 = b0
    return line[0] + position * b1 - b2
