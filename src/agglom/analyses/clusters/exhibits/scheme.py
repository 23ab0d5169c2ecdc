"""One industry's scheme as arrays over the regions of a map, for drawing."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from agglom.analyses.clusters.results import real_schemes
from agglom.analyses.clusters.settings import Clusters
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.report.maps import Atlas
from agglom.report.output import Output
from agglom.report.view import View, highest_first


@dataclass(frozen=True)
class Containment:
    regions: Mask
    essential_clusters: int
    global_extent: float
    local_density: float

    @classmethod
    def of(
        cls, patterns: pd.DataFrame, containments: pd.DataFrame, code: str, atlas: Atlas
    ) -> Self | None:
        """From a table of patterns and one of their regions. None if there is no cluster."""
        regions = _of_industry(containments, code)["region"]
        if regions.empty:
            return None
        row = _of_industry(patterns, code).iloc[0]
        inside = atlas.codes.isin(regions)
        return cls(inside, row["essential_clusters"], row["global_extent"], row["local_density"])


@dataclass(frozen=True)
class MappedScheme:
    atlas: Atlas
    members: pd.DataFrame
    clusters: pd.DataFrame
    """The industry's rows of these two result tables."""
    plants: IntArray
    economic_area: FloatArray
    cluster_of_region: IntArray
    """0 outside all clusters."""
    containment: Containment | None

    @classmethod
    def of(cls, view: View[Clusters], atlas: Atlas, code: str) -> Self:
        territory = view["territory"]
        cells = _of_industry(view["cells"], code)
        members = _of_industry(view["members"], code)
        plants = cells.set_index("position")["plants"].reindex(territory["position"], fill_value=0)
        cluster_of_region = np.zeros(len(territory), np.int64)
        cluster_of_region[atlas.codes.get_indexer(members["region"])] = members["cluster"]
        return cls(
            atlas=atlas,
            members=members,
            clusters=_of_industry(view["clusters"], code),
            plants=plants.to_numpy(),
            economic_area=territory["economic_area"].to_numpy(),
            cluster_of_region=cluster_of_region,
            containment=Containment.of(view["summary"], view["containments"], code, atlas),
        )


def featured_schemes(view: View[Clusters], out: Output) -> dict[str, MappedScheme]:
    """Those of one stratum that are drawn, by industry. A place has its own part of the map."""
    if view.figures.industries:
        ranked = highest_first(view["summary"].dropna(subset="clusters"), "bic_gain")
    else:
        ranked = real_schemes(view["summary"], view.settings.alpha)
    positions = view["territory"]["position"]
    is_whole_map = len(positions) == len(view.map)
    atlas = view.atlas if is_whole_map and view.atlas else Atlas(view.map.iloc[positions])
    codes = out.featured(ranked["industry"], view.figures.industries)
    return {code: MappedScheme.of(view, atlas, code) for code in codes}


def _of_industry(table: pd.DataFrame, code: str) -> pd.DataFrame:
    return table[table["industry"] == code]
