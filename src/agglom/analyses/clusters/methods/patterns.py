"""Essential clusters, their containment, and the four patterns (Mori and Smith, section 6)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from agglom.analyses.clusters.methods.hulls import convex_solid
from agglom.analyses.clusters.methods.paths import TIE, Paths
from agglom.core.arrays import FloatArray, IntArray, Mask, Numbers


@dataclass(frozen=True)
class Ranking:
    """A scheme whose clusters are numbered in the order in which they raise the likelihood most."""

    labels: IntArray
    increments: FloatArray
    """Of the BIC, for clusters 1, 2, and so on."""
    cumulative_share: FloatArray
    """Of all clustered plants."""

    def essential(self, mu: float, zeta: float) -> int:
        """The number of essential clusters (eqs. 99 to 101)."""
        for t in range(2, len(self.increments)):
            faded = self.increments[t] < mu * self.increments[0]
            if faded and self.cumulative_share[t - 1] >= zeta - 1e-12:
                return t
        return len(self.increments)


@dataclass(frozen=True)
class Pattern:
    essential: int
    containment: Mask
    global_extent: float
    local_density: float

    @property
    def name(self) -> str:
        extent = "dispersed" if self.global_extent >= 0.5 else "confined"
        density = "dense" if self.local_density >= 0.5 else "sparse"
        return f"globally {extent}, locally {density}"


def rank_clusters(labels: IntArray, plants: IntArray, area: FloatArray) -> Ranking:
    n = np.bincount(labels, plants)
    a = np.bincount(labels, area)
    waiting = list(range(1, len(n)))
    order = []
    increments = []
    while waiting:
        rest_n = n[0] + n[waiting].sum()
        rest_a = a[0] + a[waiting].sum()
        split = _fit(n[waiting], a[waiting]) + _fit(rest_n - n[waiting], rest_a - a[waiting])
        gains = split - _fit(rest_n, rest_a)
        tolerance = TIE * max(1, abs(gains.max()))
        best = int(np.argmax(gains >= gains.max() - tolerance))  # The first among ties.
        order.append(waiting.pop(best))
        increments.append(gains[best] - np.log(n.sum()) / 2)
    renumbered = np.argsort([0, *order])[labels]
    cumulative_share = np.cumsum(n[order]) / max(n[1:].sum(), 1)
    return Ranking(renumbered, np.array(increments), cumulative_share)


def pattern_of(paths: Paths, ranking: Ranking, area: FloatArray, mu: float, zeta: float) -> Pattern:
    """Global extent (102) and local density (103), by geographic area."""
    count = ranking.essential(mu, zeta)
    essential = (ranking.labels > 0) & (ranking.labels <= count)
    return pattern_within(paths, essential, count, area)


def pattern_within(paths: Paths, essential: Mask, count: int, area: FloatArray) -> Pattern:
    containment = convex_solid(paths, essential)
    contained = area[containment].sum()
    global_extent = contained / area.sum()
    local_density = area[essential].sum() / contained
    return Pattern(count, containment, global_extent, local_density)


def _fit(plants: Numbers, area: Numbers) -> FloatArray:
    """The term that each cluster, or the residual, adds to the log-likelihood."""
    return xlogy(plants, plants) - xlogy(plants, np.maximum(area, 1e-300))
