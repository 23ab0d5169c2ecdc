"""Every move that the search could make next, each with its hull and that hull's sums."""

from typing import NamedTuple

import numpy as np

from agglom.analyses.clusters.methods.hulls import (
    ADDED,
    CLOSED,
    HIGH,
    LOW,
    TALLIES,
    Hull,
    clear,
    close_paths,
    fill_holes,
    holds,
    include,
    lowest_bit,
    rebase,
)
from agglom.analyses.clusters.methods.paths import Paths
from agglom.core.arrays import Bits, FloatArray, IntArray, Mask
from agglom.core.compiled import inline_kernel, kernel, tight_kernel

# What a hull sums: all its regions, those from the residual, and the clusters that it would merge.
PLANTS, AREA, SIZE, FREE_PLANTS, FREE_AREA, FREE_SIZE, MERGED_FIT, MERGED = range(TALLIES)


class MoveTable(NamedTuple):
    """A slot holds the move that starts a cluster at `region`, or grows `anchor`'s to take it."""

    region: IntArray
    """Negative in a free slot."""
    anchor: IntArray
    """A member of the cluster to grow, or -1 to start one."""
    bits: Bits
    words: IntArray
    tally: FloatArray
    fit: FloatArray
    """What the hull adds to the log-likelihood as one cluster, less the clusters that it merges."""
    stale: Mask
    widest: IntArray
    """For each region, the slot with the largest hull that was last built for it."""
    free: IntArray
    counts: IntArray
    """The numbers of slots ever used, and of those that are free again."""


@kernel
def empty_move_table(size: int, capacity: int) -> MoveTable:
    """An empty table with `capacity` slots, for a map of `size` regions."""
    return MoveTable(
        region=np.full(capacity, -1, np.int32),
        anchor=np.full(capacity, -1, np.int32),
        bits=np.empty((capacity, (size + 63) // 64), np.uint64),
        words=np.zeros((capacity, 2), np.int32),
        tally=np.empty((capacity, TALLIES)),
        fit=np.empty(capacity),
        stale=np.zeros(capacity, np.bool_),
        widest=np.zeros(size, np.int32),
        free=np.empty(capacity, np.int32),
        counts=np.zeros(2, np.int64),
    )


@inline_kernel
def cell_fit(plants: float, area: float) -> float:
    """The term that one cluster, or the residual, adds to the log-likelihood."""
    return plants * np.log(plants / area) if plants > 0 else 0.0


@tight_kernel
def open_slot(moves: MoveTable, region: int, anchor: int) -> int:
    """A slot with an empty, stale hull, or -1 if all are taken."""
    if moves.counts[1]:
        moves.counts[1] -= 1
        slot = moves.free[moves.counts[1]]
    elif moves.counts[0] < len(moves.region):
        slot = moves.counts[0]
        moves.counts[0] += 1
    else:
        return -1
    moves.region[slot] = region
    moves.anchor[slot] = anchor
    moves.stale[slot] = True
    for word in range(moves.bits.shape[1]):
        moves.bits[slot, word] = 0
    moves.words[slot, 0] = moves.bits.shape[1]
    moves.words[slot, 1] = 0
    for at in range(TALLIES):
        moves.tally[slot, at] = 0.0
    return slot


@tight_kernel
def close_slot(moves: MoveTable, slot: int) -> None:
    moves.region[slot] = -1
    moves.stale[slot] = False
    moves.free[moves.counts[1]] = slot
    moves.counts[1] += 1


@tight_kernel
def take_base(moves: MoveTable, hull: Hull, slot: int) -> None:
    """Unite `hull` with the hull that is stored in a slot."""
    rebase(hull, moves.bits[slot], moves.words[slot, 0], moves.words[slot, 1], moves.tally[slot])


@tight_kernel
def rebuild(paths: Paths, moves: MoveTable, hull: Hull, slot: int, changed: int) -> None:
    """Bring a hull up to date, now that it must hold the cluster of `changed`.

    A hull only grows as clusters grow, so the previous hull is a valid starting point.
    """
    clear(hull)
    take_base(moves, hull, slot)
    include(hull, changed)
    include(hull, moves.region[slot])
    state = hull.state
    while state[CLOSED] < state[ADDED]:
        region = hull.added[state[CLOSED]]
        state[CLOSED] += 1
        if _is_worth_adopting(moves, hull, moves.widest[region]):
            take_base(moves, hull, moves.widest[region])
        else:
            close_paths(paths, hull, region)
        if state[CLOSED] == state[ADDED]:
            fill_holes(paths, hull)
    _store(moves, hull, slot)


@tight_kernel
def recount(
    moves: MoveTable, slot: int, cluster: Hull, change: FloatArray, total: FloatArray
) -> None:
    """Update a hull's sums after a move, and mark it stale if it now cuts the new cluster."""
    shared = np.uint64(0)
    missing = np.uint64(0)
    for word in range(cluster.state[LOW], cluster.state[HIGH]):
        shared |= cluster.bits[word] & moves.bits[slot, word]
        missing |= cluster.bits[word] & ~moves.bits[slot, word]
    if not shared:
        return
    tally = moves.tally[slot]
    if missing:
        moves.stale[slot] = True
        for word in range(cluster.state[LOW], cluster.state[HIGH]):
            common = cluster.bits[word] & moves.bits[slot, word]
            while common:
                _add_to(tally, change[64 * word + lowest_bit(common)])
                common &= common - np.uint64(1)
    else:
        _add_to(tally, total)
        moves.fit[slot] -= total[MERGED_FIT]


@inline_kernel
def _add_to(tally: FloatArray, amounts: FloatArray) -> None:
    for at in range(TALLIES):
        tally[at] += amounts[at]


@inline_kernel
def _is_worth_adopting(moves: MoveTable, hull: Hull, slot: int) -> bool:
    """Whether to take in a slot's stored hull at once, because it is much larger.

    That is valid if `hull` holds the move's region and anchor: it will end up holding the rest too.
    """
    if moves.tally[slot, SIZE] < 1.2 * hull.tally[SIZE] + 8:
        return False
    region = moves.region[slot]
    anchor = moves.anchor[slot]
    current = region >= 0 and not moves.stale[slot]
    return current and holds(hull.bits, region) and (anchor < 0 or holds(hull.bits, anchor))


@tight_kernel
def _store(moves: MoveTable, hull: Hull, slot: int) -> None:
    for word in range(hull.state[LOW], hull.state[HIGH]):
        moves.bits[slot, word] = hull.bits[word]
    moves.words[slot, 0] = hull.state[LOW]
    moves.words[slot, 1] = hull.state[HIGH]
    for at in range(TALLIES):
        moves.tally[slot, at] = hull.tally[at]
    moves.fit[slot] = cell_fit(hull.tally[PLANTS], hull.tally[AREA]) - hull.tally[MERGED_FIT]
    moves.stale[slot] = False
    region = moves.region[slot]
    rival = moves.widest[region]
    if moves.region[rival] != region or moves.tally[rival, SIZE] <= hull.tally[SIZE]:
        moves.widest[region] = slot
