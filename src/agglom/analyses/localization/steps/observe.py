"""The observed curves of every subject, and the curve of all the sites that its draws use."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from agglom.analyses.localization.methods import passes
from agglom.analyses.localization.methods.establishments import CurveSettings, Observation, observe
from agglom.analyses.localization.methods.plants import Moves
from agglom.analyses.localization.steps.subjects import Reference, Subject
from agglom.core.arrays import FloatArray
from agglom.core.monte_carlo import Streams
from agglom.curves.samples import BinnedDistances
from agglom.shards.work import Key, Shard, Shared, Work

WHOLE_PASS = 1e9
"""A pool with more pairs of distinct sites than this is counted within random blocks."""
_PAIRS_PER_PART = 8e9
_MOST_PARTS = 32
_SHARE_BLOCK = 1024


class PoolBins(NamedTuple):
    """Which histogram of a pool's pairs is wanted."""

    pool: Shared
    width: float
    bins: int
    block: int
    """The size of the random blocks within which a large pool is counted, or 0 for all pairs."""


def observe_all(
    moves: Mapping[Subject, list[Moves]], settings: CurveSettings, work: Work
) -> dict[Subject, Observation]:
    """Leaves out a subject whose distances have no spread."""
    costs: dict[Subject, float] = {}
    huge = {}
    for subject in moves:
        cost: float = subject.unit.pair_count
        if cost > _PAIRS_PER_PART:  # Plants on one site may leave far fewer pairs to count.
            cost = passes.distinct_pairs(subject.unit)
        if cost > _PAIRS_PER_PART:
            huge[subject] = _parts_of(subject, cost)
        costs[subject] = cost
    counts = _sums("pairs of the largest industries", huge, work)
    shards = {}
    for subject, ways in moves.items():
        arguments = subject.reference.shared, subject.unit, ways[0], settings, counts.get(subject)
        shards[subject] = Shard(observe, arguments, costs[subject])
    observations = work.map_units("bandwidths", shards)
    return {subject: found for subject, found in observations.items() if found}


def pool_histograms(
    wanted: Iterable[PoolBins], label: str, work: Work
) -> dict[PoolBins, FloatArray]:
    """The histogram of each pool's pairs."""

    def shards(pool: Shared, width: float, bins: int, block: int) -> list[Shard]:
        cost = len(pool.value.count) ** 2 / 2
        if cost <= WHOLE_PASS:
            block = 0
        elif block:
            cost = pool.value.size * block / 2
        streams = Streams.of(work.seed, "localization blocks")
        parts = _number_of_parts(cost)
        return [
            Shard(passes.pool_part, (pool, width, bins, block, streams, at, parts), cost / parts)
            for at in range(parts)
        ]

    return _sums(label, {bins: shards(*bins) for bins in wanted}, work)


def null_shares(
    references: Iterable[Reference], distances: tuple[float, ...], work: Work
) -> dict[Reference, FloatArray]:
    """The share of each pool's pairs within each distance."""
    wanted = {}
    for reference in references:
        width = passes.common_width(reference.pool)
        bins = int(min(max(distances), reference.pool.diameter) / width) + 2
        wanted[reference] = PoolBins(reference.shared, width, bins, _SHARE_BLOCK)
    found = pool_histograms(wanted.values(), "shares among all sites", work)
    return {
        reference: BinnedDistances(found[bins], bins.width).shares_within(np.array(distances))
        for reference, bins in wanted.items()
    }


def _parts_of(subject: Subject, cost: float) -> list[Shard]:
    """The shards that together count the histogram of a very large subject's pairs."""
    reference = subject.reference
    parts = _number_of_parts(cost)
    width, bins = passes.fine_bins(reference.pool, subject.unit)
    common = (reference.shared, subject.unit, width, bins)
    return [Shard(passes.histogram_part, (*common, at, parts), cost / parts) for at in range(parts)]


def _number_of_parts(pairs: float) -> int:
    return int(np.clip(np.ceil(pairs / _PAIRS_PER_PART), 1, _MOST_PARTS))


def _sums(label: str, parts: Mapping[Key, list[Shard]], work: Work) -> dict[Key, Any]:
    """Run each key's shards, and add up their results."""
    parts_of = work.map_groups(label, parts)
    return {key: sum(parts_of(key)) for key in parts}
