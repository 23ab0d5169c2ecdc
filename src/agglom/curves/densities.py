"""The K- and L-densities as linear maps from one fine histogram to the grid of distances."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel, sum_kernel

ESTIMATORS = ("K", "L")
GRID_POINTS = 512
K_REACH = 6
"""Bandwidths past which the Gaussian kernel, at 1.5e-8 of its peak, is cut off."""
MAX_BINS = 1 << 22
MIN_K_BINS = 96
"""Fine bins to a K bandwidth. Even if all distances are tied, K then errs by 0.32% at most."""
_USUAL_K_BINS = 256
_K_NODES = 16


@dataclass(frozen=True)
class Smoothing:
    """All that fixes the two estimators, in km."""

    max_distance: float
    k_bandwidth: float
    l_bandwidth: float
    binwidth: float

    @property
    def grid(self) -> FloatArray:
        return np.linspace(0, self.max_distance, GRID_POINTS)


class Smoother(NamedTuple):
    width: float
    bins: int
    """The fine histogram: each of L's bins is cut into `split` of these."""
    split: int
    k_stride: int
    k_first: IntArray
    k_weights: FloatArray
    """K spreads the fine bins over nodes `k_stride` apart. A row weighs nodes from `k_first`."""
    l_ratio: float
    l_centres: FloatArray
    l_line: FloatArray
    """In bins: L's bandwidth, the grid, and the two coefficients of eq. 4 at each grid point."""


def smoother_for(smoothing: Smoothing, reflect: bool = True) -> Smoother:
    h_k, h_l, binwidth = smoothing.k_bandwidth, smoothing.l_bandwidth, smoothing.binwidth
    reach = smoothing.max_distance + max(K_REACH * h_k, h_l)
    wanted = np.clip(reach / (1 << 16), h_k / _USUAL_K_BINS, h_k / MIN_K_BINS)
    split = int(np.ceil(binwidth / wanted))
    width = binwidth / split
    stride = max(1, int(h_k / _K_NODES / width))
    first, weights = _k_weights(smoothing, width, stride, reflect)
    centres = smoothing.grid / binwidth - 0.5
    line = _l_line(centres, h_l / binwidth) / binwidth
    bins = split * int(np.ceil(reach / binwidth))
    return Smoother(width, bins, split, stride, first, weights, h_l / binwidth, centres, line)


@kernel
def densities(smoother: Smoother, counts: FloatArray, total: float) -> FloatArray:
    """K and L on the grid, from the fine histogram of a sample that weighs `total` in all.

    Single precision halves what a test must keep, and leaves no difference that is only rounding.
    """
    curves = np.empty((2, GRID_POINTS), np.float32)
    curves[0] = _k_density(smoother, counts) / total
    curves[1] = _l_density(smoother, counts) / total
    return curves


@kernel
def l_density(smoother: Smoother, counts: FloatArray, total: float) -> FloatArray:
    """The second of `densities` alone."""
    return (_l_density(smoother, counts) / total).astype(np.float32)


def gaussian(u: FloatArray) -> FloatArray:
    return np.exp(-0.5 * u * u) / np.sqrt(2 * np.pi)


def _k_weights(
    smoothing: Smoothing, width: float, stride: int, reflect: bool
) -> tuple[IntArray, FloatArray]:
    h, grid, spacing = smoothing.k_bandwidth, smoothing.grid[:, None], stride * width
    first = np.maximum((grid - K_REACH * h) // spacing, 0).astype(np.int64)
    nodes = (first + np.arange(int(2 * K_REACH * h / spacing) + 2)) * spacing + width / 2
    weights = gaussian((grid - nodes) / h) + reflect * gaussian((grid + nodes) / h)
    return first.ravel(), weights / h


@kernel
def _l_line(centres: FloatArray, ratio: float) -> FloatArray:
    line = np.empty((len(centres), 2))
    for point, centre in enumerate(centres):
        s0 = s1 = s2 = 0.0
        for r in range(max(0, int(np.ceil(centre - ratio))), int(centre + ratio) + 1):
            weight = 1 - abs(r - centre) / ratio
            s0, s1, s2 = s0 + weight, s1 + weight * (r - centre), s2 + weight * (r - centre) ** 2
        line[point] = s2 / (s2 * s0 - s1 * s1), s1 / (s2 * s0 - s1 * s1)
    return line


@sum_kernel
def _k_density(smoother: Smoother, counts: FloatArray) -> FloatArray:
    stride, band = smoother.k_stride, smoother.k_weights.shape[1]
    nodes = np.zeros(smoother.k_first[-1] + band + 1)
    for node in range(min(len(nodes) - 1, -(-len(counts) // stride))):
        fine = counts[node * stride : (node + 1) * stride]
        mass = moment = 0.0
        for t in range(len(fine)):
            mass, moment = mass + fine[t], moment + t * fine[t]
        nodes[node] += mass - moment / stride
        nodes[node + 1] += moment / stride
    curve = np.empty(GRID_POINTS)
    for point in range(GRID_POINTS):
        near, weights, value = nodes[smoother.k_first[point] :], smoother.k_weights[point], 0.0
        for t in range(band):
            value += weights[t] * near[t]
        curve[point] = value
    return curve


@sum_kernel
def _l_density(smoother: Smoother, counts: FloatArray) -> FloatArray:
    split, ratio = smoother.split, smoother.l_ratio
    rings = counts if split == 1 else counts.reshape(-1, split).sum(axis=1)
    curve = np.empty(GRID_POINTS)
    for point, centre in enumerate(smoother.l_centres):
        low = max(0, int(np.ceil(centre - ratio)))
        near, (level, slope) = rings[low : int(centre + ratio) + 1], smoother.l_line[point]
        value = 0.0
        for t in range(len(near)):
            gap = np.int32(t) + (low - centre)
            value += (1 - abs(gap) * (1 / ratio)) * (level - slope * gap) * near[t]
        curve[point] = value
    return curve
