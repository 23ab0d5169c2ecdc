"""The map on which clusters are searched for."""

from dataclasses import dataclass

import pandas as pd

from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.methods.spacing import Ground
from agglom.core.arrays import FloatArray
from agglom.core.results import Tables
from agglom.geography.network import Network
from agglom.regional.links import network_of


@dataclass(frozen=True)
class Country:
    regions: pd.Series
    area: FloatArray
    economic_area: FloatArray
    network: Network
    paths: Paths
    ground: Ground

    @classmethod
    def of(cls, regions: pd.DataFrame, geography: Tables, paths: Paths) -> "Country":
        """`geography` holds the tables `lengths`, `standing` and `economic_area`."""
        network = network_of(geography["lengths"], geography["standing"])
        usable = geography["economic_area"]["economic_area"].to_numpy()
        ground = Ground.of(network.matrix(), usable)
        return cls(regions["region"], regions["area"].to_numpy(), usable, network, paths, ground)
