"""Forecasts of the income distribution: through Moran space, and by a stochastic kernel (IV)."""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.dynamics.methods.field import Design, Lattice, kernel_matrix, kernels_for
from agglom.analyses.dynamics.methods.space import Panel
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams

GRID_POINTS = 512
FLOOR = 0.01
_KEPT_POINTS = 50_000
_PILOT_CELLS = 1024


@dataclass(frozen=True)
class Forecasts:
    densities: FloatArray
    """One row for each draw."""
    positions: FloatArray
    """Where regions end in Moran space, for as many first draws as a figure can show."""
    spreads: FloatArray


def income_grid(panel: Panel) -> FloatArray:
    return np.linspace(0, 1.25 * panel.y.max() + 3 * _silverman(panel.y[:, -1]), GRID_POINTS)


def simulate(panel: Panel, design: Design, steps: int, streams: Streams, draws: range) -> Forecasts:
    origin, step = panel.movements()
    matrix = kernel_matrix(kernels_for(origin, design), design.lattice)
    weights = panel.weights()
    cumulative = _cumulative_shares(matrix.indptr, matrix.data)
    has_movements = np.diff(matrix.indptr) > 0
    chances = np.stack([streams.draw(draw).random((steps, len(panel.y))) for draw in draws], axis=1)
    y = np.tile(panel.y[:, -1], (len(draws), 1))
    for chance in chances:
        points = nearest_points(design.lattice, has_movements, y, (weights @ y.T).T)
        entries = _pick(matrix.indptr, cumulative, points.ravel(), chance.ravel())
        picked = matrix.indices[entries]
        y = np.maximum(y + step[picked, 0].reshape(y.shape), FLOOR)
        y /= y.mean(axis=1, keepdims=True)
    draws_to_keep = max(0, _KEPT_POINTS // y.shape[1] - draws.start)
    kept = y[:draws_to_keep]
    positions = np.column_stack([kept.ravel(), (weights @ kept.T).T.ravel()])
    return Forecasts(densities(y, income_grid(panel)), positions, relative_spread(y))


def relative_spread(y: FloatArray) -> FloatArray:
    """The interquartile range over the median, along the last axis.

    One region can move the mean, and with it every y, but not this.
    """
    low, median, high = np.quantile(y, [0.25, 0.5, 0.75], axis=-1)
    return (high - low) / median


def densities(samples: FloatArray, grid: FloatArray) -> FloatArray:
    """A Gaussian density with Silverman's bandwidth for each row, on an even grid."""
    bandwidths = np.maximum(_silverman(samples), (grid[1] - grid[0]) / 2)
    return _gaussian_sums(samples, bandwidths, grid)


def nearest_points(lattice: Lattice, usable: Mask, y: FloatArray, wy: FloatArray) -> IntArray:
    """The nearest usable lattice point to each position, however far off the lattice it is."""
    row = _nearest_on_axis(lattice.y, y)
    column = _nearest_on_axis(lattice.wy, wy)
    points = row * len(lattice.wy) + column
    unusable = ~usable[points]
    if unusable.any():
        from scipy.spatial import KDTree

        tree = KDTree(lattice.points()[usable])
        _, nearest = tree.query(np.column_stack([y[unusable], wy[unusable]]))
        points[unusable] = np.flatnonzero(usable)[nearest]
    return points


def _nearest_on_axis(axis: FloatArray, values: FloatArray) -> IntArray:
    position = np.rint((values - axis[0]) / (axis[1] - axis[0]))
    return np.clip(position, 0, len(axis) - 1).astype(np.int64)


def stochastic_kernel_forecast(panel: Panel, steps: int) -> FloatArray:
    """Today's density carried forward by the adaptive Gaussian estimate of f(y later | y now)."""
    origin, step = panel.movements()
    pairs = np.column_stack([origin[:, 0], origin[:, 0] + step[:, 0]])
    grid = income_grid(panel)
    spacing = grid[1] - grid[0]
    usual = np.maximum(_spread(pairs.T) * len(pairs) ** (-1 / 6), spacing / 2)
    log_pilot = np.log(_binned_density(pairs, usual))
    local_factor = np.exp((log_pilot.mean() - log_pilot) / 2)
    widths = np.maximum(usual * local_factor[:, None], spacing / 2)
    # A tiny weight on the diagonal makes incomes that were never seen stay where they are.
    joint = 1e-200 * np.eye(len(grid))
    for start in range(0, len(pairs), 5000):
        centre = pairs[start : start + 5000].T[..., None]
        width = widths[start : start + 5000].T[..., None]
        now, later = np.exp(-0.5 * np.minimum(((grid - centre) / width) ** 2, 400)) / width
        joint += now.T @ later
    transition = joint / joint.sum(axis=1, keepdims=True)
    density = densities(panel.y[:, -1][None], grid)[0]
    for _ in range(steps):
        density = density @ transition
    return density


def _spread(samples: FloatArray) -> FloatArray:
    """The lesser of the standard deviation and IQR / 1.34, as in Silverman's rule."""
    sd = samples.std(axis=-1, ddof=1)
    upper, lower = np.quantile(samples, [0.75, 0.25], axis=-1)
    robust = (upper - lower) / 1.34
    return np.where(robust > 0, np.minimum(sd, robust), sd)


def _silverman(samples: FloatArray) -> FloatArray:
    return 0.9 * _spread(samples) * samples.shape[-1] ** -0.2


def _binned_density(pairs: FloatArray, widths: FloatArray) -> FloatArray:
    """A Gaussian pilot density at each pair, up to a factor."""
    low = pairs.min(axis=0)
    size = np.maximum(np.ptp(pairs, axis=0), widths) / (_PILOT_CELLS - 1)
    cells = np.rint((pairs - low) / size).astype(int)
    rows, at_row = np.unique(cells[:, 0], return_inverse=True)
    columns, at_column = np.unique(cells[:, 1], return_inverse=True)
    counts = np.zeros((len(rows), len(columns)))
    np.add.at(counts, (at_row, at_column), 1)
    row_step, column_step = size / widths
    down = _gaussian_weights(rows, row_step)
    across = _gaussian_weights(columns, column_step)
    return (down @ counts @ across)[at_row, at_column]


def _gaussian_weights(cells: IntArray, step: float) -> FloatArray:
    """The kernel between each two cells of an axis. A cell is `step` bandwidths wide."""
    return np.exp(-0.5 * np.minimum((np.subtract.outer(cells, cells) * step) ** 2, 400))


@kernel
def _cumulative_shares(start: IntArray, weights: FloatArray) -> FloatArray:
    shares = np.empty(len(weights))
    for point in range(len(start) - 1):
        at_point = weights[start[point] : start[point + 1]]
        shares[start[point] : start[point + 1]] = np.cumsum(at_point) / at_point.sum()
    return shares


@kernel
def _pick(start: IntArray, shares: FloatArray, points: IntArray, chances: FloatArray) -> IntArray:
    """For each lattice point, an entry of its row of the kernel matrix, drawn by weight."""
    picked = np.empty(len(points), np.int64)
    for at, point in enumerate(points):
        cuts = shares[start[point] : start[point + 1] - 1]
        picked[at] = start[point] + np.searchsorted(cuts, chances[at], side="right")
    return picked


@kernel
def _gaussian_sums(samples: FloatArray, bandwidths: FloatArray, grid: FloatArray) -> FloatArray:
    """A Gaussian kernel density for each row of samples.

    On an even grid, each value of a Gaussian follows from the last by two multiplications.
    """
    sums = np.zeros((len(samples), len(grid)))
    spacing = grid[1] - grid[0]
    for row in range(len(samples)):
        h = bandwidths[row]
        stride = spacing / h
        decay = np.exp(-(stride**2))
        for centre in samples[row]:
            first = max(0, int(np.ceil((centre - 7 * h - grid[0]) / spacing)))
            u = (grid[0] + first * spacing - centre) / h
            value = np.exp(-u * u / 2)
            ratio = np.exp(-u * stride - stride**2 / 2)
            for point in range(first, min(len(grid), first + int(14 / stride) + 1)):
                sums[row, point] += value
                value *= ratio
                ratio *= decay
        sums[row] /= samples.shape[1] * h * np.sqrt(2 * np.pi)
    return sums
