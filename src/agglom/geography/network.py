"""Regions and the links between them."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.geography.distances import Sites

SHORTEST_LINK = 0.001
"""In km. Links of no length would make shortest paths circular."""


@dataclass(frozen=True)
class Network:
    """Regions are positions. Each link is listed once."""

    first: IntArray
    second: IntArray
    length: FloatArray
    boundary: Mask

    def __len__(self) -> int:
        return len(self.boundary)

    def matrix(self) -> csr_array:
        return symmetric(len(self), self.first, self.second, self.length)

    def part(self, positions: IntArray) -> "Network":
        """The network of these regions alone. One with a neighbour outside is on its boundary."""
        renumbered = np.full(len(self), -1)
        renumbered[positions] = np.arange(len(positions))
        first = renumbered[self.first]
        second = renumbered[self.second]
        inside = (first >= 0) & (second >= 0)
        boundary = self.boundary.copy()
        boundary[self.first[~inside]] = True
        boundary[self.second[~inside]] = True
        return Network(first[inside], second[inside], self.length[inside], boundary[positions])

    def components(self) -> IntArray:
        """The number of each region's connected component, the largest being 0."""
        import networkx

        graph = networkx.Graph(zip(self.first.tolist(), self.second.tolist(), strict=True))
        graph.add_nodes_from(range(len(self)))
        parts = sorted(networkx.connected_components(graph), key=lambda p: (-len(p), min(p)))
        numbers = np.empty(len(self), np.int64)
        for number, part in enumerate(parts):
            numbers[list(part)] = number
        return numbers


def symmetric(size: int, first: IntArray, second: IntArray, values: FloatArray) -> csr_array:
    """A sparse matrix with each value at both (first, second) and (second, first)."""
    rows = np.concatenate([first, second]).astype(np.int32)
    columns = np.concatenate([second, first]).astype(np.int32)
    return coo_array((np.tile(values, 2), (rows, columns)), shape=(size, size)).tocsr()


def row_standardised(neighbours: csr_array) -> csr_array:
    """Equal weights that sum to one in each row. A region with no neighbour keeps a zero row."""
    counts = np.diff(neighbours.indptr)
    weights = np.repeat(1 / np.maximum(counts, 1), counts)
    return csr_array((weights, neighbours.indices, neighbours.indptr), shape=neighbours.shape)


def nearest_neighbours(sites: Sites, k: int) -> tuple[IntArray, IntArray]:
    """Each region, repeated, and its k nearest others. Among ties, the first regions win."""
    found = []
    for start in range(0, len(sites), 500):
        distances = sites[start : start + 500].matrix(sites).round(9)
        rows = np.arange(len(distances))
        distances[rows, start + rows] = np.inf  # A region is not its own neighbour.
        found.append(np.argsort(distances, axis=1, kind="stable")[:, :k])
    return np.repeat(np.arange(len(sites)), k), np.concatenate(found).ravel()


def queen_grid(side: int) -> Network:
    """A square of unit cells, numbered row by row, each linked to all that it touches."""
    cells = np.arange(side**2).reshape(side, side)
    straight = [(cells[:, :-1], cells[:, 1:]), (cells[:-1], cells[1:])]
    diagonal = [(cells[:-1, :-1], cells[1:, 1:]), (cells[:-1, 1:], cells[1:, :-1])]
    first, second = np.hstack([np.reshape(pair, (2, -1)) for pair in straight + diagonal])
    length = np.hypot(first // side - second // side, first % side - second % side)
    boundary = ~np.isin(cells.ravel(), cells[1:-1, 1:-1])
    return Network(first, second, length, boundary)
