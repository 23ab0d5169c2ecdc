"""Convex, solid hulls, as bit sets that only grow (Mori and Smith, sections 4 and 5.2)."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from agglom.analyses.clusters.methods.paths import Paths
from agglom.core.arrays import Bits, FloatArray, IntArray, Mask
from agglom.core.compiled import inline_kernel, kernel, tight_kernel

TALLIES = 8
LOW, HIGH, ADDED, CLOSED, SOLID, STAMP = range(6)


class Hull(NamedTuple):
    """A set under construction: a convex solid base, and the regions added to it since."""

    bits: Bits
    state: IntArray
    """Counters, indexed by the constants above. The words from LOW to HIGH hold all members.
    ADDED is the length of `added`. CLOSED of those are closed under shortest paths, and SOLID are
    known to border no hole. STAMP is the current value of `marks`."""
    added: IntArray
    tally: FloatArray
    """The sum of `share` over the members."""
    share: FloatArray
    owner: IntArray
    """Each region's cluster, named by its first member, or -1."""
    following: IntArray
    """The next member of the same cluster, or -1."""
    marks: IntArray
    flood: IntArray


@kernel
def empty_hull(size: int) -> Hull:
    return Hull(
        bits=np.zeros((size + 63) // 64, np.uint64),
        state=np.zeros(6, np.int64),
        added=np.empty(size, np.int32),
        tally=np.zeros(TALLIES),
        share=np.zeros((size, TALLIES)),
        owner=np.full(size, -1, np.int32),
        following=np.full(size, -1, np.int32),
        marks=np.zeros(size, np.int64),
        flood=np.empty(size, np.int32),
    )


def convex_solid(paths: Paths, members: Mask) -> Mask:
    """The smallest convex, solid superset, component by component."""
    hull = empty_hull(len(members))
    inside = np.zeros(len(members), bool)
    close_hull(paths, hull, np.flatnonzero(members[paths.region]))
    added = hull.added[: hull.state[ADDED]]
    inside[paths.region[added]] = True
    return inside


def _lowest_bit(context: Any, word: Any) -> Any:
    """The position of a word's lowest set bit, as one machine instruction."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

    return types.int64(types.uint64), generate


lowest_bit: Any = intrinsic(_lowest_bit)


@inline_kernel
def holds(bits: Bits, region: int) -> bool:
    return (bits[region >> 6] >> np.uint64(region & 63)) & np.uint64(1) != 0


@tight_kernel
def clear(hull: Hull) -> None:
    for word in range(hull.state[LOW], hull.state[HIGH]):
        hull.bits[word] = 0
    for at in range(TALLIES):
        hull.tally[at] = 0.0
    hull.state[LOW] = len(hull.bits)
    hull.state[HIGH] = 0
    hull.state[ADDED] = 0
    hull.state[CLOSED] = 0
    hull.state[SOLID] = 0


@tight_kernel
def include(hull: Hull, region: int) -> None:
    """Add a region, with the whole cluster that it lies in."""
    member = region if hull.owner[region] < 0 else hull.owner[region]
    while member >= 0:
        if not holds(hull.bits, member):
            _add(hull, member)
        member = hull.following[member]


@tight_kernel
def rebase(hull: Hull, base: Bits, low: int, high: int, tally: FloatArray) -> None:
    """Unite with a convex solid set. Only the members that it lacks remain to be worked on."""
    state = hull.state
    state[ADDED] = 0
    state[CLOSED] = 0
    state[SOLID] = 0
    for at in range(TALLIES):
        hull.tally[at] = tally[at]
    for word in range(state[LOW], state[HIGH]):
        others = hull.bits[word] & ~base[word]
        while others:
            _add(hull, 64 * word + lowest_bit(others))
            others &= others - np.uint64(1)
    for word in range(low, high):
        hull.bits[word] |= base[word]
    state[LOW] = min(state[LOW], low)
    state[HIGH] = max(state[HIGH], high)


@tight_kernel
def close_paths(paths: Paths, hull: Hull, region: int) -> None:
    """Add each neighbour that lies on a shortest path from this member to another.

    Once per added region is enough. If a shortest path left the final set between two members,
    then the one of them that was looked at last would have taken in the path's next region.
    """
    for link in range(paths.link_start[region], paths.link_start[region + 1]):
        if not holds(hull.bits, paths.link_end[link]) and _intersects(hull, paths.beyond, link):
            include(hull, paths.link_end[link])


@tight_kernel
def fill_holes(paths: Paths, hull: Hull) -> None:
    """Add what is cut off from the boundary. A new hole always borders an added region."""
    state = hull.state
    state[STAMP] += 2
    begin = state[SOLID]
    state[SOLID] = state[ADDED]
    for at in range(begin, state[ADDED]):
        region = hull.added[at]
        for link in range(paths.link_start[region], paths.link_start[region + 1]):
            outer = paths.link_end[link]
            if not holds(hull.bits, outer) and hull.marks[outer] != state[STAMP]:
                _flood(paths, hull, outer)


@tight_kernel
def _flood(paths: Paths, hull: Hull, start: int) -> None:
    """Flood-fill the regions outside the hull from `start`. Add them if they form a hole."""
    safe = hull.state[STAMP]
    reached = hull.state[STAMP] + 1
    hull.flood[0] = start
    hull.marks[start] = reached
    head = 0
    size = 1
    escapes = False
    while head < size and not escapes:
        region = hull.flood[head]
        head += 1
        if not _intersects(hull, paths.escape, region):
            escapes = True
            break
        for link in range(paths.link_start[region], paths.link_start[region + 1]):
            outer = paths.link_end[link]
            if hull.marks[outer] == safe:
                escapes = True
            elif hull.marks[outer] != reached and not holds(hull.bits, outer):
                hull.flood[size] = outer
                hull.marks[outer] = reached
                size += 1
    for at in range(size):
        if escapes:
            hull.marks[hull.flood[at]] = safe
        elif not holds(hull.bits, hull.flood[at]):
            include(hull, hull.flood[at])


@inline_kernel
def _add(hull: Hull, region: int) -> None:
    state = hull.state
    word = region >> 6
    hull.bits[word] |= np.uint64(1) << np.uint64(region & 63)
    state[LOW] = min(state[LOW], word)
    state[HIGH] = max(state[HIGH], word + 1)
    hull.added[state[ADDED]] = region
    state[ADDED] += 1
    for at in range(TALLIES):
        hull.tally[at] += hull.share[region, at]


@inline_kernel
def _intersects(hull: Hull, sets: Bits, row: int) -> bool:
    """Whether the hull has a region in common with one row of the bit sets."""
    common = np.uint64(0)
    for word in range(np.uint64(hull.state[LOW]), np.uint64(hull.state[HIGH])):
        common |= hull.bits[word] & sets[row, word]
    return common != 0


@tight_kernel
def close_hull(paths: Paths, hull: Hull, members: IntArray) -> None:
    """Make `hull` the smallest convex, solid set that holds the members."""
    state = hull.state
    clear(hull)
    for at in range(len(members)):
        include(hull, members[at])
    while state[CLOSED] < state[ADDED]:
        region = hull.added[state[CLOSED]]
        state[CLOSED] += 1
        close_paths(paths, hull, region)
        if state[CLOSED] == state[ADDED]:
            fill_holes(paths, hull)
