"""Cluster schemes on data frames."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from agglom.analyses.clusters.exhibits.presenter import PRESENTER
from agglom.analyses.clusters.results import TABLES
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import describe_clusters
from agglom.analyses.clusters.steps.search import search_clusters
from agglom.core.results import require_free_name
from agglom.notebook.documenting import documented
from agglom.notebook.regional import regional_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.settings import StrataKind
from agglom.report.names import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class ClusterResult(Result):
    """The tables of `clusters/`. Without pairs or periods, their tables are None."""

    summary: pd.DataFrame
    members: pd.DataFrame
    clusters: pd.DataFrame
    containments: pd.DataFrame
    thresholds: pd.DataFrame
    pairs: pd.DataFrame | None = None
    districts: pd.DataFrame | None = None
    district_members: pd.DataFrame | None = None
    district_changes: pd.DataFrame | None = None


@documented(Clusters)
def find_clusters(
    counts: pd.DataFrame,
    regions: pd.DataFrame,
    industries: Selection = None,
    *,
    links: Any = None,
    by: str | None = None,
    by_kind: StrataKind | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    reference: Literal["area", "plants"] = "area",
    draws: int = 99,
    alpha: float = 0.05,
    criterion: Literal["bic", "aic", "nml"] = "bic",
    radius: float | None = None,
    dense_only: bool = True,
    mu: float = 0.03,
    zeta: float = 0.8,
    spacing_within: Literal["map", "containment"] = "map",
    pairs: Iterable[tuple[str | int, str | int]] = (),
    **settings: Any,
) -> ClusterResult:
    """Find each industry's cluster scheme (Mori and Smith).

    Parameters
    ----------

    Returns
    -------
    ClusterResult
        Its attributes are the result tables, such as `summary`, `clusters` and `members`.

    Examples
    --------
    >>> example = agglom.load_example()
    >>> found = agglom.find_clusters(example.establishments, example.regions, "131", digits=3)
    >>> found.clusters[["label", "plants", "location_quotient"]]
    """
    options = settings_from(
        Clusters,
        "find_clusters",
        reference=reference,
        draws=draws,
        alpha=alpha,
        criterion=criterion,
        radius=radius,
        dense_only=dense_only,
        mu=mu,
        zeta=zeta,
        spacing_within=spacing_within,
        pairs=pairs,
        **settings,
    )
    require_free_name(by, TABLES)
    chosen = selection(industries, digits, min_establishments)
    with working(seed, cores) as work:
        data = regional_from(
            counts,
            "counts",
            work.notes,
            regions=regions,
            links=links,
            by=by,
            by_kind=by_kind,
            columns=columns,
            crs=crs,
            digits=chosen.digits,
        )
        country = Country.of(data)
        searched = search_clusters(data, country, chosen, options, work)
        results = searched | describe_clusters(searched, country, options, work)
    return ClusterResult.of(PRESENTER, results, options, by, for_plots=data.regions)


@documented()
def plot_clusters(
    result: ClusterResult,
    industry: str | int,
    *,
    stratum: str | int | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Map an industry's significant clusters, and name the leading ones.

    Parameters
    ----------
    result
        From `find_clusters`.
    industry
        An industry's code.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> example = agglom.load_example()
    >>> found = agglom.find_clusters(example.establishments, example.regions, "131", digits=3)
    >>> axes = agglom.plot_clusters(found, "131")
    """
    from agglom.analyses.clusters.exhibits.maps import ClusterMap
    from agglom.report.maps import Atlas

    row = result._rows(result.summary.dropna(subset="clusters"), stratum, industry=industry)
    keys = [result._by, "industry"] if result._by else ["industry"]
    unit = row[keys]
    atlas = Atlas(result._for_plots)
    drawn = ClusterMap(atlas, result.members.merge(unit), result.clusters.merge(unit), Names())
    axes = axes_for(ax, 8, atlas.height_for(5.5) + 0.5)
    drawn.draw(axes, f"{drawn.count} of industry {industry}")
    drawn.key(axes, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return axes
