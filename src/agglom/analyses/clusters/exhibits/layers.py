"""The clusters and their containments as layers for a GIS."""

from typing import Any

import pandas as pd

from agglom.analyses.clusters.results import shown
from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import STRATUM
from agglom.regional.regions import as_shapes
from agglom.report.output import Output
from agglom.report.view import View, highest_first

_SCHEME = [STRATUM, "industry"]
_CLUSTER = [STRATUM, "industry", "cluster"]


def write_layers(view: View[Clusters], out: Output) -> None:
    shapes = as_shapes(view.map)[["region", "geometry"]]
    is_tiled = (shapes.geom_type != "Point").all() and shapes.geometry.is_valid_coverage()
    method = "coverage" if is_tiled else "unary"

    def dissolved(table: pd.DataFrame, keys: list[str]) -> Any:
        parts = shapes.merge(table[[*keys, "region"]])
        return parts[[*keys, "geometry"]].dissolve(keys, method=method)

    largest_first = highest_first(view["members"], "plants")
    region_names = largest_first.groupby(_CLUSTER)["name"].agg("; ".join).astype("str")
    clusters = dissolved(view["members"], _CLUSTER).assign(region_names=region_names)
    clusters = clusters.reset_index().merge(view["clusters"])
    patterns = view["summary"][[*_SCHEME, "global_extent", "local_density", "pattern"]]
    containments = dissolved(view["containments"], _SCHEME).reset_index().merge(patterns)
    layers = {
        "clusters": view.names.beside(clusters, name="industry_name"),
        "containments": view.names.beside(containments, name="industry_name"),
    }
    out.layers("clusters.gpkg", layers, "All clusters and containments, for GIS.")
    if view.settings.draws:
        significant = {"clusters": shown(layers["clusters"])}
        out.layers("significant_clusters.gpkg", significant, "The significant clusters, for GIS.")
