"""The greedy search for the best cluster scheme (Mori and Smith, section 5.2)."""

from typing import Any, NamedTuple

import numpy as np

from agglom.analyses.clusters.methods.hulls import (
    HIGH,
    LOW,
    TALLIES,
    Hull,
    clear,
    empty_hull,
    holds,
    lowest_bit,
)
from agglom.analyses.clusters.methods.moves import (
    AREA,
    FREE_AREA,
    FREE_PLANTS,
    FREE_SIZE,
    MERGED,
    MERGED_FIT,
    PLANTS,
    SIZE,
    MoveTable,
    cell_fit,
    close_slot,
    empty_move_table,
    open_slot,
    rebuild,
    recount,
    take_base,
)
from agglom.analyses.clusters.methods.paths import TIE, Paths, Reach
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel, tight_kernel


class SearchState(NamedTuple):
    """The running totals of a search, and its scratch space."""

    totals: FloatArray
    """The tallies of the whole map: its FREE parts are the residual, MERGED counts clusters."""
    penalty: FloatArray
    dense_only: bool
    gain: FloatArray
    change: FloatArray
    total_change: FloatArray
    slot_of: IntArray


def search(
    paths: Paths,
    reach: Reach,
    plants: IntArray,
    area: FloatArray,
    penalty: FloatArray,
    dense_only: bool,
) -> IntArray:
    """Each region's cluster, numbered from 1 by least member, or 0 in the residual.

    `penalty[k]` is what the criterion subtracts for k clusters.
    """
    counts = plants[paths.region].astype(float)
    areas = area[paths.region].astype(float)
    capacity = 3 * len(plants) + 64
    while True:
        owner = _search(paths, reach, counts, areas, penalty, dense_only, capacity)
        if len(owner):
            break
        capacity *= 4
    leaders = np.empty(len(plants), np.int64)
    leaders[paths.region] = np.where(owner < 0, -1, paths.region[owner])
    # The extra -1 keeps the label 0 for the residual, even if no region is in it.
    _, labels = np.unique(np.append(leaders, -1), return_inverse=True)
    return labels[:-1]


@kernel
def _search(
    paths: Paths,
    reach: Reach,
    plants: FloatArray,
    area: FloatArray,
    penalty: FloatArray,
    dense_only: bool,
    capacity: int,
) -> IntArray:
    """Each region's cluster, named by its least member, or -1.

    The array is empty if the moves outgrew `capacity`.
    """
    size = len(plants)
    hull = empty_hull(size)
    moves = empty_move_table(size, capacity)
    for region in range(size):
        share = hull.share[region]
        share[PLANTS] = plants[region]
        share[AREA] = area[region]
        share[SIZE] = 1
        share[FREE_PLANTS] = plants[region]
        share[FREE_AREA] = area[region]
        share[FREE_SIZE] = 1
        open_slot(moves, region, -1)
    for region in range(size):
        rebuild(paths, moves, hull, region, region)
    gain = np.empty(capacity)
    change = np.zeros((size, TALLIES))
    slot_of = np.full(size, -1)
    totals = hull.share.sum(axis=0)
    state = SearchState(totals, penalty, dense_only, gain, change, np.zeros(TALLIES), slot_of)
    while True:
        best = _best_move(paths, moves, hull, state)
        if best < 0:
            return hull.owner
        clear(hull)
        take_base(moves, hull, best)
        leader = _make_cluster(paths, hull, state)
        _carry_over(paths, moves, hull, state, leader)
        if not _add_growth(paths, reach, moves, hull, state, leader):
            return hull.owner[:0]
        for slot in range(moves.counts[0]):
            if moves.stale[slot]:
                rebuild(paths, moves, hull, slot, leader)


@tight_kernel
def _best_move(paths: Paths, moves: MoveTable, hull: Hull, state: SearchState) -> int:
    """The slot of the move that gains most, or -1 if none gains. Ties go to the first region."""
    best_gain = _score(moves, state)
    if not best_gain > TIE:
        return -1
    best = -1
    first: tuple[Any, Any] = (0, 0)
    for slot in range(moves.counts[0]):
        if state.gain[slot] >= best_gain - TIE * max(1.0, best_gain):
            anchor = moves.anchor[slot]
            grown = -1 if anchor < 0 else np.int64(paths.region[hull.owner[anchor]])
            order = np.int64(paths.region[moves.region[slot]]), grown
            if best < 0 or order < first:
                best = slot
                first = order
    return best


@tight_kernel
def _score(moves: MoveTable, state: SearchState) -> float:
    """Store in `state.gain` the gain of every move that could be the best. Return the largest."""
    plants = state.totals[FREE_PLANTS]
    area = state.totals[FREE_AREA]
    clusters = int(state.totals[MERGED])
    best = 0.0
    log_density = np.log(plants / area) if plants > 0 else 0.0
    for slot in range(moves.counts[0]):
        state.gain[slot] = -np.inf
        tally = moves.tally[slot]
        plants_left = plants - tally[FREE_PLANTS]
        area_left = area - tally[FREE_AREA]
        denser = tally[PLANTS] * area_left > plants_left * tally[AREA] * (1 + TIE)
        some_left = tally[FREE_SIZE] < state.totals[FREE_SIZE]
        if moves.region[slot] < 0 or (state.dense_only and not (denser and some_left)):
            continue
        clusters_after = clusters + 1 - int(tally[MERGED])
        added_penalty = state.penalty[clusters_after] - state.penalty[clusters]
        gain = moves.fit[slot] - tally[FREE_PLANTS] * log_density - added_penalty
        if plants_left > 0:
            # The residual's density changes by the factor 1 + x. As ln(1 + x) ≤ x, most moves
            # can be ruled out before the logarithm is taken.
            x = (tally[FREE_AREA] * plants - tally[FREE_PLANTS] * area) / (area_left * plants)
            if gain + plants_left * x < best - 2 * TIE * max(1.0, best):
                continue
            gain += plants_left * np.log1p(x)
        state.gain[slot] = gain
        best = max(best, gain)
    return best


@tight_kernel
def _make_cluster(paths: Paths, hull: Hull, state: SearchState) -> int:
    """Turn the hull into one cluster, and record how shares change. Return its least member."""
    size = 0
    leader = -1
    for word in range(hull.state[LOW], hull.state[HIGH]):
        rest = hull.bits[word]
        while rest:
            member = 64 * word + lowest_bit(rest)
            hull.flood[size] = member
            if leader < 0 or paths.region[member] < paths.region[leader]:
                leader = member
            size += 1
            rest &= rest - np.uint64(1)
    hull.following[leader] = -1
    for at in range(TALLIES):
        state.total_change[at] = 0.0
    for member in hull.flood[:size]:
        hull.owner[member] = leader
        if member != leader:
            hull.following[member] = hull.following[leader]
            hull.following[leader] = member
        for at in range(FREE_PLANTS, TALLIES):
            share = _share_in_cluster(hull, at, member == leader)
            _set_share(hull, state, member, at, share)
    return leader


@tight_kernel
def _share_in_cluster(hull: Hull, at: int, leads: bool) -> float:
    """What a cluster's member adds to the tally `at`. Only the leader adds the cluster's own."""
    if leads and at == MERGED_FIT:
        return cell_fit(hull.tally[PLANTS], hull.tally[AREA])
    return 1.0 if leads and at == MERGED else 0.0


@tight_kernel
def _set_share(hull: Hull, state: SearchState, region: int, at: int, value: float) -> None:
    change = value - hull.share[region, at]
    state.change[region, at] = change
    hull.share[region, at] = value
    state.total_change[at] += change
    state.totals[at] += change


@tight_kernel
def _carry_over(
    paths: Paths, moves: MoveTable, cluster: Hull, state: SearchState, leader: int
) -> None:
    """Keep the moves that outlive this one. Those of merged clusters pass to the new cluster."""
    for slot in range(moves.counts[0]):
        region = moves.region[slot]
        anchor = moves.anchor[slot]
        apart = (
            moves.words[slot, 0] >= cluster.state[HIGH]
            or moves.words[slot, 1] <= cluster.state[LOW]
        )
        if region < 0 or apart:
            continue
        inherited = anchor >= 0 and holds(cluster.bits, anchor)
        fulfilled = holds(cluster.bits, region) and (anchor < 0 or inherited)
        if fulfilled or (inherited and _merge_duplicate(paths, moves, cluster, state, region)):
            close_slot(moves, slot)
        else:
            recount(moves, slot, cluster, state.change, state.total_change)
            if inherited:
                state.slot_of[_target(cluster, region)] = slot


@tight_kernel
def _add_growth(
    paths: Paths, reach: Reach, moves: MoveTable, cluster: Hull, state: SearchState, leader: int
) -> bool:
    """Open the moves that have come within the new cluster's reach. False if slots ran out."""
    member = leader
    while member >= 0:
        was_free = state.change[member, FREE_SIZE] != 0
        if was_free:
            for region in reach.near[reach.start[member] : reach.start[member + 1]]:
                inside = cluster.owner[region] == leader
                if inside or _merge_duplicate(paths, moves, cluster, state, region):
                    continue
                slot = open_slot(moves, region, leader)
                if slot < 0:
                    return False
                state.slot_of[_target(cluster, region)] = slot
        member = cluster.following[member]
    for slot in range(moves.counts[0]):
        if moves.region[slot] >= 0:
            state.slot_of[_target(cluster, moves.region[slot])] = -1
    return True


@tight_kernel
def _merge_duplicate(
    paths: Paths, moves: MoveTable, hull: Hull, state: SearchState, region: int
) -> bool:
    """Whether a move to this region, or to its cluster, is already open.

    All regions of another cluster give the same move, so it is listed under the least of them.
    """
    existing = state.slot_of[_target(hull, region)]
    if existing >= 0 and paths.region[region] < paths.region[moves.region[existing]]:
        moves.region[existing] = region
    return existing >= 0


@tight_kernel
def _target(hull: Hull, region: int) -> int:
    """What a move to this region takes in: the region itself, or its cluster's leader."""
    return region if hull.owner[region] < 0 else hull.owner[region]
