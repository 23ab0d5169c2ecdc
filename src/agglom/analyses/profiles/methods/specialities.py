"""Whether a region has more than its share of an industry. Every array has one entry a cell."""

import numpy as np
from scipy.special import betaincinv, gammaln, xlogy

from agglom.core.arrays import FloatArray, IntArray, Numbers

_TAIL = 0.025


def share_interval(plants: IntArray, in_region: IntArray) -> tuple[FloatArray, FloatArray]:
    """Clopper and Pearson's 95% interval of the industry's share of the region."""
    # Many cells have the same two counts, so each distinct pair is computed once.
    packed = (in_region.astype(np.int64) << 32) + plants
    pairs, at = np.unique(packed, return_inverse=True)
    k = (pairs & 0xFFFFFFFF).astype(float)
    n = (pairs >> 32).astype(float)
    low = np.where(k > 0, betaincinv(np.maximum(k, 1), n - k + 1, _TAIL), 0)
    high = np.where(k < n, betaincinv(k + 1, np.maximum(n - k, 1), 1 - _TAIL), 1)
    return low[at], high[at]


def upper_tail(
    plants: IntArray, in_region: IntArray, in_industry: IntArray, total: int
) -> FloatArray:
    """The hypergeometric chance of at least this many plants.

    SciPy's takes minutes over a national register. This adds up the side on which the terms fall.
    """
    k = plants.astype(float)
    n = in_region.astype(float)
    size = in_industry.astype(float)
    above = k * total > n * size
    p = np.empty(len(k))
    p[above] = _at_least(k[above], n[above], size[above], total)
    # Fewer than k of the industry are more than n − k of all the others.
    rest = ~above
    p[rest] = 1 - _at_least(n[rest] - k[rest] + 1, n[rest], total - size[rest], total)
    return np.clip(p, 0, 1)


def _at_least(k: FloatArray, n: FloatArray, size: FloatArray, total: int) -> FloatArray:
    """The chance that n plants drawn from `total` include at least k of a given `size` of them."""
    sums = np.zeros(len(k))
    open_cells = np.flatnonzero(k <= np.minimum(n, size))
    k = k[open_cells]
    n = n[open_cells]
    size = size[open_cells]
    term = np.exp(
        _log_choose(size, k) + _log_choose(total - size, n - k) - _log_choose(np.float64(total), n)
    )
    while len(open_cells):
        sums[open_cells] += term
        term = term * (size - k) * (n - k) / ((k + 1) * (total - size - n + k + 1))
        going = term > 1e-15 * sums[open_cells]
        open_cells = open_cells[going]
        term = term[going]
        k = k[going] + 1
        n = n[going]
        size = size[going]
    return sums


def _log_choose(n: FloatArray | np.float64, k: FloatArray) -> FloatArray:
    return np.asarray(gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1))


def strength(observed: Numbers, expected: FloatArray) -> FloatArray:
    """The evidence for a speciality. By the quotient one plant would lead, and by the excess the
    largest industry. It is negative where there are fewer than expected."""
    deviance = xlogy(observed, observed / expected) - (observed - expected)
    return np.asarray(np.sign(observed - expected) * deviance)
