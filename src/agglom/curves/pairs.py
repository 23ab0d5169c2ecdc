"""Counting the distances between points straight into bins. No pair is ever stored."""

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel, sum_kernel, tight_kernel
from agglom.geography.distances import EARTH_RADIUS

EDGE = 1 - 4e-7
"""Scales distances so that one on the edge between two bins falls in the lower. The margin covers
single precision, in which square roots take a quarter of the time."""

_TILE = 1024
_SPILL = 16  # Distances past the last bin take turns among spare ones, so that none waits.
_SERIES_REACH = 0.25
_ASIN: tuple[Any, ...] = tuple(
    Chebyshev.interpolate(lambda q: np.arcsin(np.sqrt(q)) / np.sqrt(q), 9, [0, _SERIES_REACH])
    .convert(kind=Polynomial)
    .coef[::-1]
)
"""asin(s)/s in falling powers of s², good to 1e-14. Unlike libm's, it fills vector registers."""


class Points(NamedTuple):
    """Coordinates in km, sorted by `x`. Without `weight`, which is then empty, all weigh one."""

    x: FloatArray
    y: FloatArray
    z: FloatArray
    weight: FloatArray


class Pairs(NamedTuple):
    """All pairs within `first`, or all pairs across `first` and `second`."""

    first: Points
    second: Points
    across: bool
    spherical: bool


def points_of(xyz: FloatArray, weight: FloatArray | None = None) -> Points:
    order = np.argsort(xyz[:, 0], kind="stable")
    x, y, z = np.ascontiguousarray(xyz[order].T, dtype=float)
    return Points(x, y, z, np.empty(0) if weight is None else weight[order].astype(float))


def pair_count(pairs: Pairs) -> int:
    n, m = len(pairs.first.x), len(pairs.second.x)
    return n * m if pairs.across else n * (n - 1) // 2


def pair_weight(pairs: Pairs) -> float:
    first, second = pairs.first.weight, pairs.second.weight
    if not len(first):
        return float(pair_count(pairs))
    if pairs.across:
        return float(first.sum() * second.sum())
    return float(np.sum(first[1:] * np.cumsum(first)[:-1]))


@kernel
def pair_histogram(pairs: Pairs, width: float, bins: int) -> FloatArray:
    """The weight of pairs in each of the bins [0, w], (w, 2w], and so on."""
    counts, ones = np.zeros(bins + _SPILL), np.zeros(bins + _SPILL, np.uint32)
    row, slots = np.empty(_TILE, np.float32), np.empty(_TILE, np.uint32)
    first, second, reach = pairs.first, pairs.second, width * bins * 1.000001
    rows_that_fit = 4_000_000_000 // len(second.x)
    for i in range(len(first.x)):
        # Points are sorted by x, and no distance is shorter than its gap in x.
        low = np.searchsorted(second.x, first.x[i] - reach) if pairs.across else i + 1
        high = np.searchsorted(second.x, first.x[i] + reach, side="right")
        for start in range(low, high, _TILE):
            size = min(_TILE, high - start)
            _measure(pairs, i, start, reach, row[:size])
            _to_slots(row[:size], np.float32(EDGE / width), bins, slots)
            if len(first.weight):
                _add_weights(slots[:size], first.weight[i], second.weight[start:], counts)
            else:
                _add_ones(slots[:size], ones)
        if (i + 1) % rows_that_fit == 0:  # Small counters stay in the cache, but can overflow.
            counts += ones
            ones[:] = 0
    return (counts + ones)[:bins]


@kernel
def pair_distances(pairs: Pairs, count: int) -> FloatArray:
    """Every distance. For samples that are small enough to hold."""
    distances, filled = np.empty(count), 0
    for i in range(len(pairs.first.x)):
        start = 0 if pairs.across else i + 1
        size = len(pairs.second.x) - start
        _measure(pairs, i, start, np.inf, distances[filled : filled + size])
        filled += size
    return distances


@kernel
def pair_moments(pairs: Pairs) -> tuple[float, float]:
    """The sum of squared deviations from the mean distance, and the longest distance."""
    row = np.empty(len(pairs.second.x))
    count, mean, squares, longest = 0.0, 0.0, 0.0, 0.0
    for i in range(len(pairs.first.x) - (0 if pairs.across else 1)):
        start = 0 if pairs.across else i + 1
        distances = row[start:]
        _measure(pairs, i, start, np.inf, distances)
        row_mean, row_squares = _mean_and_squares(distances)
        share = len(distances) / (count + len(distances))
        squares += row_squares + (row_mean - mean) ** 2 * count * share
        mean += (row_mean - mean) * share
        count += len(distances)
        longest = max(longest, distances.max())
    return squares, longest


@tight_kernel
def _measure(pairs: Pairs, i: int, start: int, reach: float, out: FloatArray) -> None:
    """Distances from point i onwards from `start`. Those past `reach` are only known to be so."""
    first, second = pairs.first, pairs.second
    point = first.x[i], first.y[i], first.z[i]
    x, y, z = second.x[start:], second.y[start:], second.z[start:]
    if not pairs.spherical:
        _squared_chords(point, x, y, z, out)
        _roots(out)
    elif reach < 2 * EARTH_RADIUS * np.arcsin(np.sqrt(_SERIES_REACH)):
        _squared_chords(point, x, y, z, out)
        _arcs(out, 1.0)
    else:
        _squared_chords_of_quarters(point, x, y, z, out)
        _arcs(out, 4.0)


@sum_kernel
def _squared_chords(
    point: tuple[float, float, float], x: FloatArray, y: FloatArray, z: FloatArray, out: FloatArray
) -> None:
    for j in range(len(out)):
        out[j] = (x[j] - point[0]) ** 2 + (y[j] - point[1]) ** 2 + (z[j] - point[2]) ** 2


@tight_kernel
def _roots(squares: FloatArray) -> None:
    for j in range(len(squares)):
        squares[j] = np.sqrt(squares[j])


@sum_kernel
def _arcs(squared_chords: FloatArray, factor: float) -> None:
    real = squared_chords.dtype.type
    for j in range(len(squared_chords)):
        q = min(squared_chords[j] * real(0.25 / EARTH_RADIUS**2), real(_SERIES_REACH))
        series = real(0)
        for coefficient in _ASIN:
            series = series * q + real(coefficient)
        squared_chords[j] = real(factor) * np.sqrt(squared_chords[j]) * series


@tight_kernel
def _squared_chords_of_quarters(
    point: tuple[float, float, float], x: FloatArray, y: FloatArray, z: FloatArray, out: FloatArray
) -> None:
    """A quarter of any arc is short enough for the series."""
    for j in range(len(out)):
        square = (x[j] - point[0]) ** 2 + (y[j] - point[1]) ** 2 + (z[j] - point[2]) ** 2
        for _ in range(2):
            square /= 2 + 2 * np.sqrt(max(1 - square * (0.25 / EARTH_RADIUS**2), 0.0))
        out[j] = square


@tight_kernel
def _to_slots(distances: FloatArray, scale: Any, bins: int, slots: IntArray) -> None:
    for j in range(len(distances)):
        slot = np.int32(min(distances[j] * scale, np.float32(1e9)))
        spare = np.int32(np.int32(bins) + np.int32(np.int32(j) & np.int32(_SPILL - 1)))
        slots[j] = min(slot, spare)


@tight_kernel
def _add_ones(slots: IntArray, counts: IntArray) -> None:
    for j in range(len(slots)):
        counts[slots[j]] += 1


@tight_kernel
def _add_weights(slots: IntArray, own: float, others: FloatArray, counts: FloatArray) -> None:
    for j in range(len(slots)):
        counts[slots[j]] += own * others[j]


@sum_kernel
def _mean_and_squares(values: FloatArray) -> tuple[float, float]:
    total = squares = 0.0
    for j in range(len(values)):
        total += values[j]
    for j in range(len(values)):
        squares += (values[j] - total / len(values)) ** 2
    return total / len(values), squares
