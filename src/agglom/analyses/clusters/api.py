"""Cluster schemes on data frames."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.analyses.clusters.steps.search import (
    require_searchable,
    search_clusters,
    tabulate_paths,
)
from agglom.core.validation import validated
from agglom.notebook.frames import regional_tables, regions_from
from agglom.notebook.session import Selection, selection, working
from agglom.regional.economic_area import economic_areas
from agglom.regional.links import measure_links


@dataclass(frozen=True)
class ClusterResult:
    """The tables of `clusters/`. `pairs` is None unless pairs were asked for."""

    summary: pd.DataFrame
    members: pd.DataFrame
    clusters: pd.DataFrame
    containments: pd.DataFrame
    thresholds: pd.DataFrame
    pairs: pd.DataFrame | None = None


def find_clusters(
    counts: pd.DataFrame,
    regions: pd.DataFrame,
    industries: Selection = None,
    *,
    links: Any = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    **settings: Any,
) -> ClusterResult:
    """Find each industry's cluster scheme (Mori and Smith).

    Parameters
    ----------
    counts
        `region`, `industry` and `plants`; or `region` and a column for each industry.
    regions
        A GeoDataFrame of polygons with `region`; or `region`, `area`, and `lon` and `lat` or `x`
        and `y`. It may have `economic_area` and `boundary`.
    industries, digits, min_establishments, seed, cores
        As for `localization_test`.
    links
        `from`, `to` and optionally `distance` in km; or a networkx graph of region codes whose
        edges may have `distance`. Links are added to contiguity.
    **settings
        Any key of the `clusters` section, such as ``draws=0`` or ``criterion="nml"``.
    """
    options = validated(Clusters, settings, "find_clusters")
    chosen = selection(industries, digits, min_establishments)
    with working(seed, cores) as work:
        table = regions_from(regions, work.notes)
        require_searchable(table, links is not None)
        table, linked, plants = regional_tables(counts, table, links, work.notes)
        lengths = measure_links(table, linked["links"], None, work.notes)
        usable = economic_areas(table, None, work.notes)
        paths = tabulate_paths(lengths, linked["standing"], work.notes)
        country = Country.of(table, linked | {"lengths": lengths, "economic_area": usable}, paths)
        searched = search_clusters(country, plants, chosen, options, work)
        return ClusterResult(**describe_clusters(searched, country, options, work))
