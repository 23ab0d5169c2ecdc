"""The map on which clusters are searched for."""

from dataclasses import dataclass, replace

import pandas as pd

from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.methods.spacing import Ground
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.results import Tables
from agglom.geography.network import Network
from agglom.regional.links import network_of
from agglom.regional.regions import region_names


@dataclass(frozen=True)
class Country:
    regions: pd.Series
    names: pd.Series
    area: FloatArray
    economic_area: FloatArray
    network: Network
    paths: Paths
    ground: Ground
    """Its `area` is each region's weight: economic area, until `against` says otherwise."""

    def against(self, reference: str, all_plants: IntArray) -> "Country":
        if reference == "area":
            return self
        return replace(self, ground=self.ground._replace(area=all_plants.astype(float)))

    @classmethod
    def of(cls, regions: pd.DataFrame, geography: Tables, paths: Paths) -> "Country":
        """`geography` holds the tables `lengths`, `standing` and `economic_area`."""
        network = network_of(geography["lengths"], geography["standing"])
        usable = geography["economic_area"]["economic_area"].to_numpy()
        ground = Ground.of(network.matrix(), usable)
        codes, area = regions["region"], regions["area"].to_numpy()
        return cls(codes, region_names(regions), area, usable, network, paths, ground)
