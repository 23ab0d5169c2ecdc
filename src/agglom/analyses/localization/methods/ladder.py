"""One ladder of draws for all industries.

The first n sites of a random permutation are a sample without replacement, for every n. So the
pairs of one growing prefix are counted once, and the histogram is read off at each industry's size.
"""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.localization.methods.plants import Pool, prefix
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams
from agglom.curves.bands import Verdict, judge
from agglom.curves.densities import GRID_POINTS, Smoother, Smoothing, densities, smoother_for
from agglom.curves.pairs import SPILL, Pairs, Points, add_pairs

_BINS_AT_ONCE = 1 << 24


@dataclass(frozen=True)
class Ladder:
    width: float
    streams: Streams
    fixed: IntArray
    """With fixed plants, the pairs are those across them and plants drawn on the other sites."""


@dataclass(frozen=True)
class Rung:
    n: int
    smoothing: Smoothing


def ladder_curves(pool: Pool, ladder: Ladder, rungs: tuple[Rung, ...], draws: range) -> FloatArray:
    """K and L as (rungs, draws, 2, grid points). No rung's curves depend on the other rungs."""
    free = pool.slots(without=ladder.fixed)
    top = max(rung.n for rung in rungs)
    bins = max(rung.smoothing.bins_of(ladder.width) for rung in rungs)
    curves = np.empty((len(rungs), len(draws), 2, GRID_POINTS), np.float32)
    size = max(1, _BINS_AT_ONCE // (bins + 4 * top))
    for start in range(0, len(draws), size):
        chances = (ladder.streams.draw(draw).random(top) for draw in draws[start : start + size])
        drawn = np.array([prefix(free, of_draw) for of_draw in chances])
        _climb(pool, ladder, rungs, drawn, bins, curves[:, start : start + size])
    return curves


def ladder_verdicts(
    pool: Pool,
    ladder: Ladder,
    tests: tuple[tuple[Rung, FloatArray], ...],
    draws: int,
    alpha: float,
    band: str,
) -> list[list[Verdict]]:
    """The verdicts on each rung's observed curves, where the draws are too many to keep."""
    verdicts = []
    size = max(1, 100_000 // draws)
    for start in range(0, len(tests), size):
        part = tests[start : start + size]
        nulls = ladder_curves(pool, ladder, tuple(rung for rung, _ in part), range(draws))
        for (rung, observed), null in zip(part, nulls, strict=True):
            grid = rung.smoothing.grid
            verdicts.append([judge(grid, observed[at], null[:, at], alpha, band) for at in (0, 1)])
    return verdicts


def scaled(null: FloatArray, centre: FloatArray, n: int, drawn: int, sites: int) -> FloatArray:
    """Curves of `drawn` plants, with the spread that a U-statistic has at n of the sites."""
    factor = np.sqrt((1 / n - 1 / sites) / (1 / drawn - 1 / sites))
    return centre + np.float32(factor) * (null - centre)


def _climb(
    pool: Pool, ladder: Ladder, rungs: tuple[Rung, ...], drawn: IntArray, bins: int, out: FloatArray
) -> None:
    # Each draw gets its own sorted copy of its sites, which stays in the cache.
    order = np.argsort(drawn, axis=1, kind="stable")
    xyz = np.ascontiguousarray(pool.sites.xyz[np.take_along_axis(drawn, order, axis=1)])
    ranks = np.argsort(order, axis=1).astype(np.int32)
    slots, count = np.unique(ladder.fixed, return_counts=True)
    fixed = pool.points(slots, count.astype(float))
    counts = np.zeros((len(drawn), bins + SPILL))
    low = 0
    for at in np.argsort([rung.n for rung in rungs], kind="stable"):
        n = rungs[at].n
        ranks[:, low:n].sort()
        total = float(n * len(ladder.fixed) if len(ladder.fixed) else n * (n - 1) // 2)
        smoother = smoother_for(rungs[at].smoothing, ladder.width)
        out[at] = _step(xyz, ranks, low, n, fixed, pool.sites.spherical, counts, smoother, total)
        if not len(slots):
            ranks[:, :n].sort()
        low = n


@kernel
def _step(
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
        new = _gathered(xyz[draw], ranks[draw, low:high], across)
        if across:
            add_pairs(Pairs(new, fixed, across, spherical), smoother.width, counts[draw])
        elif high > low:
            old = _gathered(xyz[draw], ranks[draw, :low], across)
            for with_old in (False, True):  # The pairs among the new plants, and then with the old.
                pairs = Pairs(new, old if with_old else new, with_old, spherical)
                add_pairs(pairs, smoother.width, counts[draw])
        _copy(densities(smoother, counts[draw], total), curves[draw])
    return curves


@kernel
def _gathered(xyz: FloatArray, rows: IntArray, weighted: bool) -> Points:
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
    """Assigning a slice would take seconds to compile."""
    for row in range(len(source)):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]
