"""The share of close pairs in sets of plants, through shards where a set is large."""

from collections.abc import Iterable

import numpy as np

from agglom.analyses.localization.methods.neighbours import mass_within
from agglom.analyses.localization.methods.plants import Pool
from agglom.analyses.localization.methods.shares import Members, Shares, sampled_share
from agglom.analyses.localization.steps.population import Population
from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.geography.distances import Sites
from agglom.shards.work import Shard, Shared, Work

MOST_COUNTED = 1_000_000
"""Points of a reference. With more, its share comes from a sample and is taken as known."""
_SAMPLE = 100_000
_POINTS_PER_SHARD = 100_000
_LEAST_FOR_SHARDS = 5_000
"""Fewer points are counted in less time than their shard takes to store."""


def members_of(population: Population, rows: IntArray) -> Members:
    pool = population.everyone.pool
    table = population.rows
    slots, point = np.unique(table["slot"].to_numpy()[rows], return_inverse=True)
    plant = table["plant"].to_numpy()[rows]
    copies = table["plants"].to_numpy()[rows]
    return Members(pool.sites[slots], weights_at(pool, slots), point, plant, copies)


def weights_at(pool: Pool, slots: IntArray) -> FloatArray:
    return pool.weight[slots] if len(pool.weight) else np.ones(len(slots))


class PairCounts:
    """Counts the large sets at once. The others are counted when they are asked for."""

    def __init__(self, sets: Iterable[Members], distances: tuple[float, ...], work: Work) -> None:
        self._distances = distances
        large = (members for members in sets if len(members.weight) >= _LEAST_FOR_SHARDS)
        self._shards = {members: self._shards_of(members) for members in large}
        self._parts_of = work.map_groups("close pairs", self._shards)

    def shares(self, members: Members) -> Shares:
        if members in self._shards:
            return Shares.of(members, np.concatenate(self._parts_of(members)))
        sites = members.sites
        return Shares.of(members, mass_within(sites, members.mass, sites.xyz, self._distances))

    def _shards_of(self, members: Members) -> list[Shard]:
        points = len(members.weight)
        sites = Shared(members.sites)
        mass = Shared(members.mass)
        shards = []
        for start in range(0, points, _POINTS_PER_SHARD):
            cost = min(points - start, _POINTS_PER_SHARD)
            shards.append(Shard(count_part, (sites, mass, start, self._distances), cost))
        return shards


def count_part(sites: Sites, mass: FloatArray, start: int, distances: tuple[float, ...]) -> Numbers:
    """The mass within each distance of each site, for one shard's sites from `start` on."""
    near = mass_within(sites, mass, sites.xyz[start : start + _POINTS_PER_SHARD], distances)
    is_whole = mass.sum() < 2**31 and np.all(mass == np.rint(mass))
    return near.astype(np.int32) if is_whole else near  # Half the size on disk.


def reference_shares(
    references: Iterable[Members], distances: tuple[float, ...], work: Work
) -> dict[Members, Shares]:
    counted = []
    sampled = {}
    for members in references:
        if len(members.weight) <= MOST_COUNTED:
            counted.append(members)
        else:
            given = members.sites, members.count, members.weight, distances, _SAMPLE
            sampled[members] = Shard(sampled_share, given)
    counts = PairCounts(counted, distances, work)
    shares = {members: counts.shares(members) for members in counted}
    for members, share in work.map_units("close pairs of a sample", sampled).items():
        shares[members] = Shares.known(share, members.size)
    return shares
