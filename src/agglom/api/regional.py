"""Cluster schemes and concentration indexes on data frames."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.api.frames import counts_from, links_from, regions_from
from agglom.api.session import Selection, selection, working
from agglom.settings import Clusters, Concentration
from agglom.stages.cluster_patterns import Country, describe_clusters
from agglom.stages.cluster_search import search_clusters, tabulate_paths
from agglom.stages.concentration import measure_concentration
from agglom.stages.counts import count_plants
from agglom.stages.economic_area import economic_areas
from agglom.stages.links import link_regions, measure_links, network_of
from agglom.stages.regions import describe_regions, require_usable_map
from agglom.study_file import validated


@dataclass(frozen=True)
class ClusterResult:
    """The tables of `clusters/`. `pairs` is None unless pairs were asked for."""

    summary: pd.DataFrame
    members: pd.DataFrame
    clusters: pd.DataFrame
    containments: pd.DataFrame
    thresholds: pd.DataFrame
    pairs: pd.DataFrame | None = None


@dataclass(frozen=True)
class ConcentrationResult:
    """The tables of `concentration/`."""

    summary: pd.DataFrame
    coagglomeration: pd.DataFrame
    location_quotients: pd.DataFrame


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
        table, linked, plants = _geography("clusters", counts, regions, links, work.notes)
        lengths = measure_links(table, linked["links"], None, work.notes)
        network = network_of(lengths, linked["standing"])
        usable = economic_areas(table, None, work.notes)["economic_area"].to_numpy()
        paths = tabulate_paths(lengths, linked["standing"], work.notes)
        searched = search_clusters(paths, network, usable, plants, chosen, options, work)
        country = Country.of(table, usable, network, paths)
        return ClusterResult(**describe_clusters(searched, country, options, work))


def fit_concentration(
    counts: pd.DataFrame,
    regions: pd.DataFrame,
    industries: Selection = None,
    *,
    links: Any = None,
    digits: int | None = None,
    min_establishments: int = 10,
    cores: int | None = None,
    **settings: Any,
) -> ConcentrationResult:
    """Fit the SEC model (Di Giacinto and Pagnini 2008), with the classic indexes beside it.

    Parameters
    ----------
    counts, regions, industries, links, digits, min_establishments, cores
        As for `find_clusters`. All rows of `counts` are the reference population. Polygons or
        links are needed for Moran's I only.
    **settings
        Any key of the `concentration` section, such as ``delta=1`` or ``censoring="none"``.
    """
    options = validated(Concentration, settings, "fit_concentration")
    chosen = selection(industries, digits, min_establishments)
    with working(1, cores) as work:
        table, linked, plants = _geography("concentration", counts, regions, links, work.notes)
        results = measure_concentration(table, linked["links"], plants, chosen, options, work)
        return ConcentrationResult(**results)


def _geography(analysis: str, counts: Any, regions: Any, links: Any, notes: Any) -> tuple[Any, ...]:
    table = regions_from(regions, notes)
    require_usable_map(table, [analysis], links is not None)
    table = describe_regions(table, None, notes)
    plants = count_plants(table, counts_from(counts, notes), notes)
    return table, link_regions(table, links_from(links, notes), notes), plants
