"""The tables of shortest paths that every search on one map shares."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from agglom.core.arrays import Bits, FloatArray, IntArray, Mask
from agglom.core.compiled import kernel
from agglom.geography.network import Network

TIE = 1e-9
"""Lengths and gains that differ by this relative amount are equal."""


class Paths(NamedTuple):
    """Regions are renumbered so that near ones share words of a bit set."""

    region: IntArray
    """The original position of each renumbered region, which also breaks ties."""
    link_start: IntArray
    link_end: IntArray
    link_length: FloatArray
    """The links that leave region v are numbered from link_start[v] to link_start[v + 1]."""
    beyond: Bits
    """For each link, the regions to which some shortest path begins with it."""
    escape: Bits
    """For each region, the regions on one path from it to the boundary."""


class Reach(NamedTuple):
    """For each renumbered region, the others within the search radius."""

    start: IntArray
    near: IntArray


def path_tables(network: Network) -> Paths:
    matrix = network.matrix()
    order = csgraph.reverse_cuthill_mckee(matrix, symmetric_mode=True)
    graph = matrix[order][:, order]
    graph.sort_indices()
    size = len(order)
    words = (size + 63) // 64
    beyond = np.zeros((graph.nnz, words), np.uint64)
    for word in range(words):
        targets = np.arange(64 * word, min(64 * word + 64, size))
        to_targets = csgraph.dijkstra(graph, indices=targets)
        columns = np.ascontiguousarray(to_targets.T)
        beyond[:, word] = _links_towards(graph.indptr, graph.indices, graph.data, columns)
    # A component that has no boundary has no holes either.
    parts = network.components()
    boundary = network.boundary | ~np.isin(parts, parts[network.boundary])
    escape = _escape_paths(_steps_to(graph, boundary[order]), words)
    starts = graph.indptr.astype(np.int32)
    ends = graph.indices.astype(np.int32)
    return Paths(order.astype(np.int32), starts, ends, graph.data, beyond, escape)


def graph_of(paths: Paths) -> csr_array:
    size = len(paths.region)
    return csr_array((paths.link_length, paths.link_end, paths.link_start), shape=(size, size))


def default_radius(network: Network) -> float:
    return float(np.quantile(network.length, 0.9)) if len(network.length) else 0.0


def reach_within(paths: Paths, radius: float) -> Reach:
    graph = graph_of(paths)
    counts = []
    near = []
    for start in range(0, graph.shape[0], 256):
        sources = np.arange(start, min(start + 256, graph.shape[0]))
        within = np.isfinite(csgraph.dijkstra(graph, indices=sources, limit=radius * (1 + TIE)))
        counts.append(within.sum(axis=1))
        near.append(np.nonzero(within)[1].astype(np.int32))
    return Reach(np.cumsum(np.concatenate([[0], *counts])), np.concatenate(near))


def _steps_to(graph: csr_array, boundary: Mask) -> IntArray:
    """Each region's next one on the way to the boundary. Negative on the boundary."""
    sources = np.flatnonzero(boundary)
    _, predecessors, _ = csgraph.dijkstra(
        graph, indices=sources, unweighted=True, min_only=True, return_predecessors=True
    )
    return predecessors


@kernel
def _links_towards(
    start: IntArray, end: IntArray, length: FloatArray, distance: FloatArray
) -> Bits:
    """For each link, a bit for each of 64 targets: set if a shortest path to it begins there."""
    words = np.zeros(len(end), np.uint64)
    for region in range(len(start) - 1):
        for link in range(start[region], start[region + 1]):
            for target in range(distance.shape[1]):
                limit = distance[region, target] * (1 + TIE)
                via_link = length[link] + distance[end[link], target]
                if via_link <= limit and limit < np.inf:
                    words[link] |= np.uint64(1) << np.uint64(target)
    return words


@kernel
def _escape_paths(step: IntArray, words: int) -> Bits:
    escape = np.zeros((len(step), words), np.uint64)
    for region in range(len(step)):
        on_path = region
        while on_path >= 0:
            escape[region, on_path >> 6] |= np.uint64(1) << np.uint64(on_path & 63)
            on_path = step[on_path]
    return escape
