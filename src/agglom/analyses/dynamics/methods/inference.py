"""The bootstrap of the field (eq. 4) and the permutation tests of spatial dependence (eq. 6)."""

import numpy as np

from agglom.analyses.dynamics.methods.field import (
    Design,
    is_degenerate,
    kernel_matrix,
    kernels_for,
    mean_steps,
)
from agglom.analyses.dynamics.methods.space import Panel, rose_counts
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams

_TIE = 1e-12


def tails(differences: FloatArray) -> IntArray:
    """The numbers of replicates (first axis) that are valid, at most zero, and at least zero."""
    counted = [~np.isnan(differences), differences <= _TIE, differences >= -_TIE]
    return np.array([which.sum(axis=0) for which in counted])


def two_sided_p(counts: IntArray) -> FloatArray:
    valid, low, high = counts
    p_value = 2 * (1 + np.minimum(low, high)) / (1 + valid)
    return np.where(valid > 0, np.minimum(1, p_value), np.nan)


def bootstrap_tails(
    panel: Panel, design: Design, by_region: bool, streams: Streams, draws: range
) -> IntArray:
    """The `tails` of the bootstrapped field.

    With S and h fixed, a replicate is the kernel matrix times a vector of counts.
    """
    origin, step = panel.movements()
    weights = kernel_matrix(kernels_for(origin, design), design.lattice)
    units = len(panel.y) if by_region else len(origin)
    counts = np.empty((units, len(draws)))
    for at, draw in enumerate(draws):
        picked = streams.draw(draw).integers(units, size=units)
        counts[:, at] = np.bincount(picked, minlength=units)
    counts = np.repeat(counts, len(origin) // units, axis=0)
    totals = weights @ counts
    sums = np.stack([weights @ (counts * step[:, [axis]]) for axis in range(2)], axis=2)
    means = sums / np.where(totals > 0, totals, np.nan)[..., None]
    return tails(means.swapaxes(0, 1))


def permutation_tails(panel: Panel, design: Design, streams: Streams, draws: range) -> IntArray:
    observed = mean_steps(panel.movements(), design)
    differences = np.full((len(draws), *observed.shape), np.nan)
    for at, draw in enumerate(draws):
        movements = panel.permuted(streams.draw(draw)).movements()
        if not is_degenerate(movements.origin):
            differences[at] = observed - mean_steps(movements, design)
    return tails(differences)


def permuted_morans(panel: Panel, streams: Streams, draws: range) -> FloatArray:
    return np.array([panel.permuted(streams.draw(draw)).moran_by_period() for draw in draws])


def permuted_roses(panel: Panel, sectors: int, streams: Streams, draws: range) -> IntArray:
    ends = Panel(panel.y[:, [0, -1]], panel.start, panel.neighbours, 1, panel.horizon)
    return np.array([rose_counts(ends.permuted(streams.draw(draw)), sectors) for draw in draws])
