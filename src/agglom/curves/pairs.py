"""Counting the distances between points straight into bins. No pair is ever stored."""

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import fused_kernel, inline_kernel, kernel, tight_kernel
from agglom.geography.distances import EARTH_RADIUS

EDGE = 1 - 4e-7
"""Scales distances so that one on the edge between two bins falls in the lower. The margin covers
single precision, in which square roots take a quarter of the time."""

SPILL = 16
"""Spare bins for distances past the last. With only one, each increment would wait for the last."""

_TILE = 1024
_MARGIN = 1.000001
_SERIES_REACH = 0.25
_SERIES_KM = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(_SERIES_REACH))


def _asin_series(degree: int) -> tuple[float, ...]:
    def ratio(square: FloatArray) -> FloatArray:
        return np.arcsin(np.sqrt(square)) / np.sqrt(square)

    series = Chebyshev.interpolate(ratio, degree, [0, _SERIES_REACH])
    return tuple(series.convert(kind=Polynomial).coef[::-1])


_ASIN = _asin_series(9)
_ASIN_SINGLE = _asin_series(5)
"""asin(s)/s in falling powers of s², good to 1e-14 and to single precision. Unlike libm's, these
fill vector registers."""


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


def pair_count(pairs: Pairs) -> int:
    n = len(pairs.first.x)
    m = len(pairs.second.x)
    return n * m if pairs.across else n * (n - 1) // 2


def pair_weight(pairs: Pairs) -> float:
    first = pairs.first.weight
    second = pairs.second.weight
    if not len(first):
        return float(pair_count(pairs))
    if pairs.across:
        return float(first.sum() * second.sum())
    return float(np.sum(first[1:] * np.cumsum(first)[:-1]))


def reaches_far(width: float, bins: int) -> bool:
    """Whether these bins need the formula for long arcs, which rounds differently."""
    return bool(width * bins * _MARGIN >= _SERIES_KM)


def pair_histogram(pairs: Pairs, width: float, bins: int) -> FloatArray:
    """The weight of pairs in each of the bins [0, w], (w, 2w], and so on."""
    counts = np.zeros(bins + SPILL)
    add_pairs(pairs, width, counts)
    return counts[:bins]


@kernel
def add_pairs(pairs: Pairs, width: float, counts: FloatArray) -> None:
    """Add to a histogram that ends in `SPILL` spare bins."""
    first = pairs.first
    second = pairs.second
    many = len(first.x) * len(second.x) > 16 * len(counts)
    tally = _tally(width, counts, many and not len(first.weight))
    rows_that_fit = 4_000_000_000 // max(len(second.x), 1)
    low = 0
    high = 0
    for i in range(len(first.x)):
        # Points are sorted by x, and no distance is shorter than its gap in x.
        while low < len(second.x) and second.x[low] < first.x[i] - tally.reach:
            low += 1
        while high < len(second.x) and second.x[high] <= first.x[i] + tally.reach:
            high += 1
        first_partner = low if pairs.across else i + 1
        for start in range(first_partner, high, _TILE):
            _add_row(pairs, i, start, min(_TILE, high - start), tally)
        if (i + 1) % rows_that_fit == 0:
            _flush(tally)
    _flush(tally)


@kernel
def tiled_histogram(pairs: Pairs, width: float, bins: int, part: int, parts: int) -> FloatArray:
    """One of several parts of a histogram of all pairs, on bins too many for the cache.

    The points need not be sorted by x. If near ones are stored together, the pairs between two
    tiles fall into few bins.
    """
    first = pairs.first
    second = pairs.second
    counts = np.zeros(bins + SPILL)
    tally = _tally(width, counts, not len(first.weight))
    unflushed = 0
    for top in range(part * _TILE, len(first.x), parts * _TILE):
        bottom = min(top + _TILE, len(first.x))
        tile_end = len(second.x) if pairs.across else bottom
        for start in range(0, tile_end, _TILE):
            for i in range(top, bottom):
                row_end = len(second.x) if pairs.across else i
                _add_row(pairs, i, start, min(_TILE, row_end - start), tally)
            unflushed += _TILE * _TILE
            if unflushed > 4_000_000_000:
                _flush(tally)
                unflushed = 0
    _flush(tally)
    return counts[:bins]


@kernel
def pair_distances(pairs: Pairs, count: int) -> FloatArray:
    """Every distance. For samples that are small enough to hold."""
    distances = np.empty(count)
    filled = 0
    for i in range(len(pairs.first.x)):
        start = 0 if pairs.across else i + 1
        size = len(pairs.second.x) - start
        measure(pairs, i, start, np.inf, distances[filled : filled + size])
        filled += size
    return distances


class _Tally(NamedTuple):
    counts: FloatArray
    ones: IntArray
    """Small counters, which stay in the cache but can overflow. Empty if they are not used."""
    scale: Any
    reach: float
    row: FloatArray
    slots: IntArray


@kernel
def _tally(width: float, counts: FloatArray, compact: bool) -> _Tally:
    ones = np.zeros(len(counts) if compact else 0, np.uint32)
    reach = width * (len(counts) - SPILL) * _MARGIN
    row = np.empty(_TILE, np.float32)
    slots = np.empty(_TILE, np.uint32)
    return _Tally(counts, ones, np.float32(EDGE / width), reach, row, slots)


@inline_kernel
def _add_row(pairs: Pairs, i: int, start: int, size: int, tally: _Tally) -> None:
    """Count the pairs of point i with `size` of the second points, from `start`."""
    row = tally.row[:size]
    slots = tally.slots[:size]
    measure(pairs, i, start, tally.reach, row)
    _to_slots(row, tally.scale, len(tally.counts) - SPILL, slots)
    if len(tally.ones):
        for j in range(size):
            tally.ones[slots[j]] += 1
    elif len(pairs.first.weight):
        weight = pairs.first.weight[i]
        others = pairs.second.weight[start:]
        for j in range(size):
            tally.counts[slots[j]] += weight * others[j]
    else:
        for j in range(size):
            tally.counts[slots[j]] += 1.0


@tight_kernel
def _flush(tally: _Tally) -> None:
    for at in range(len(tally.ones)):
        tally.counts[at] += tally.ones[at]
        tally.ones[at] = 0


@tight_kernel
def measure(pairs: Pairs, i: int, start: int, reach: float, out: FloatArray) -> None:
    """Fill `out` with the distances from point i to the second points, from `start` on.

    A distance beyond `reach` may be inexact, but stays beyond it.
    """
    first = pairs.first
    second = pairs.second
    point = first.x[i], first.y[i], first.z[i]
    x = second.x[start:]
    y = second.y[start:]
    z = second.z[start:]
    if not pairs.spherical:
        _squared_chords(point, x, y, z, out)
        _roots(out)
    elif reach < _SERIES_KM:
        _squared_chords(point, x, y, z, out)
        _arcs(out, 1.0)
    else:
        _squared_chords_of_quarters(point, x, y, z, out)
        _arcs(out, 4.0)


@fused_kernel
def _squared_chords(
    point: tuple[float, float, float], x: FloatArray, y: FloatArray, z: FloatArray, out: FloatArray
) -> None:
    for j in range(len(out)):
        out[j] = (x[j] - point[0]) ** 2 + (y[j] - point[1]) ** 2 + (z[j] - point[2]) ** 2


@tight_kernel
def _roots(squares: FloatArray) -> None:
    for j in range(len(squares)):
        squares[j] = np.sqrt(squares[j])


@inline_kernel
def _arcs(squared_chords: FloatArray, factor: float) -> None:
    """Replace each squared chord by `factor` times its arc."""
    if squared_chords.itemsize == 4:
        _arcs_by(_ASIN_SINGLE, squared_chords, factor)
    else:
        _arcs_by(_ASIN, squared_chords, factor)


@fused_kernel
def _arcs_by(coefficients: tuple[float, ...], squared_chords: FloatArray, factor: float) -> None:
    real = squared_chords.dtype.type
    for j in range(len(squared_chords)):
        q = min(squared_chords[j] * real(0.25 / EARTH_RADIUS**2), real(_SERIES_REACH))
        series = real(0)
        for coefficient in coefficients:
            series = series * q + real(coefficient)
        squared_chords[j] = real(factor) * np.sqrt(squared_chords[j]) * series


@tight_kernel
def _squared_chords_of_quarters(
    point: tuple[float, float, float], x: FloatArray, y: FloatArray, z: FloatArray, out: FloatArray
) -> None:
    """The squared chord of a quarter of each arc, which is always short enough for the series."""
    for j in range(len(out)):
        square = (x[j] - point[0]) ** 2 + (y[j] - point[1]) ** 2 + (z[j] - point[2]) ** 2
        for _ in range(2):
            square /= 2 + 2 * np.sqrt(max(1 - square * (0.25 / EARTH_RADIUS**2), 0.0))
        out[j] = square


@tight_kernel
def _to_slots(distances: FloatArray, scale: Any, bins: int, slots: IntArray) -> None:
    """Write each distance's bin to `slots`. Those past the last go to the `SPILL` bins in turn."""
    for j in range(len(distances)):
        slot = np.int32(min(distances[j] * scale, np.float32(1e9)))
        spare = np.int32(np.int32(bins) + np.int32(np.int32(j) & np.int32(SPILL - 1)))
        slots[j] = min(slot, spare)
