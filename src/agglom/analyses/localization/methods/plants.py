"""Plants on sites, and the draws that move them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams
from agglom.curves.pairs import Pairs, Points
from agglom.geography.distances import Sites

_EXACT_MEDIAN_SITES = 3000
_MEDIAN_PAIRS = 2_000_000
NO_PLANTS = np.empty(0, np.int32)


@dataclass(frozen=True)
class Pool:
    """The plants on whose sites a test draws.

    Plants with the same site and weight share a slot. Slots are sorted by the first axis, so that
    sorted slot numbers give sorted points.
    """

    sites: Sites
    count: IntArray
    weight: FloatArray
    """The weight of one plant of each slot. Empty in a test that is not weighted."""

    @property
    def size(self) -> int:
        return int(self.count.sum())

    @property
    def diameter(self) -> float:
        """No two sites lie further apart."""
        diagonal = np.linalg.norm([[np.ptp(axis) for axis in self.sites.xyz.T]], axis=1)
        return float(self.sites.along_surface(diagonal)[0])

    def slots(self, without: IntArray = NO_PLANTS) -> IntArray:
        """The slot of each plant."""
        left = self.count - np.bincount(without, minlength=len(self.count))
        return np.repeat(np.arange(len(left), dtype=np.int32), left)

    def only(self, slots: IntArray) -> "Pool":
        distinct, count = np.unique(slots, return_counts=True)
        return Pool(self.sites[distinct], count, self.weights_of(distinct))

    def weights_of(self, slots: IntArray) -> FloatArray:
        return self.weight[slots] if len(self.weight) else self.weight

    def points(self, slots: IntArray | slice, weight: FloatArray) -> Points:
        x, y, z = np.ascontiguousarray(self.sites.xyz[slots].T)
        return Points(x, y, z, weight)


@dataclass(frozen=True)
class Unit:
    """The slots of the plants under test. With `second`, the pairs are those across the two."""

    first: IntArray
    second: IntArray

    @property
    def across(self) -> bool:
        return len(self.second) > 0

    @property
    def pair_count(self) -> int:
        n = len(self.first)
        return n * len(self.second) if self.across else n * (n - 1) // 2

    def pairs(self, pool: Pool, weighing: "Unit | None" = None) -> Pairs:
        """The unit's pairs. Plants take the weights of those of `weighing`, in order, or else 1."""
        weighing = weighing or Unit(NO_PLANTS, NO_PLANTS)
        first = _sorted_points(pool, self.first, pool.weights_of(weighing.first))
        second = first
        if self.across:
            second = _sorted_points(pool, self.second, pool.weights_of(weighing.second))
        return Pairs(first, second, self.across, pool.sites.spherical)


def _sorted_points(pool: Pool, slots: IntArray, weight: FloatArray) -> Points:
    order = np.argsort(slots, kind="stable")
    if len(weight):
        weight = weight[order]
    return pool.points(slots[order], weight)


@dataclass(frozen=True)
class Moves:
    """How a draw moves a unit's plants."""

    streams: Streams
    kind: str = "all"
    """`first` or `second`: that side alone, over the sites that are not the other's. `own`: both,
    over their own sites. `all`: both, over all sites."""

    def of(self, unit: Unit, pool: Pool, draws: range) -> Iterator[Unit]:
        both = np.concatenate([unit.first, unit.second])
        n = len(unit.first)
        if self.kind == "first":
            fixed = unit.second
        elif self.kind == "second":
            fixed = unit.first
        else:
            fixed = NO_PLANTS
        free = np.sort(both) if self.kind == "own" else pool.slots(without=fixed)
        for draw in draws:
            drawn = prefix(free, self.streams.draw(draw).random(len(both) - len(fixed)))
            if self.kind == "second":
                yield Unit(fixed, drawn)
            elif self.kind == "first":
                yield Unit(drawn, fixed)
            else:
                yield Unit(drawn[:n], drawn[n:])


@kernel
def prefix(slots: IntArray, chances: FloatArray) -> IntArray:
    """The start of a random permutation of `slots`, with one entry for each uniform in `chances`.

    More chances only lengthen it. `slots` is shuffled in place, and then restored.
    """
    partners = np.empty(len(chances), np.int64)
    drawn = np.empty(len(chances), np.int32)
    for at in range(len(chances)):
        other = at + int(chances[at] * (len(slots) - at))
        partners[at] = other
        drawn[at] = slots[other]
        slots[other] = slots[at]
    for at in range(len(chances) - 1, -1, -1):
        slots[partners[at]] = drawn[at]
    return drawn


def median_distance(pool: Pool, random: np.random.Generator) -> float:
    """The median over all pairs of plants, or over a sample of them if they are many."""
    slots = pool.slots()
    sites = pool.sites
    if len(slots) <= _EXACT_MEDIAN_SITES:
        distances = sites[slots].matrix()[np.triu_indices(len(slots), 1)]
        return float(np.median(distances))
    first = random.integers(len(slots), size=_MEDIAN_PAIRS)
    second = (first + random.integers(1, len(slots), size=_MEDIAN_PAIRS)) % len(slots)
    parts = zip(np.split(slots[first], 10), np.split(slots[second], 10), strict=True)
    return float(np.median([sites[a].to(sites[b]) for a, b in parts]))
