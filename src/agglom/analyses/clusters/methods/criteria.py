"""The likelihood of a cluster scheme and the criteria that penalise it (Mori and Smith, 3)."""

import numpy as np
from scipy.special import rel_entr, xlogy

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel


def penalties(criterion: str, n: int, most: int) -> FloatArray:
    """What the criterion subtracts for 0, 1, ..., `most` clusters of n plants."""
    if criterion == "nml":
        return log_multinomial_complexity(n, most + 1)
    per_cluster = 1.0 if criterion == "aic" else np.log(n) / 2
    return np.arange(most + 1) * per_cluster


@kernel
def log_multinomial_complexity(n: int, cells: int) -> FloatArray:
    """ln C(n, K) for K = 1..cells, by the recurrence of Kontkanen and Myllymäki (2007)."""
    # C(n, 2) is the sum over j of n! / ((n - j)! n^j), whose terms vanish after a few √n.
    binary = 1.0
    term = 1.0
    j = 0
    while term > 1e-18 * binary:
        term *= (n - j) / n
        binary += term
        j += 1
    logs = np.zeros(cells)
    ratio = binary
    for k in range(1, cells):
        logs[k] = logs[k - 1] + np.log(ratio)
        ratio = 1 + n / (k * ratio)
    return logs


def empty_log_likelihood(plants: IntArray, area: FloatArray) -> float:
    return float(xlogy(plants, area / area.sum()).sum())


def likelihood_gain(labels: IntArray, plants: IntArray, area: FloatArray) -> float:
    """How far the log-likelihood (21) of a scheme exceeds that of the empty one."""
    n = np.bincount(labels, plants)
    a = np.bincount(labels, area)
    filled = n > 0
    plant_share = n[filled] / n.sum()
    area_share = a[filled] / a.sum()
    return float(np.sum(n[filled] * np.log(plant_share / area_share)))


def gains_alone(labels: IntArray, plants: IntArray, area: FloatArray, dense: bool) -> FloatArray:
    """The gain of each cluster, if it were the only one.

    One that is denser than the residual can still be sparser than the rest of the map, which holds
    the other clusters. If clusters are to be `dense`, that is no gain.
    """
    n = np.bincount(labels, plants)
    a = np.bincount(labels, area)
    rest_n = n.sum() - n[1:]
    rest_a = np.maximum(a.sum() - a[1:], 0)
    expected = a[1:] * n.sum() / a.sum()
    rest_expected = rest_a * n.sum() / a.sum()
    gains = rel_entr(n[1:], expected) + rel_entr(rest_n, rest_expected)
    return np.where(dense & (n[1:] <= expected), 0.0, gains)


def d_index(plants: IntArray, area: FloatArray) -> float:
    """The divergence of plants from economic area (eq. 104)."""
    return likelihood_gain(np.arange(len(plants)), plants, area) / float(plants.sum())
