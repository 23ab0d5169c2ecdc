"""The mass that lies within each of several distances of each point, by a k-d tree."""

from typing import NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.core.compiled import inline_kernel, kernel, sum_kernel
from agglom.geography.distances import EARTH_RADIUS, Sites

_LEAF_POINTS = 64
_INCLUSIVE = 1 + 1e-9
"""A neighbour at exactly the distance counts, however its coordinates were rounded."""


class Tree(NamedTuple):
    """Node 1 is the root, and node k has the children 2k and 2k + 1. All leaves are equally deep.

    The points are in the order of the leaves. Node k has those from `start[k]` to `end[k]`.
    """

    x: FloatArray
    y: FloatArray
    z: FloatArray
    mass: FloatArray
    start: IntArray
    end: IntArray
    lowest: FloatArray
    highest: FloatArray
    """The corners of each node's box."""
    total: FloatArray


def mass_within(
    sites: Sites, mass: Numbers, centres: FloatArray, distances: tuple[float, ...]
) -> FloatArray:
    """A row for each of the `centres`, and a column for each of the ascending `distances`."""
    chords = np.array(distances)
    if sites.spherical:
        chords = 2 * EARTH_RADIUS * np.sin(np.minimum(chords / (2 * EARTH_RADIUS), np.pi / 2))
    tree = _tree_of(sites.xyz, mass)
    return _search(tree, np.ascontiguousarray(centres), (chords * _INCLUSIVE) ** 2)


def tree_order(xyz: FloatArray) -> IntArray:
    """An order in which each half, and each half of a half, lies close together."""
    from scipy.spatial import KDTree

    return KDTree(xyz, leafsize=_LEAF_POINTS // 2).indices


def _tree_of(xyz: FloatArray, mass: Numbers) -> Tree:
    order = tree_order(xyz)
    xyz = xyz[order]
    masses = mass[order].astype(float)
    edges = [np.array([0, len(xyz)])]  # Of the nodes at each depth.
    while np.diff(edges[-1]).max() > _LEAF_POINTS:
        middles = (edges[-1][:-1] + edges[-1][1:]) // 2
        edges.append(np.sort(np.append(edges[-1], middles)))
    depths = [edges[0], *edges]  # The first stands for node 0, which is not used.

    def of_each_node(operation: np.ufunc, values: FloatArray) -> FloatArray:
        return np.concatenate([operation.reduceat(values, depth[:-1]) for depth in depths])

    x, y, z = np.ascontiguousarray(xyz.T)
    return Tree(
        x,
        y,
        z,
        masses,
        start=np.concatenate([depth[:-1] for depth in depths]),
        end=np.concatenate([depth[1:] for depth in depths]),
        lowest=of_each_node(np.minimum, xyz),
        highest=of_each_node(np.maximum, xyz),
        total=of_each_node(np.add, masses),
    )


@kernel
def _search(tree: Tree, centres: FloatArray, squares: FloatArray) -> FloatArray:
    """The mass within each squared distance of each centre.

    An entry of the stack is a node, and the circles `first` to `last` that cut its parent's box.
    """
    found = np.zeros((len(centres), len(squares)))
    stack = np.empty((128, 3), np.int64)
    first_leaf = len(tree.total) // 2
    for at in range(len(centres)):
        stack[0, 0] = 1
        stack[0, 1] = 0
        stack[0, 2] = len(squares)
        depth = 1
        while depth:
            depth -= 1
            node = stack[depth, 0]
            first = stack[depth, 1]
            last = stack[depth, 2]
            nearest, furthest = _squared_distances_to_box(tree, node, centres, at)
            while first < last and squares[first] < nearest:
                first += 1
            while first < last and squares[last - 1] >= furthest:
                last -= 1
                found[at, last] += tree.total[node]
            if node >= first_leaf:
                for circle in range(first, last):
                    found[at, circle] += _mass_in_leaf(tree, node, centres, at, squares[circle])
            elif first < last:
                for child in (2 * node, 2 * node + 1):
                    stack[depth, 0] = child
                    stack[depth, 1] = first
                    stack[depth, 2] = last
                    depth += 1
    return found


@inline_kernel
def _squared_distances_to_box(
    tree: Tree, node: int, centres: FloatArray, at: int
) -> tuple[float, float]:
    """The squared distances from centre `at` to the nearest and the furthest point of a box."""
    nearest = 0.0
    furthest = 0.0
    for axis in range(3):
        below = tree.lowest[node, axis] - centres[at, axis]
        above = centres[at, axis] - tree.highest[node, axis]
        nearest += max(below, above, 0.0) ** 2
        furthest += min(below, above) ** 2
    return nearest, furthest


@sum_kernel
def _mass_in_leaf(tree: Tree, node: int, centres: FloatArray, at: int, square: float) -> float:
    x = centres[at, 0]
    y = centres[at, 1]
    z = centres[at, 2]
    total = 0.0
    # An unsigned index needs no check for negatives, so the loop fills vector registers.
    for j in range(np.uint64(tree.start[node]), np.uint64(tree.end[node])):
        gap = (tree.x[j] - x) ** 2 + (tree.y[j] - y) ** 2 + (tree.z[j] - z) ** 2
        total += tree.mass[j] * (1.0 if gap <= square else 0.0)
    return total
