"""The K- and L-densities as linear maps from one fine histogram to the grid of distances."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.core.compiled import kernel, sum_kernel

ESTIMATORS = ("K", "L")
RATIOS = ("M", "m")
"""They measure shares of neighbours, and not numbers of pairs."""
GRID_POINTS = 512
K_REACH = 6
"""Bandwidths past which the Gaussian kernel, at 1.5e-8 of its peak, is cut off."""
MAX_BINS = 1 << 22
MIN_K_BINS = 96
"""Fine bins per K bandwidth. Even if all distances are tied, K then errs by 0.32% at most."""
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
    def reach(self) -> float:
        """Longer distances have no weight on the grid."""
        return self.max_distance + max(K_REACH * self.k_bandwidth, self.l_bandwidth)

    def bins_of(self, width: float) -> int:
        """How many fine bins of this width the estimators read."""
        rings = np.ceil(self.reach / self.binwidth)
        return int(np.ceil(rings * self.binwidth / width - 1e-6))

    @property
    def grid(self) -> FloatArray:
        return np.linspace(0, self.max_distance, GRID_POINTS)


class Smoother(NamedTuple):
    """What the kernels need to turn a fine histogram into K and L, computed once."""

    width: float
    bins: int
    """The width and number of the fine bins. A longer histogram gives the same curves."""
    k_stride: int
    k_first: IntArray
    k_weights: FloatArray
    """K spreads the fine bins over nodes `k_stride` apart. A row weighs nodes from `k_first`."""
    l_edges: FloatArray
    l_positions: FloatArray
    """L's bins or, if those are narrower, the fine ones: their edges in fine bins, and their
    places in L's."""
    l_ratio: float
    l_centres: FloatArray
    l_windows: IntArray
    l_line: FloatArray
    """In L's bins: its bandwidth and the grid. For each grid point: which of `l_positions` begin
    its window, its right half and what follows, and the two coefficients of eq. 4."""


def smoother_for(smoothing: Smoothing, width: float | None = None) -> Smoother:
    """A smoother for fine bins of this width. By default, one that divides L's bin width."""
    h_k = smoothing.k_bandwidth
    binwidth = smoothing.binwidth
    rings = int(np.ceil(smoothing.reach / binwidth))
    if width is None:
        wanted = np.clip(smoothing.reach / (1 << 16), h_k / _USUAL_K_BINS, h_k / MIN_K_BINS)
        width = binwidth / int(np.ceil(binwidth / wanted))
    bins = smoothing.bins_of(width)
    stride = max(1, int(h_k / _K_NODES / width))
    positions: Numbers
    if width <= binwidth:
        edges = np.minimum(np.arange(rings + 1) * binwidth / width, bins)
        positions = np.arange(rings)
    else:
        edges = np.arange(bins + 1)
        positions = (np.arange(bins) + 0.5) * width / binwidth - 0.5
        positions[0] = 0  # What lies in the first fine bin is mostly plants that share a site.
    centres = smoothing.grid / binwidth - 0.5
    ratio = smoothing.l_bandwidth / binwidth
    windows = np.searchsorted(positions, centres[:, None] + [-ratio, 0, ratio])
    k_first, k_weights = _k_weights(smoothing, width, stride)
    return Smoother(
        width=width,
        bins=bins,
        k_stride=stride,
        k_first=k_first,
        k_weights=k_weights,
        l_edges=edges.astype(float),
        l_positions=positions.astype(float),
        l_ratio=ratio,
        l_centres=centres,
        l_windows=windows,
        l_line=_l_line(centres, ratio) / binwidth,
    )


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
    """The L-density alone, as `densities` gives it."""
    return (_l_density(smoother, counts) / total).astype(np.float32)


def gaussian(u: FloatArray) -> FloatArray:
    return np.exp(-0.5 * u * u) / np.sqrt(2 * np.pi)


def _k_weights(smoothing: Smoothing, width: float, stride: int) -> tuple[IntArray, FloatArray]:
    """For each grid point, its first node and the reflected Gaussian weights from there on."""
    h = smoothing.k_bandwidth
    grid = smoothing.grid[:, None]
    spacing = stride * width
    first = np.maximum((grid - K_REACH * h) // spacing, 0).astype(np.int64)
    nodes_in_reach = int(2 * K_REACH * h / spacing) + 2
    nodes = (first + np.arange(nodes_in_reach)) * spacing + width / 2
    weights = gaussian((grid - nodes) / h) + gaussian((grid + nodes) / h)
    return first.ravel(), weights / h


def _l_line(centres: FloatArray, ratio: float) -> FloatArray:
    """The two coefficients of eq. 4 at each grid point, from the triangular kernel's moments."""
    nearest = np.ceil(centres)
    right_bins = np.floor(centres + ratio) - nearest + 1
    left_bins = np.maximum(nearest - np.maximum(np.ceil(centres - ratio), 0), 0)
    right = _one_sided_moments(nearest - centres, right_bins, ratio)
    left = _one_sided_moments(centres - nearest + 1, left_bins, ratio)
    s0 = right[0] + left[0]
    s1 = right[1] - left[1]  # Offsets on the left are negative.
    s2 = right[2] + left[2]
    return np.column_stack([s2, s1]) / (s2 * s0 - s1 * s1)[:, None]


def _one_sided_moments(first: FloatArray, count: FloatArray, ratio: float) -> FloatArray:
    """Σ uᵏ (1 − u / ratio) for k = 0, 1, 2, over `count` offsets u = first, first + 1, ..."""
    powers = _power_sums(first, count)
    return powers[:3] - powers[1:] / ratio


def _power_sums(first: FloatArray, count: FloatArray) -> FloatArray:
    """The sums of the powers 0 to 3 of `count` numbers that rise by one from `first`."""
    mean = first + (count - 1) / 2
    spread = (count**2 - 1) / 12
    mean_powers = [np.ones_like(mean), mean, mean**2 + spread, mean**3 + 3 * mean * spread]
    return count * np.array(mean_powers)


@sum_kernel
def _k_density(smoother: Smoother, counts: FloatArray) -> FloatArray:
    stride = smoother.k_stride
    band = smoother.k_weights.shape[1]
    nodes = np.zeros(smoother.k_first[-1] + band + 1)
    filled_nodes = (smoother.bins + stride - 1) // stride
    for node in range(min(len(nodes) - 1, filled_nodes)):
        start = node * stride
        mass = 0.0
        moment = 0.0
        for at in range(np.uint64(start), np.uint64(min(start + stride, smoother.bins))):
            mass += counts[at]
            moment += np.int32(at - np.uint64(start)) * counts[at]
        nodes[node] += mass - moment / stride
        nodes[node + 1] += moment / stride
    curve = np.empty(GRID_POINTS)
    for point in range(GRID_POINTS):
        first = np.uint64(smoother.k_first[point])
        value = 0.0
        for t in range(np.uint64(band)):
            value += smoother.k_weights[point, t] * nodes[first + t]
        curve[point] = value
    return curve


@kernel
def _l_density(smoother: Smoother, counts: FloatArray) -> FloatArray:
    """On either side of a grid point, a bin's weight is a quadratic in its position."""
    sums = _running_moments(smoother, counts)
    curve = np.zeros(GRID_POINTS)
    for point in range(GRID_POINTS):
        centre = smoother.l_centres[point]
        level = smoother.l_line[point, 0]
        slope = smoother.l_line[point, 1]
        for half in range(2):
            low = smoother.l_windows[point, half]
            high = smoother.l_windows[point, half + 1]
            m0 = sums[high, 0] - sums[low, 0]
            raw = sums[high, 1] - sums[low, 1]
            m1 = raw - centre * m0
            m2 = sums[high, 2] - sums[low, 2] - centre * (2 * raw - centre * m0)
            fall = (2 * half - 1) / smoother.l_ratio
            curve[point] += level * (m0 - fall * m1) - slope * (m1 - fall * m2)
    return curve


@sum_kernel
def _running_moments(smoother: Smoother, counts: FloatArray) -> FloatArray:
    """Before each of L's bins, the sums of count, count × position and count × position²."""
    edges = smoother.l_edges
    positions = smoother.l_positions
    size = smoother.l_windows[-1, 2]
    sums = np.empty((size + 1, 3))
    sums[0] = 0.0
    m0 = 0.0
    m1 = 0.0
    m2 = 0.0
    carried = 0.0
    fine = 0
    for ring in range(size):
        whole = int(edges[ring + 1] + 1e-6)
        count = -carried
        for at in range(np.uint64(fine), np.uint64(whole)):
            count += counts[at]
        # A fine bin that an edge cuts is shared in proportion.
        part = edges[ring + 1] - whole
        carried = part * counts[whole] if part > 1e-6 else 0.0
        fine = whole
        count += carried
        m0 += count
        m1 += count * positions[ring]
        m2 += count * positions[ring] ** 2
        sums[ring + 1, 0] = m0
        sums[ring + 1, 1] = m1
        sums[ring + 1, 2] = m2
    return sums
