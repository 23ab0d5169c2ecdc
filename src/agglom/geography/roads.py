"""Distances along roads between the centres of linked regions."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array, csgraph

from agglom.core.arrays import FloatArray, IntArray
from agglom.geography.distances import Sites
from agglom.geography.systems import transformed

LOOSE_END_KM = 0.05
"""A road that stops this close to another is taken to join it."""
MINOR_PART = 0.05
"""Centres do not snap to a piece of the network shorter than this share of the longest."""


@dataclass(frozen=True)
class Roads:
    """Straight segments between nodes."""

    nodes: FloatArray
    ends: IntArray
    system: str
    flat_system: str
    """A projection in km, in which to look for the nearest segment."""

    @classmethod
    def of(cls, lines: np.ndarray, system: str, flat_system: str) -> "Roads":
        """The network of these lines, joined wherever they cross or nearly meet."""
        noded = shapely.get_parts(shapely.union_all(lines))
        points, line = shapely.get_coordinates(noded, return_index=True)
        nodes, number = np.unique(points, axis=0, return_inverse=True)
        same_line = line[:-1] == line[1:]
        ends = np.column_stack([number[:-1], number[1:]])[same_line]
        has_length = ends[:, 0] != ends[:, 1]
        return cls(nodes, ends[has_length], system, flat_system)._with_ends_joined()

    def graph(self) -> coo_array:
        sites = Sites.of(self.nodes, self.system)
        first, second = np.unique(np.sort(self.ends, axis=1), axis=0).T.astype(np.int32)
        lengths = np.maximum(sites[first].to(sites[second]), 1e-12)  # A zero would be no edge.
        return coo_array((lengths, (first, second)), shape=(len(sites), len(sites))).tocsr()

    def major_parts(self) -> "Roads":
        graph = self.graph()
        _, part = csgraph.connected_components(graph, directed=False)
        lengths = np.bincount(part, graph.sum(axis=1))
        major = lengths[part[self.ends[:, 0]]] >= MINOR_PART * lengths.max()
        return Roads(self.nodes, self.ends[major], self.system, self.flat_system)

    def with_access(self, points: FloatArray) -> tuple["Roads", IntArray]:
        """The network with a node at the nearest spot to each point, and those nodes."""
        flat = shapely.points(transformed(points, self.system, self.flat_system))
        tree = self._tree()
        return self._split(tree, tree.nearest(flat), flat)

    def _tree(self) -> shapely.STRtree:
        flat = transformed(self.nodes, self.system, self.flat_system)
        return shapely.STRtree(shapely.linestrings(flat[self.ends]))

    def _with_ends_joined(self) -> "Roads":
        loose = np.flatnonzero(np.bincount(self.ends.ravel()) == 1)
        flat = shapely.points(transformed(self.nodes[loose], self.system, self.flat_system))
        tree = self._tree()
        at, segment = tree.query(flat, "dwithin", LOOSE_END_KM)
        other = (self.ends[segment] != loose[at, None]).all(axis=1)
        roads, joints = self._split(tree, segment[other], flat[at[other]])
        ends = np.vstack([roads.ends, np.column_stack([loose[at[other]], joints])])
        return Roads(roads.nodes, ends, self.system, self.flat_system)

    def _split(
        self, tree: shapely.STRtree, segment: IntArray, flat: np.ndarray
    ) -> tuple["Roads", IntArray]:
        """Add a node to each segment, nearest its point in `flat`. Also returns the new nodes."""
        along = shapely.line_locate_point(tree.geometries[segment], flat, normalized=True)
        along = np.nan_to_num(along)
        start, stop = self.ends[segment].T
        spots = self.nodes[start] + along[:, None] * (self.nodes[stop] - self.nodes[start])
        new = len(self.nodes) + np.arange(len(segment))
        order = np.lexsort([along, segment])
        same_segment = np.diff(segment[order]) == 0
        in_a_row = np.column_stack([new[order][:-1], new[order][1:]])[same_segment]
        added = [np.column_stack([start, new]), np.column_stack([new, stop]), in_a_row]
        nodes = np.vstack([self.nodes, spots])
        ends = np.vstack([self.ends, *added])
        return Roads(nodes, ends, self.system, self.flat_system), new


@dataclass(frozen=True)
class Routes:
    lengths: FloatArray
    """For each link, with both legs from centre to road. Infinite where there is no route."""
    legs: FloatArray
    """For each centre, the distance to its road."""


def route(roads: Roads, centres: FloatArray, first: IntArray, second: IntArray) -> Routes:
    roads, access = roads.major_parts().with_access(centres)
    graph = roads.graph()
    sites = Sites.of(centres, roads.system)
    graph = (graph + graph.T).tocsr()
    on_road = Sites.of(roads.nodes[access], roads.system)
    legs = sites.to(on_road)
    apart = on_road[first].to(on_road[second])
    _, part_of_node = csgraph.connected_components(graph, directed=False)
    part = part_of_node[access]
    lengths = np.full(len(first), np.inf)
    batch = max(1, min(64, 10_000_000 // graph.shape[0]))
    # Nearly all routes are short, so search near each centre before searching everywhere.
    for detour in (3.0, 12.0, np.inf):
        open_links = np.flatnonzero(np.isinf(lengths) & (part[first] == part[second]))
        sources = np.unique(first[open_links])
        for start in range(0, len(sources), batch):
            some = sources[start : start + batch]
            links = open_links[np.isin(first[open_links], some)]
            limit = detour * (apart[links].max() + 1e-6)
            found = csgraph.dijkstra(graph, indices=access[some], limit=limit)
            lengths[links] = found[np.searchsorted(some, first[links]), access[second[links]]]
    return Routes(lengths + legs[first] + legs[second], legs)
