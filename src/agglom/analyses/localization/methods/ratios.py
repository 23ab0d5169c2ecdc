"""The functions M and m (Marcon and Puech 2010; Lang, Marcon and Puech 2020)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agglom.analyses.localization.methods.plants import Moves, Pool, Unit
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel, sum_kernel
from agglom.curves.densities import GRID_POINTS, K_REACH
from agglom.curves.pairs import EDGE, Pairs, measure

FAR_TAIL = 1e-6
"""A plant has no neighbours if, under m's kernel, they weigh less than this share of the mean."""
_NODES_PER_BANDWIDTH = 16
_CELLS_AT_ONCE = 1 << 18
_POINTS_AT_ONCE = 64
_TILE = 1024


@dataclass(frozen=True)
class Window:
    """How neighbours count at each distance: all within it for M, or by m's Gaussian weights."""

    max_distance: float
    bandwidth: float = 0.0


def observed_ratio(pool: Pool, unit: Unit, window: Window) -> FloatArray:
    slots = np.unique(unit.first)
    return _ratio(_NeighbourCounter(pool, window), unit, slots, reciprocals(pool, window, slots))


def reciprocals(pool: Pool, window: Window, slots: IntArray) -> FloatArray:
    """1/uᵢ at each distance for a plant of each slot, or 0 where it has no neighbour."""
    counter = _NeighbourCounter(pool, window)
    table = np.zeros((len(slots), GRID_POINTS), np.float32)
    least = FAR_TAIL * counter.total / pool.size if window.bandwidth else 0
    for part in counter.parts(len(slots)):
        u = counter.around(slots[part], slice(None), pool.count, among_them=True)
        np.divide(1, u, out=table[part], where=u > least)
    return table


def null_ratios(
    pool: Pool, unit: Unit, moves: Moves, window: Window, table: FloatArray | None, draws: range
) -> FloatArray:
    """M or m of each draw, as (draws, 1, grid points).

    `table` holds 1 / (the weight of all neighbours), for each distance and each slot: the plants
    of one site and weight. It serves every draw. If None, it is computed for the slots drawn.
    """
    counter = _NeighbourCounter(pool, window)
    slots = np.arange(len(pool.count))
    if table is None:
        used = np.zeros(len(slots), bool)
        for drawn in moves.of(unit, pool, draws):
            used[drawn.first] = True
        slots = slots[used]
        table = reciprocals(pool, window, slots)
    ratios = [_ratio(counter, drawn, slots, table) for drawn in moves.of(unit, pool, draws)]
    return np.array(ratios)[:, None]


def own_ratios(pool: Pool, members: IntArray, distances: tuple[float, ...]) -> FloatArray:
    """Mᵢ at each distance, for a plant of each of the industry's distinct slots."""
    counter = _NeighbourCounter(pool, Window(1))
    slots, count = np.unique(members, return_counts=True)
    weight = counter.weight[slots]
    radii = np.array(distances) / EDGE
    t = _weight_within(counter.pairs(slots, slots, count), weight, radii)
    u = _weight_within(counter.pairs(slots, slice(None), pool.count), weight, radii)
    g = (weight @ count - weight) / (counter.total - weight)
    return t / np.where(u > 0, u, np.nan) / g[:, None]


class _NeighbourCounter:
    """Sums the weights of a plant's neighbours at each distance of the grid."""

    def __init__(self, pool: Pool, window: Window) -> None:
        self._pool = pool
        self._window = window
        self.weight = pool.weight if len(pool.weight) else np.ones(len(pool.count))
        self.total = float(self.weight @ pool.count)
        h = window.bandwidth
        end = window.max_distance
        if h:
            self._spacing = h / _NODES_PER_BANDWIDTH
            self._nodes = int((end + K_REACH * h) / self._spacing) + 2
        else:
            self._spacing = end / (GRID_POINTS - 1)
            self._nodes = GRID_POINTS

    def parts(self, rows: int) -> list[slice]:
        size = max(1, _CELLS_AT_ONCE // self._nodes)
        return [slice(start, start + size) for start in range(0, rows, size)]

    def pairs(self, slots: IntArray, others: IntArray | slice, count: IntArray) -> Pairs:
        pool = self._pool
        neighbours = pool.points(others, self.weight[others] * count)
        return Pairs(pool.points(slots, self.weight[slots]), neighbours, True, pool.sites.spherical)

    def around(
        self, slots: IntArray, others: IntArray | slice, count: IntArray, among_them: bool
    ) -> FloatArray:
        """The weight of the others at each distance from a plant of each slot, less its own."""
        smooth = self._window.bandwidth > 0
        pairs = self.pairs(slots, others, count)
        nodes = _neighbours(pairs, self._spacing, self._nodes, smooth, among_them)
        if not smooth:
            return nodes
        single = nodes.astype(np.float32)
        return np.hstack([single[:, near] @ weights for near, weights in self._gaussians])

    @cached_property
    def _gaussians(self) -> list[tuple[slice, FloatArray]]:
        """For each run of grid points, the nodes within reach and their weights."""
        h = self._window.bandwidth
        spacing = self._spacing
        found = []
        # Sharing a distance between two nodes has smoothed it a little already.
        narrowed = np.sqrt(h**2 - spacing**2 / 6)
        grid = np.linspace(0, self._window.max_distance, GRID_POINTS)
        for run in grid.reshape(-1, _POINTS_AT_ONCE):
            low = max(run[0] - K_REACH * h, 0) / spacing
            high = (run[-1] + K_REACH * h) / spacing
            near = slice(int(low), min(int(high) + 2, self._nodes))
            gaps = np.arange(near.start, near.stop)[:, None] * spacing - run
            weights = np.exp(-0.5 * (gaps / narrowed) ** 2) * (np.abs(gaps) <= K_REACH * h)
            found.append((near, weights.astype(np.float32)))
        return found


def _ratio(
    counter: _NeighbourCounter, unit: Unit, tabled: IntArray, table: FloatArray
) -> FloatArray:
    """M or m on the grid. `table` holds the `reciprocals` of the slots `tabled`."""
    slots, count = np.unique(unit.first, return_counts=True)
    if unit.across:
        others, number = np.unique(unit.second, return_counts=True)
    else:
        others = slots
        number = count
    weight = counter.weight[slots]
    rows = np.searchsorted(tabled, slots)
    partners = counter.weight[others] @ number
    if not unit.across:  # A plant is not its own neighbour.
        partners = partners - weight
    g = partners / (counter.total - weight)
    sums = np.zeros((2, GRID_POINTS))
    for part in counter.parts(len(slots)):
        t = counter.around(slots[part], others, number, not unit.across)
        _add_ratios(t, table, rows[part], count[part], g[part], sums)
    return (sums[0] / np.where(sums[1] > 0, sums[1], np.nan)).astype(np.float32)


@kernel
def _neighbours(
    pairs: Pairs, spacing: float, nodes: int, smooth: bool, among_them: bool
) -> FloatArray:
    """The weight of each point's neighbours at evenly spaced distances, the nodes.

    If `smooth`, a neighbour is split between its two nearest nodes. Otherwise a node has all
    neighbours up to its distance. `among_them` leaves out the point's own weight.
    """
    first = pairs.first
    second = pairs.second
    reach = spacing * nodes
    found = np.empty((len(first.x), nodes))
    line = np.zeros(nodes + 2)
    row = np.empty(_TILE, np.float32)
    low = 0
    high = 0
    for i in range(len(first.x)):
        while low < len(second.x) and second.x[low] < first.x[i] - reach:
            low += 1
        while high < len(second.x) and second.x[high] <= first.x[i] + reach:
            high += 1
        for start in range(low, high, _TILE):
            distances = row[: min(_TILE, high - start)]
            measure(pairs, i, start, reach, distances)
            _spread(distances, second.weight[start:], spacing, smooth, line)
        if among_them:
            line[0] -= first.weight[i]
        running = 0.0
        for node in range(nodes):
            if smooth:
                running = line[node]
            else:
                running += line[node]
            found[i, node] = running
            line[node] = 0.0
    return found


@sum_kernel
def _spread(
    distances: FloatArray, weights: FloatArray, spacing: float, smooth: bool, line: FloatArray
) -> None:
    """Add the weights to `line`: split between two nodes if `smooth`, or else at the next one."""
    scale = np.float32((1 if smooth else EDGE) / spacing)
    last = np.float32(len(line) - 2)
    for j in range(len(distances)):
        at = distances[j] * scale
        if at >= last:
            continue
        if smooth:
            node = np.uint32(at)
            above = weights[j] * (at - np.float32(node))
            line[node] += weights[j] - above
            line[node + np.uint32(1)] += above
        else:
            line[np.uint32(np.ceil(at))] += weights[j]


@sum_kernel
def _add_ratios(
    t: FloatArray,
    table: FloatArray,
    rows: IntArray,
    count: IntArray,
    g: FloatArray,
    sums: FloatArray,
) -> None:
    """Add these slots' terms to the numerator `sums[0]` and the denominator `sums[1]`."""
    for i in range(len(t)):
        inverse = table[rows[i]]
        plants = float(count[i])
        expected = count[i] * g[i]
        for point in range(GRID_POINTS):
            sums[0, point] += plants * t[i, point] * inverse[point]
            sums[1, point] += expected if inverse[point] > 0 else 0.0


@sum_kernel
def _weight_within(pairs: Pairs, itself: FloatArray, radii: FloatArray) -> FloatArray:
    """The weight within each radius of each of the first points, less its own, `itself`."""
    second = pairs.second
    reach = radii.max()
    found = np.zeros((len(itself), len(radii)))
    row = np.empty(_TILE, np.float32)
    for i in range(len(itself)):
        low = np.searchsorted(second.x, pairs.first.x[i] - 1.001 * reach)
        high = np.searchsorted(second.x, pairs.first.x[i] + 1.001 * reach)
        for start in range(low, high, _TILE):
            distances = row[: min(_TILE, high - start)]
            weights = second.weight[start:]
            measure(pairs, i, start, reach, distances)
            for at in range(len(radii)):
                total = 0.0
                for j in range(len(distances)):
                    total += weights[j] if distances[j] <= radii[at] else 0.0
                found[i, at] += total
        for at in range(len(radii)):
            found[i, at] -= itself[i]
    return found
