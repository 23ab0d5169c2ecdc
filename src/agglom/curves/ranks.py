"""Orderings of whole curves from extreme to ordinary. Arrays have a row for each distance."""

import numpy as np

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import inline_kernel, kernel

RESOLUTION = 1e-6
"""Values are rounded to this share of the curves' peak, so that a kernel's far tail ties."""
_CURVE_BITS = 17


def levels_of(pooled: FloatArray) -> IntArray:
    """The values as whole multiples of `RESOLUTION` times their peak."""
    peak = float(np.abs(pooled).max()) or 1.0
    return np.rint(pooled.astype(float) / (RESOLUTION * peak)).astype(np.int64)


def continuous_rank_p(levels: IntArray) -> tuple[FloatArray, FloatArray]:
    """Each curve's p, where high and where low is extreme (Hahn 2015; Mrkvička et al. 2022).

    No density is lower than 0. An estimate that overshoots it counts as 0 where low is extreme.
    """
    curves = levels.shape[1]
    # Sorting a value with its curve's number in the low bits is far quicker than argsort.
    keys = np.sort((levels << _CURVE_BITS) | np.arange(curves), axis=1)
    high, low, ranks = _least_margins(keys)
    p_high = _p_values(high, -ranks, 2 * curves)
    negative = keys < 0
    if negative.any():
        keys[negative] &= (1 << _CURVE_BITS) - 1
        _, low, ranks = _least_margins(keys)
    return p_high, _p_values(low, ranks, 0)


def rank_length_p(ranks: IntArray) -> FloatArray:
    """Each curve's p by extreme rank length (Myllymäki et al. 2017). Low ranks are extreme."""
    rows = np.sort(np.ascontiguousarray(ranks.T), axis=1).astype(">u4")
    # Big-endian rows compare as bytes in the same order as they do number by number.
    keys = rows.view(f"S{rows.shape[1] * 4}").ravel()
    return np.searchsorted(np.sort(keys), keys, side="right") / len(keys)


@kernel
def counts_around(values: FloatArray, order: IntArray) -> tuple[IntArray, IntArray]:
    """For each value, how many in its row are smaller, and how many are larger."""
    below = np.empty(values.shape, np.int32)
    above = np.empty(values.shape, np.int32)
    size = values.shape[1]
    for row in range(len(values)):
        line = values[row]
        ranked = order[row]
        start = 0
        for end in range(1, size + 1):
            if end == size or line[ranked[end]] != line[ranked[start]]:
                for tie in range(start, end):
                    below[row, ranked[tie]] = start
                    above[row, ranked[tie]] = size - end
                start = end
    return below, above


def _p_values(measure: FloatArray, ranks: IntArray, shift: int) -> FloatArray:
    """The share of curves that are as extreme. Rank length breaks ties of the measure."""
    _, group, sizes = np.unique(measure, return_inverse=True, return_counts=True)
    keys = group.astype(float)
    tied = sizes[group] > 1
    if tied.any():
        keys[tied] += rank_length_p(ranks[:, tied] + shift) / 2
    return np.searchsorted(np.sort(keys), keys, side="right") / len(keys)


@kernel
def _least_margins(keys: IntArray) -> tuple[FloatArray, FloatArray, IntArray]:
    """Each curve's least s − c and least c, and 2 × mid-rank − 1 at each distance.

    `keys` has a sorted row for each distance, with a value in the high bits and its curve's number
    in the low bits. s is the number of curves, and c a value's continuous rank from the bottom.
    """
    size = keys.shape[1]
    high = np.full(size, np.inf)
    low = np.full(size, np.inf)
    ranks = np.empty(keys.shape, np.int32)
    for row in range(len(keys)):
        line = keys[row]
        start = 0
        for end in range(1, size + 1):
            if end < size and line[end] >> _CURVE_BITS == line[start] >> _CURVE_BITS:
                continue
            from_top, from_bottom = _margins(line, start, end)
            for tie in range(start, end):
                curve = line[tie] & ((1 << _CURVE_BITS) - 1)
                high[curve] = min(high[curve], from_top)
                low[curve] = min(low[curve], from_bottom)
                ranks[row, curve] = start + end
            start = end
    return high, low, ranks


@inline_kernel
def _margins(line: IntArray, start: int, end: int) -> tuple[float, float]:
    """s − c and c for the equal values from `start` to `end` of a sorted line."""
    size = len(line)
    if end - start > 1:
        return size - (start + end) / 2, (start + end) / 2
    level = line[start] >> _CURVE_BITS
    below = line[max(start - 1, 0)] >> _CURVE_BITS
    above = line[min(end, size - 1)] >> _CURVE_BITS
    if end == size:
        lowest = line[0] >> _CURVE_BITS
        margin = np.exp((below - level) / np.float64(below - lowest))
        return margin, size - margin
    if start == 0:
        highest = line[size - 1] >> _CURVE_BITS
        margin = np.exp((level - above) / np.float64(highest - above))
        return size - margin, margin
    from_top = size - end + (above - level) / (above - below)
    from_bottom = start + (level - below) / (above - below)
    return from_top, from_bottom
