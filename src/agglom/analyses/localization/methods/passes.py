"""One pass over the pairs of distinct sites, into one fine histogram."""

import numpy as np

from agglom.analyses.localization.methods.plants import NO_PLANTS, Pool, Unit, prefix
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams
from agglom.curves.pairs import SPILL, Pairs, add_pairs, pair_distances, tiled_histogram
from agglom.curves.samples import BinnedDistances, DistanceSample, ListedDistances

LISTED_PAIRS = 2_000_000
_COMMON_BINS = 1 << 17
_FINE_BINS = 1 << 21
_TILE = 1024


def common_width(pool: Pool) -> float:
    """The bin width that a pool's industries share. It is round, so round distances are edges."""
    least = (pool.diameter or 1.0) / _COMMON_BINS
    decade = 10.0 ** np.floor(np.log10(least))
    round_widths = [decade * step for step in (1, 2, 2.5, 5, 10)]
    return float(min(width for width in round_widths if width >= least))


def fine_bins(pool: Pool, unit: Unit) -> tuple[float, int]:
    """The width and number of bins for all of a unit's pairs.

    The width is `common_width` over a power of two.
    """
    common = common_width(pool)
    occupied = pool.only(np.concatenate([unit.first, unit.second]))
    extent = max(occupied.diameter, common)
    width = common / 2 ** np.floor(np.log2(_FINE_BINS * common / extent))
    return float(width), int(1.00001 * extent / width) + 1


def distinct_pairs(unit: Unit) -> int:
    """The number of pairs of distinct slots, which is what counting a unit's pairs costs."""
    # Asked for counts, NumPy sorts, which for these sorted slots is far quicker than hashing.
    first, _ = np.unique(unit.first, return_counts=True)
    second, _ = np.unique(unit.second, return_counts=True)
    return Unit(first, second).pair_count


def sample_of(pool: Pool, unit: Unit, counts: FloatArray | None = None) -> DistanceSample:
    """The unweighted distances between the plants of one industry, or across two.

    `counts` is their fine histogram, if that is at hand.
    """
    if unit.pair_count <= LISTED_PAIRS:
        return ListedDistances(pair_distances(unit.pairs(pool), unit.pair_count))
    width, bins = fine_bins(pool, unit)
    if counts is None:
        counts = histogram_part(pool, unit, width, bins, part=0, parts=1)
    return BinnedDistances(counts, width)


def histogram_part(
    pool: Pool, unit: Unit, width: float, bins: int, part: int, parts: int
) -> FloatArray:
    """One of `parts` histograms that add up to that of all the unit's pairs.

    Plants that share a site count once, with a weight.
    """
    sides = [pool.only(slots) for slots in (unit.first, unit.second) if len(slots)]
    shared = any(side.count.max() > 1 for side in sides)
    points = []
    for side in sides:
        order = _near_together(side.sites.xyz, np.arange(len(side.count)))
        weight = side.count[order].astype(float) if shared else np.empty(0)
        points.append(side.points(order, weight))
    pairs = Pairs(points[0], points[-1], unit.across, pool.sites.spherical)
    counts = tiled_histogram(pairs, width, bins, part, parts)
    if not unit.across and part == 0:  # The pairs of plants on one site.
        counts[0] += np.sum(sides[0].count * (sides[0].count - 1) // 2)
    return counts


def pool_part(
    pool: Pool, width: float, bins: int, block: int, streams: Streams, part: int, parts: int
) -> FloatArray:
    """A part of the histogram of all a pool's pairs, with a last bin for all that lie further.

    With `block`, only pairs within random blocks of that many plants count. Every site is used
    equally, so the error of the first order cancels.
    """
    slots = pool.slots()
    if not block:
        all_bins = max(bins, int(1.00001 * pool.diameter / width) + 1)
        counts = histogram_part(pool, Unit(slots, NO_PLANTS), width, all_bins, part, parts)
        return np.append(counts[:bins], counts[bins:].sum())
    shuffled = prefix(slots, streams.draw(0).random(len(slots)))
    counts = np.zeros(bins + SPILL)
    total = 0
    blocks = np.array_split(shuffled, max(1, len(slots) // block))
    for members in blocks[part::parts]:
        unit = Unit(members, NO_PLANTS)
        add_pairs(unit.pairs(pool), width, counts)
        total += unit.pair_count
    return np.append(counts[:bins], total - counts[:bins].sum())


def _near_together(xyz: FloatArray, points: IntArray) -> IntArray:
    """The points in the order of a k-d tree whose leaves are whole tiles."""
    if len(points) <= _TILE:
        return points
    coordinates = xyz[points]
    tiles = (len(points) + _TILE - 1) // _TILE
    half = _TILE * (tiles // 2)
    widest_axis = np.ptp(coordinates, axis=0).argmax()
    order = points[np.argpartition(coordinates[:, widest_axis], half)]
    return np.concatenate([_near_together(xyz, order[:half]), _near_together(xyz, order[half:])])
