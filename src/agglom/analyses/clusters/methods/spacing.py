"""Agglomerations, their spacing, and the coordination of two industries (Mori and Smith, 8)."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams


class RegionGraph(NamedTuple):
    """The links of each region, and its economic area."""

    start: IntArray
    end: IntArray
    length: FloatArray
    area: FloatArray

    @classmethod
    def of(cls, graph: csr_array, area: FloatArray) -> "RegionGraph":
        return cls(graph.indptr.astype(np.int64), graph.indices.astype(np.int64), graph.data, area)

    def graph(self) -> csr_array:
        links = self.length, self.end.astype(np.int32), self.start.astype(np.int32)
        return csr_array(links, shape=(len(self.area), len(self.area)))


def agglomerations(ground: RegionGraph, labels: IntArray) -> IntArray:
    """Maximal contiguous sets of clusters, numbered from 1 by their first cluster."""
    inside = np.flatnonzero(labels)
    inside = inside[np.argsort(labels[inside], kind="stable")]
    _, parts = csgraph.connected_components(ground.graph()[inside][:, inside], directed=False)
    numbers = np.zeros(len(labels), np.int64)
    numbers[inside] = parts + 1
    return numbers


def mean_spacing(ground: RegionGraph, groups: IntArray) -> float:
    """The mean distance from an agglomeration to the nearest other one (eq. 107)."""
    if not groups.any():
        return np.nan
    distance, _, source = csgraph.dijkstra(
        ground.graph(), indices=np.flatnonzero(groups), min_only=True, return_predecessors=True
    )
    nearest = np.where(source < 0, 0, groups[np.maximum(source, 0)])
    # The way to the nearest other agglomeration crosses a link between two catchments.
    origin = np.repeat(np.arange(len(groups)), np.diff(ground.start))
    crossing = nearest[origin] != nearest[ground.end]
    lengths = (distance[origin] + ground.length + distance[ground.end])[crossing]
    return _mean_of_least(nearest[origin][crossing], lengths)


def distances_to(ground: RegionGraph, groups: IntArray) -> FloatArray:
    return csgraph.dijkstra(ground.graph(), indices=np.flatnonzero(groups), min_only=True)


def mean_distance(groups: IntArray, to_other: FloatArray) -> float:
    """The mean distance from an agglomeration to the other industry's nearest (eq. 109)."""
    return _mean_of_least(groups[groups > 0], to_other[groups > 0])


def null_spacings(
    ground: RegionGraph, groups: IntArray, within: Mask, tries: int, streams: Streams, draws: range
) -> FloatArray:
    spacings = []
    for draw in draws:
        scheme = random_scheme(ground, groups, within, streams.draw(draw), tries)
        spacings.append(mean_spacing(ground, scheme))
    return np.array(spacings)


def null_distances(
    ground: RegionGraph, groups: IntArray, to_other: FloatArray, streams: Streams, draws: range
) -> FloatArray:
    everywhere = np.ones(len(groups), bool)
    distances = []
    for draw in draws:
        scheme = random_scheme(ground, groups, everywhere, streams.draw(draw))
        distances.append(mean_distance(scheme, to_other))
    return np.array(distances)


def random_scheme(
    ground: RegionGraph, groups: IntArray, within: Mask, random: np.random.Generator, tries: int = 1
) -> IntArray:
    """Agglomerations of the same economic areas, grown largest first from random regions.

    Like observed ones, they never touch. If they could, chance would seem to space them closely.
    It would too if they grew around one another, so each has `tries` starts to find room.
    """
    areas = np.bincount(groups, ground.area)[1:].astype(float)
    sizes = np.sort(areas)[::-1]
    chances = random.random((len(sizes), tries))
    return _grow_all(ground, sizes[sizes > 0], within, chances)


def _mean_of_least(groups: IntArray, values: FloatArray) -> float:
    """The mean over groups of each one's least value. Groups that reach nothing are left out."""
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, values)
    finite = least[np.isfinite(least)]
    return float(finite.mean()) if len(finite) else np.nan


class _Dijkstra(NamedTuple):
    """The state of Dijkstra's search from one region, which runs only as far as it is asked to."""

    distance: FloatArray
    settled: Mask


@kernel
def _grow_all(
    ground: RegionGraph, sizes: FloatArray, within: Mask, chances: FloatArray
) -> IntArray:
    """Each region's random agglomeration, numbered from 1, or 0. `chances` pick the starts."""
    groups = np.zeros(len(within), np.int64)
    free = within.copy()
    for number in range(len(sizes)):
        choices = np.flatnonzero(free)
        if len(choices):
            starts = choices[(chances[number] * len(choices)).astype(np.int64)]
            for member in _placed(ground, starts, sizes[number], within, free):
                groups[member] = number + 1
                free[member] = False
                neighbours = ground.end[ground.start[member] : ground.start[member + 1]]
                free[neighbours] = False
    return groups


@kernel
def _placed(
    ground: RegionGraph, starts: IntArray, size: float, within: Mask, free: Mask
) -> IntArray:
    """The regions of one agglomeration, grown from the first start that has room.

    If none has, it grows from the last start, around the other agglomerations.
    """
    for start in starts[:-1]:
        members = _grown(ground, start, size, within)
        if free[members].all():
            return members
    return _grown(ground, starts[-1], size, free)


@kernel
def _grown(ground: RegionGraph, start: int, size: float, room: Mask) -> IntArray:
    """Take the adjacent free region nearest the start, while that brings the area closer."""
    free = room.copy()
    search = _Dijkstra(np.full(len(free), np.inf), np.zeros(len(free), np.bool_))
    unsettled = [(0.0, start)]
    adjacent = [(0.0, start)]
    area = 0.0
    while adjacent:
        region = heapq.heappop(adjacent)[1]
        if free[region]:
            if area and area + ground.area[region] / 2 >= size:
                break
            free[region] = False
            area += ground.area[region]
            for neighbour in ground.end[ground.start[region] : ground.start[region + 1]]:
                if free[neighbour]:
                    distance = _distance_to(ground, search, unsettled, neighbour)
                    heapq.heappush(adjacent, (distance, neighbour))
    return np.flatnonzero(room & ~free)


@kernel
def _distance_to(
    ground: RegionGraph, search: _Dijkstra, unsettled: list[tuple[float, int]], to: int
) -> float:
    """Continue the search until the distance to a region is known, and return it."""
    while not search.settled[to]:
        distance, region = heapq.heappop(unsettled)
        if not search.settled[region]:
            search.settled[region] = True
            search.distance[region] = distance
            for link in range(ground.start[region], ground.start[region + 1]):
                end = ground.end[link]
                further = distance + ground.length[link]
                if further < search.distance[end]:
                    search.distance[end] = further
                    heapq.heappush(unsettled, (further, end))
    return search.distance[to]
