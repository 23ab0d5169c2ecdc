"""The shift test of every pair of one stratum."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.neighbours import mass_within
from agglom.analyses.localization.methods.shifts import Curve, hilbert_index, shift_tests
from agglom.analyses.localization.steps.population import Population
from agglom.core.arrays import IntArray
from agglom.core.monte_carlo import Streams, q_values
from agglom.geography.systems import is_geographic
from agglom.inputs.tables.establishments import LISTED
from agglom.shards.work import Shard, Shared, Work

_PARTNERS_PER_SHARD = 100


class _Positions:
    """Where the plants of a stratum's rows lie along the Hilbert curve."""

    def __init__(self, population: Population, streams: Streams) -> None:
        rows = population.rows
        columns = rows.columns.intersection(["slot", "industry", "id", "plants", "partial"])
        once_each = rows.iloc[population.everyone.rows].sort_values(list(columns))
        x = once_each["x"].to_numpy()
        y = once_each["y"].to_numpy()
        if is_geographic(rows["crs"].iloc[0]):
            x = x * np.cos(np.radians((y.min() + y.max()) / 2))
        copies = once_each["plants"].to_numpy()
        # Plants on one site come in a random order, since an order by industry would cluster.
        shuffled = streams.draw(0).permutation(copies.sum())
        along_curve = np.repeat(hilbert_index(x, y), copies)
        order = shuffled[np.argsort(along_curve[shuffled], kind="stable")]
        self.slots = np.repeat(once_each["slot"].to_numpy(), copies)[order]
        self._position = np.argsort(order)

        first_plant = pd.Series(np.cumsum(copies) - copies, once_each.index).reindex(rows.index)
        if LISTED in rows:  # A further industry of a plant has the position of its first.
            first_plant = first_plant.fillna(first_plant.groupby(rows["id"]).transform("min"))
        self._first_plant = first_plant.to_numpy(np.int64)
        self._copies = rows["plants"].to_numpy()

    def of(self, rows: IntArray) -> IntArray:
        """The sorted positions of all the plants that these rows stand for."""
        copies = self._copies[rows]
        within_row = np.arange(copies.sum()) - np.repeat(np.cumsum(copies) - copies, copies)
        plants = np.repeat(self._first_plant[rows], copies) + within_row
        return np.sort(self._position[plants]).astype(np.int32)


def with_shift_tests(
    pairs: pd.DataFrame, population: Population, distance: float, draws: int, work: Work
) -> pd.DataFrame:
    """The table of pairs, with the test's figures in the rows of both orders and all estimators."""
    tested = {
        frozenset(subject.keys): subject for subject in population.testable if subject.is_pair
    }
    if not tested:
        return pairs
    positions = _Positions(population, Streams.of(work.seed, "order of plants"))
    pool = population.everyone.pool
    near = mass_within(pool.sites, pool.count, pool.sites.xyz, (distance,))[:, 0]
    curve = Shared(Curve(pool.sites, positions.slots, distance, near - 1))

    # A side is keyed by its plants, since an industry lacks those that it shares with its partner.
    sides: dict[bytes, IntArray] = {}
    partners: dict[bytes, list[tuple[frozenset[str], bytes]]] = {}
    for pair, subject in tested.items():
        first = subject.rows[0].tobytes()
        second = subject.rows[1].tobytes()
        for side, rows in zip((first, second), subject.rows, strict=True):
            if side not in sides:
                sides[side] = positions.of(rows)
        partners.setdefault(first, []).append((pair, second))
        partners.setdefault(second, []).append((pair, first))

    def shards_of(staying: bytes) -> list[Shard]:
        moving = [sides[side] for _, side in partners[staying]]
        streams = Streams.of(work.seed, "shifts")
        shards = []
        for at in range(0, len(moving), _PARTNERS_PER_SHARD):
            batch = tuple(moving[at : at + _PARTNERS_PER_SHARD])
            shards.append(Shard(shift_tests, (curve, sides[staying], batch, draws, streams)))
        return shards

    results_of = work.map_groups("shifts of pairs", {side: shards_of(side) for side in sides})
    directions: dict[frozenset[str], list[np.ndarray]] = {pair: [] for pair in tested}
    for staying in sides:
        results = np.concatenate(results_of(staying))
        for (pair, _), found in zip(partners[staying], results, strict=True):
            directions[pair].append(found)
    by_pair_and_direction = np.array(list(directions.values()))
    effects = by_pair_and_direction[:, :, 0]
    p_values = by_pair_and_direction[:, :, 1]
    figures = pd.DataFrame(
        {"neighbour_ratio": effects.min(axis=1), "p_shift": p_values.max(axis=1)}
    )
    figures["q_shift"] = q_values(figures["p_shift"].to_numpy())
    number = {pair: at for at, pair in enumerate(tested)}
    of_rows = [number.get(frozenset(pair), -1) for pair in pairs[["industry", "other"]].to_numpy()]
    figures = figures.reindex(of_rows).set_axis(pairs.index)
    return pairs.assign(**figures.to_dict("series"))
