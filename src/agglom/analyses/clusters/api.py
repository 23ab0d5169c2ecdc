"""Cluster schemes on data frames."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from agglom.analyses.clusters.exhibits.findings import findings_of
from agglom.analyses.clusters.results import TABLES
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.analyses.clusters.steps.search import (
    require_searchable,
    search_clusters,
    tabulate_paths,
)
from agglom.core.errors import counted
from agglom.core.results import require_free_name
from agglom.notebook.frames import links_from, plants_from, regions_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.counts import count_plants
from agglom.regional.economic_area import economic_areas
from agglom.regional.links import link_regions, measure_links
from agglom.regional.regions import describe_regions
from agglom.report.names import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class ClusterResult(Result):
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
    by: str | None = None,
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
        `region`, `industry` and `plants`; or `region` and a column for each industry; or one row
        a plant, with `industry` and either `region`, `lon` and `lat`, or point geometry.
    regions
        A GeoDataFrame of polygons with `region`; or `region`, `area`, and `lon` and `lat` or `x`
        and `y`. It may have `economic_area` and `boundary`.
    industries, by, digits, min_establishments, seed, cores
        As for `localization_test`.
    links
        `from`, `to` and optionally `distance` in km; a networkx graph, whose edges may have
        `distance`; libpysal weights; a dict of neighbours; or an adjacency table, in which weight
        0 is no link. All go by region codes. Links are added to contiguity.
    **settings
        Any key of the `clusters` section, such as ``reference="plants"`` or ``draws=0``.
    """
    options = settings_from(Clusters, settings, "find_clusters")
    require_free_name(by, TABLES)
    chosen = selection(industries, digits, min_establishments)
    with working(seed, cores) as work:
        table = regions_from(regions, work.notes)
        require_searchable(table, links is not None)
        table = describe_regions(table, None, work.notes)
        plants = count_plants(
            table, plants_from(counts, "counts", work.notes, {"stratum": by}), work.notes
        )
        linked = link_regions(table, links_from(links, work.notes), work.notes)
        lengths = measure_links(table, linked["links"], None, work.notes)
        usable = economic_areas(table, None, work.notes)
        paths = tabulate_paths(lengths, linked["standing"], work.notes)
        country = Country.of(table, linked | {"lengths": lengths, "economic_area": usable}, paths)
        searched = search_clusters(country, plants, chosen, options, work)
        results = describe_clusters(searched, country, options, work)
    return ClusterResult.of_strata(
        results, lambda own: findings_of(own, options, Names()), by, table
    )


def plot_clusters(
    result: ClusterResult,
    industry: str | int,
    *,
    stratum: str | int | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Map an industry's clusters, and name the leading ones.

    Parameters
    ----------
    result
        From `find_clusters`.
    industry, stratum, ax
        As for `plot_localization`.
    """
    from agglom.analyses.clusters.exhibits.maps import ClusterMap
    from agglom.report.maps import Atlas

    row = result._rows(result.summary.dropna(subset="clusters"), stratum, industry=industry)
    unit = row[[*filter(None, [result._by]), "industry"]]
    atlas = Atlas(result._for_plots)
    drawn = ClusterMap(atlas, result.members.merge(unit), result.clusters.merge(unit))
    axes = axes_for(ax, 8, atlas.height_for(5.5) + 0.5)
    drawn.draw(axes, f"{counted(int(row['clusters'].iloc[0]), 'cluster')} of industry {industry}")
    drawn.key(axes, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return axes
