"""The map on which clusters are searched for."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.paths import Paths, path_tables
from agglom.analyses.clusters.methods.spacing import RegionGraph
from agglom.analyses.clusters.settings import MAX_REGIONS
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.errors import InputError
from agglom.geography.network import Network
from agglom.inputs.rows import label_of
from agglom.regional.chain import RegionalData
from agglom.regional.links import network_of
from agglom.regional.regions import region_names, require_areas, require_at_most


@dataclass(frozen=True)
class Country:
    """The whole map, or one place's part of it."""

    positions: IntArray
    """Of its regions on the whole map."""
    regions: pd.Series
    names: pd.Series
    area: FloatArray
    economic_area: FloatArray
    network: Network
    paths: Paths
    ground: RegionGraph
    """Its `area` is each region's weight: economic area, until `of_stratum` says otherwise."""

    @classmethod
    def of(cls, data: RegionalData, paths: Paths | None = None) -> "Country":
        """`paths` are those of `tabulate_paths`, if an earlier stage has made them."""
        paths = paths or tabulate_paths(data)
        regions = data.regions
        network = network_of(data.lengths, data.standing)
        usable = data.economic_area["economic_area"].to_numpy()
        return cls(
            positions=np.arange(len(regions)),
            regions=regions["region"],
            names=region_names(regions),
            area=regions["area"].to_numpy(),
            economic_area=usable,
            network=network,
            paths=paths,
            ground=RegionGraph.of(network.matrix(), usable),
        )

    def of_stratum(self, everyone: pd.DataFrame, reference: str) -> "Country":
        """`everyone` has the `position` of each of the stratum's regions, and all its `plants`."""
        positions = everyone["position"].to_numpy()
        country = self if len(positions) == len(self.positions) else self._part(positions)
        if reference == "area":
            return country
        weights = everyone["plants"].to_numpy().astype(float)
        return replace(country, ground=country.ground._replace(area=weights))

    def _part(self, positions: IntArray) -> "Country":
        network = self.network.part(positions)
        usable = self.economic_area[positions]
        return Country(
            positions=positions,
            regions=self.regions.iloc[positions].reset_index(drop=True),
            names=self.names.iloc[positions].reset_index(drop=True),
            area=self.area[positions],
            economic_area=usable,
            network=network,
            paths=path_tables(network),
            ground=RegionGraph.of(network.matrix(), usable),
        )


def require_searchable(data: RegionalData) -> None:
    regions = data.regions
    require_at_most(regions, MAX_REGIONS, "clusters")
    require_areas(regions, "clusters")
    if "geometry" not in regions and "links" not in data.inputs:
        raise InputError(f"{label_of(regions)}: has no polygons, so clusters need 'links'.")


def tabulate_paths(data: RegionalData) -> Paths:
    require_searchable(data)
    parts = data.standing.groupby("component")["boundary"].agg(["any", "size"])
    closed = parts[~parts["any"] & (parts["size"] > 1)]
    if closed.size:
        data.notes.warn(
            "clusters",
            f"{closed['size'].sum():,} regions lie in components with no boundary region, so holes "
            "in their clusters are not filled. Give the regions a column 'boundary'.",
        )
    return path_tables(network_of(data.lengths, data.standing))
