"""The experiments from the papers that need no data."""

from collections.abc import Callable, Iterable
from itertools import product

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.criteria import d_index
from agglom.analyses.clusters.methods.detection import SearchSetup, detect
from agglom.analyses.clusters.methods.paths import default_radius, path_tables, reach_within
from agglom.analyses.clusters.methods.patterns import pattern_of, rank_clusters
from agglom.analyses.concentration.methods import lattice
from agglom.analyses.replication.methods.boundary import mean_estimates_at_zero
from agglom.analyses.replication.results import CLUSTER_PATTERNS
from agglom.core.monte_carlo import Streams
from agglom.geography.network import queen_grid
from agglom.shards.work import Shard, Work

_SIDE = 12
_SCALE_KM = 100.0
_BANDWIDTHS = (2.5, 5.0, 10.0, 20.0, 40.0)


def replicate(experiments: Iterable[str], work: Work) -> dict[str, pd.DataFrame]:
    return {name: _EXPERIMENTS[name](work) for name in experiments}


def sec_simulation(work: Work) -> pd.DataFrame:
    """Table D1 of Di Giacinto and Pagnini."""
    x = lattice.lattice_shares(Streams.of(work.seed, "sec_simulation").draw(0))
    cells = list(product(lattice.DELTAS, lattice.GAMMA_RANGES, lattice.PSI_RANGES))
    shards = []
    for cell in cells:
        streams = Streams.of(work.seed, "sec_simulation", str(cell))
        shards.append(Shard(lattice.mean_correlation, (x, *cell, streams)))
    table = pd.DataFrame(cells, columns=["delta", "gamma_max", "psi_max"])
    ours = list(work.runner.map("Table D1", shards))
    return table.assign(correlation=ours, published=np.ravel(lattice.PUBLISHED))


def cluster_patterns(work: Work) -> pd.DataFrame:
    """The two patterns of section 6.3 of Mori and Smith, which the D-index cannot tell apart."""
    central = np.zeros((_SIDE, _SIDE), np.int64)
    central[4:8, 4:8] = 100
    corners = np.zeros((_SIDE, _SIDE), np.int64)
    corners[np.ix_([1, 2, 9, 10], [1, 2, 9, 10])] = 100
    published = {"one central block": (16 / 144, 1.0), "four corner blocks": (100 / 144, 16 / 100)}
    network = queen_grid(_SIDE)
    area = np.ones(_SIDE**2)
    paths = path_tables(network)
    setup = SearchSetup(paths, reach_within(paths, default_radius(network)), area)
    rows = []
    for name, plants in zip(published, (central.ravel(), corners.ravel()), strict=True):
        labels = detect(setup, plants).labels
        pattern = pattern_of(paths, rank_clusters(labels, plants, area), area, 0.03, 0.8)
        found = pattern.global_extent, pattern.local_density
        rows.append(
            (name, labels.max(), d_index(plants, area), *found, *published[name], pattern.name)
        )
    return CLUSTER_PATTERNS.of(rows)


def boundary_bias(work: Work) -> pd.DataFrame:
    """K and L at zero on exponential distances, whose density there is known, with its slope."""
    streams = Streams.of(work.seed, "boundary_bias")
    shards = [Shard(mean_estimates_at_zero, (_SCALE_KM, h, streams)) for h in _BANDWIDTHS]
    bias = np.array(list(work.runner.map("boundary bias", shards))) * _SCALE_KM - 1
    relative = np.array(_BANDWIDTHS) / _SCALE_KM
    return pd.DataFrame(
        {
            "bandwidth": _BANDWIDTHS,
            "k_bias": bias[:, 0],
            "k_first_order": -np.sqrt(2 / np.pi) * relative,
            "l_bias": bias[:, 1],
            "l_second_order": -(relative**2) / 20,
        }
    )


_EXPERIMENTS: dict[str, Callable[[Work], pd.DataFrame]] = {
    "sec_simulation": sec_simulation,
    "cluster_patterns": cluster_patterns,
    "boundary_bias": boundary_bias,
}
