"""Draws that all industries share.

The first n sites of a random permutation are a sample without replacement, for every n. So the
pairs of one growing prefix are counted once, and the histogram is read off at each industry's size.
"""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.localization.methods.plants import Pool, prefix
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams
from agglom.curves.bands import Verdict, envelope_test
from agglom.curves.densities import GRID_POINTS, Smoother, Smoothing, densities, smoother_for
from agglom.curves.pairs import SPILL, Pairs, Points, add_pairs

_BINS_AT_ONCE = 1 << 24


@dataclass(frozen=True)
class SharedDraws:
    """One set of shared draws: the width of its bins, and its random streams."""

    width: float
    streams: Streams
    fixed: IntArray
    """With fixed plants, the pairs are those across them and plants drawn on the other sites."""


@dataclass(frozen=True)
class DrawSize:
    """A number of plants at which the shared draws are read, and the smoothing to use there."""

    n: int
    smoothing: Smoothing


def shared_curves(
    pool: Pool, shared_draws: SharedDraws, sizes: tuple[DrawSize, ...], draws: range
) -> FloatArray:
    """K and L as (sizes, draws, 2, grid points). One size's curves do not depend on the others."""
    free = pool.slots(without=shared_draws.fixed)
    largest = max(size.n for size in sizes)
    bins = max(size.smoothing.bins_of(shared_draws.width) for size in sizes)
    curves = np.empty((len(sizes), len(draws), 2, GRID_POINTS), np.float32)
    draws_at_once = max(1, _BINS_AT_ONCE // (bins + 4 * largest))
    for start in range(0, len(draws), draws_at_once):
        block = slice(start, start + draws_at_once)
        drawn = np.array(
            [prefix(free, shared_draws.streams.draw(draw).random(largest)) for draw in draws[block]]
        )
        _fill_curves(pool, shared_draws, sizes, drawn, bins, curves[:, block])
    return curves


def shared_verdicts(
    pool: Pool,
    shared_draws: SharedDraws,
    tests: tuple[tuple[DrawSize, FloatArray], ...],
    draws: int,
    alpha: float,
    band: str,
) -> list[list[Verdict]]:
    """The K and L tests of each size's observed curves, where the draws are too many to store."""
    verdicts = []
    tests_at_once = max(1, 100_000 // draws)
    for start in range(0, len(tests), tests_at_once):
        part = tests[start : start + tests_at_once]
        sizes = tuple(size for size, _ in part)
        nulls = shared_curves(pool, shared_draws, sizes, range(draws))
        for (size, observed), null in zip(part, nulls, strict=True):
            grid = size.smoothing.grid
            verdicts.append(
                [envelope_test(grid, observed[at], null[:, at], alpha, band) for at in (0, 1)]
            )
    return verdicts


def scaled(null: FloatArray, centre: FloatArray, n: int, drawn: int, sites: int) -> FloatArray:
    """Curves of `drawn` plants, with the spread that a U-statistic has at n of the sites."""
    factor = np.sqrt((1 / n - 1 / sites) / (1 / drawn - 1 / sites))
    return centre + np.float32(factor) * (null - centre)


def _fill_curves(
    pool: Pool,
    shared_draws: SharedDraws,
    sizes: tuple[DrawSize, ...],
    drawn: IntArray,
    bins: int,
    out: FloatArray,
) -> None:
    """Write each size's curves to `out`, adding the drawn plants from the smallest size upwards."""
    # Each draw gets its own sorted copy of its sites, which stays in the cache.
    order = np.argsort(drawn, axis=1, kind="stable")
    xyz = np.ascontiguousarray(pool.sites.xyz[np.take_along_axis(drawn, order, axis=1)])
    ranks = np.argsort(order, axis=1).astype(np.int32)
    slots, count = np.unique(shared_draws.fixed, return_counts=True)
    fixed = pool.points(slots, count.astype(float))
    fixed_plants = len(shared_draws.fixed)
    counts = np.zeros((len(drawn), bins + SPILL))
    low = 0
    for at in np.argsort([size.n for size in sizes], kind="stable"):
        n = sizes[at].n
        ranks[:, low:n].sort()
        total = float(n * fixed_plants if fixed_plants else n * (n - 1) // 2)
        smoother = smoother_for(sizes[at].smoothing, shared_draws.width)
        out[at] = _add_plants(
            xyz, ranks, low, n, fixed, pool.sites.spherical, counts, smoother, total
        )
        if not len(slots):
            ranks[:, :n].sort()
        low = n


@kernel
def _add_plants(
    xyz: FloatArray,
    ranks: IntArray,
    low: int,
    high: int,
    fixed: Points,
    spherical: bool,
    counts: FloatArray,
    smoother: Smoother,
    total: float,
) -> FloatArray:
    """Add the pairs that each draw's plants from `low` to `high` bring, and smooth."""
    curves = np.empty((len(xyz), 2, GRID_POINTS), np.float32)
    across = len(fixed.x) > 0
    for draw in range(len(xyz)):
        new = _points_at(xyz[draw], ranks[draw, low:high], across)
        if across:
            add_pairs(Pairs(new, fixed, across, spherical), smoother.width, counts[draw])
        elif high > low:
            old = _points_at(xyz[draw], ranks[draw, :low], across)
            for with_old in (False, True):  # The pairs among the new plants, and then with the old.
                pairs = Pairs(new, old if with_old else new, with_old, spherical)
                add_pairs(pairs, smoother.width, counts[draw])
        _copy(densities(smoother, counts[draw], total), curves[draw])
    return curves


@kernel
def _points_at(xyz: FloatArray, rows: IntArray, weighted: bool) -> Points:
    x = np.empty(len(rows))
    y = np.empty(len(rows))
    z = np.empty(len(rows))
    for at in range(len(rows)):
        x[at] = xyz[rows[at], 0]
        y[at] = xyz[rows[at], 1]
        z[at] = xyz[rows[at], 2]
    return Points(x, y, z, np.ones(len(rows) if weighted else 0))


@kernel
def _copy(source: FloatArray, target: FloatArray) -> None:
    """Copy by loops, since assigning a slice would take seconds to compile."""
    for row in range(len(source)):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]
