"""Agglomerations, their spacing, and the coordination of two industries (Mori and Smith, 8)."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams


class Ground(NamedTuple):
    """The links of each region, and its economic area."""

    start: IntArray
    end: IntArray
    length: FloatArray
    area: FloatArray

    @classmethod
    def of(cls, graph: csr_array, area: FloatArray) -> "Ground":
        return cls(graph.indptr.astype(np.int64), graph.indices.astype(np.int64), graph.data, area)

    def graph(self) -> csr_array:
        links = self.length, self.end.astype(np.int32), self.start.astype(np.int32)
        return csr_array(links, shape=(len(self.area), len(self.area)))


def agglomerations(ground: Ground, labels: IntArray) -> IntArray:
    """Maximal contiguous sets of clusters, numbered from 1 by their first cluster."""
    inside = np.flatnonzero(labels)
    inside = inside[np.argsort(labels[inside], kind="stable")]
    parts = csgraph.connected_components(ground.graph()[inside][:, inside], directed=False)[1]
    numbers = np.zeros(len(labels), np.int64)
    numbers[inside] = parts + 1
    return numbers


def mean_spacing(ground: Ground, groups: IntArray) -> float:
    """The mean distance from an agglomeration to the nearest other one (eq. 107)."""
    if not groups.any():
        return np.nan
    options = {"indices": np.flatnonzero(groups), "min_only": True, "return_predecessors": True}
    distance, _, source = csgraph.dijkstra(ground.graph(), **options)
    nearest = np.where(source < 0, 0, groups[np.maximum(source, 0)])
    # The way to the nearest other agglomeration crosses a link between two catchments.
    origin = np.repeat(np.arange(len(groups)), np.diff(ground.start))
    crossing = nearest[origin] != nearest[ground.end]
    lengths = (distance[origin] + ground.length + distance[ground.end])[crossing]
    return _mean_of_least(nearest[origin][crossing], lengths)


def distances_to(ground: Ground, groups: IntArray) -> FloatArray:
    return csgraph.dijkstra(ground.graph(), indices=np.flatnonzero(groups), min_only=True)


def mean_distance(groups: IntArray, to_other: FloatArray) -> float:
    """The mean distance from an agglomeration to the other industry's nearest (eq. 109)."""
    return _mean_of_least(groups[groups > 0], to_other[groups > 0])


def null_spacings(
    ground: Ground, groups: IntArray, within: Mask, tries: int, streams: Streams, draws: range
) -> FloatArray:
    schemes = (random_scheme(ground, groups, within, streams.draw(d), tries) for d in draws)
    return np.array([mean_spacing(ground, scheme) for scheme in schemes])


def null_distances(
    ground: Ground, groups: IntArray, to_other: FloatArray, streams: Streams, draws: range
) -> FloatArray:
    everywhere = np.ones(len(groups), bool)
    schemes = (random_scheme(ground, groups, everywhere, streams.draw(d)) for d in draws)
    return np.array([mean_distance(scheme, to_other) for scheme in schemes])


def random_scheme(
    ground: Ground, groups: IntArray, within: Mask, random: np.random.Generator, tries: int = 1
) -> IntArray:
    """Agglomerations of the same economic areas, grown largest first from random regions.

    Like observed ones, they never touch. If they could, chance would seem to space them closely.
    It would too if they grew around one another, so each has `tries` starts to find room.
    """
    sizes = np.sort(np.bincount(groups, ground.area)[1:].astype(float))[::-1]
    return _grow_all(ground, sizes[sizes > 0], within, random.random((len(sizes), tries)))


def _mean_of_least(groups: IntArray, values: FloatArray) -> float:
    """The mean over groups of each one's least value. Groups that reach nothing are left out."""
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, values)
    return float(least[np.isfinite(least)].mean()) if np.isfinite(least).any() else np.nan


class _Ruler(NamedTuple):
    """Distances from one region, found only as far out as they are asked for."""

    distance: FloatArray
    settled: Mask


@kernel
def _grow_all(ground: Ground, sizes: FloatArray, within: Mask, chances: FloatArray) -> IntArray:
    groups = np.zeros(len(within), np.int64)
    free = within.copy()
    for number in range(len(sizes)):
        choices = np.flatnonzero(free)
        if len(choices):
            starts = choices[(chances[number] * len(choices)).astype(np.int64)]
            for member in _placed(ground, starts, sizes[number], within, free):
                groups[member] = number + 1
                free[member] = False
                free[ground.end[ground.start[member] : ground.start[member + 1]]] = False
    return groups


@kernel
def _placed(ground: Ground, starts: IntArray, size: float, within: Mask, free: Mask) -> IntArray:
    """Grown from the first start that has room, or else from the last, around the others."""
    for start in starts[:-1]:
        members = _grown(ground, start, size, within)
        if free[members].all():
            return members
    return _grown(ground, starts[-1], size, free)


@kernel
def _grown(ground: Ground, start: int, size: float, room: Mask) -> IntArray:
    """Take the adjacent free region nearest the start, while that brings the area closer."""
    free = room.copy()
    ruler = _Ruler(np.full(len(free), np.inf), np.zeros(len(free), np.bool_))
    unsettled = [(0.0, start)]
    adjacent = [(0.0, start)]
    area = 0.0
    while adjacent:
        region = heapq.heappop(adjacent)[1]
        if free[region]:
            if area and area + ground.area[region] / 2 >= size:
                break
            free[region] = False
            area = area + ground.area[region]
            for neighbour in ground.end[ground.start[region] : ground.start[region + 1]]:
                if free[neighbour]:
                    distance = _measure(ground, ruler, unsettled, neighbour)
                    heapq.heappush(adjacent, (distance, neighbour))
    return np.flatnonzero(room & ~free)


@kernel
def _measure(ground: Ground, ruler: _Ruler, unsettled: list[tuple[float, int]], to: int) -> float:
    while not ruler.settled[to]:
        distance, region = heapq.heappop(unsettled)
        if not ruler.settled[region]:
            ruler.settled[region] = True
            ruler.distance[region] = distance
            for link in range(ground.start[region], ground.start[region + 1]):
                end = ground.end[link]
                further = distance + ground.length[link]
                if further < ruler.distance[end]:
                    ruler.distance[end] = further
                    heapq.heappush(unsettled, (further, end))
    return ruler.distance[to]
