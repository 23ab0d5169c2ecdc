"""What the cluster schemes publish."""

from typing import Any

import pandas as pd

from agglom.analyses.clusters.exhibits import figures
from agglom.analyses.clusters.exhibits.page import add_page
from agglom.analyses.clusters.methods.patterns import pattern_of
from agglom.analyses.clusters.results import TABLES
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.patterns import Scheme, scheme_from
from agglom.core.errors import counted
from agglom.core.results import Tables
from agglom.regional.regions import as_shapes
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.names import Names

_HEADINGS = {
    "industry": "Industry",
    "n": "n",
    "clusters": "Clusters",
    "essential_clusters": "Essential",
    "share_in_clusters": "Share in clusters",
    "global_extent": "Global extent",
    "local_density": "Local density",
    "d_index": "D",
}


def present_clusters(
    results: Tables,
    regions: pd.DataFrame,
    country: Country,
    settings: Clusters,
    names: Names,
    out: Exhibits,
) -> None:
    summary = results["summary"]
    out.results(TABLES, results, names)
    add_page(results, regions, out)
    out.cite("Mori and Smith, for cluster schemes")
    out.layers("clusters.gpkg", _layers(results, regions))
    real = summary[(summary["clusters"].fillna(0) > 0) & ~(summary["p_value"] > settings.alpha)]
    _tables(real, names, out)
    out.figure("industry_sizes", figures.size_distribution(summary["n"]))
    out.figure("share_in_clusters", figures.share_distribution(real["share_in_clusters"]))
    thresholds = results["thresholds"][results["thresholds"]["industry"].isin(real["industry"])]
    out.figure("extent_against_density", figures.extent_against_density(thresholds))
    drawable = summary.dropna(subset="clusters") if out.options.industries else real
    ranked = drawable.sort_values("bic_gain", ascending=False, kind="stable")["industry"]
    atlas, cells = Atlas(regions), results["cells"]
    for code in out.featured(ranked, out.options.industries):
        scheme = scheme_from(cells[cells["industry"] == code], country, settings.mu, settings.zeta)
        _draw(atlas, scheme, country, settings.mu, code, names.label(code), out)
    out.finding(_finding(summary, real, bool(settings.draws)))
    if "pairs" in results and len(tested := results["pairs"]["p_value"].dropna()):
        close = int((tested <= settings.alpha).sum())
        out.finding(
            f"In {close} of {counted(len(tested), 'listed pair')}, the two industries' "
            "agglomerations lie closer together than chance would put them."
        )


def _draw(
    atlas: Atlas, scheme: Scheme, country: Country, mu: float, code: str, title: str, out: Exhibits
) -> None:
    out.figure("maps", figures.three_maps(atlas, scheme, country.economic_area, title), code)
    if scheme.pattern:
        zeta = out.options.second_zeta
        second = pattern_of(country.paths, scheme.ranking, country.area, mu, zeta)
        out.figure(
            "containment", figures.second_containment(atlas, scheme, second, zeta, title), code
        )
        out.figure("increments", figures.increments(scheme, title), code)
        largest = figures.agglomeration(atlas, scheme, country.economic_area, title)
        out.figure("agglomeration", largest, code)


def _tables(real: pd.DataFrame, names: Names, out: Exhibits) -> None:
    schemes = names.beside(real[list(_HEADINGS)].rename(columns=_HEADINGS), "Industry", "Name")
    out.table("schemes", schemes, "Cluster schemes that are not spurious.")
    patterns = real.groupby("pattern", as_index=False).agg(
        Industries=("n", "size"),
        **{
            f"Median {n.replace('_', ' ')}": (n, "median")
            for n in ("global_extent", "local_density")
        },
    )
    out.table("patterns", patterns.rename(columns={"pattern": "Pattern"}), "The four patterns.")
    headings = {
        "industry": "Industry",
        "agglomerations": "Agglomerations",
        "spacing": "Spacing (km)",
    }
    headings |= {"spacing_null": "At random (km)", "spacing_p": "p"}
    spacing = names.beside(real[list(headings)].rename(columns=headings), "Industry", "Name")
    out.table("spacing", spacing, "Mean distance to the nearest other agglomeration.")


def _layers(results: Tables, regions: pd.DataFrame) -> dict[str, Any]:
    shapes = as_shapes(regions)[["region", "geometry"]]
    tiled = bool((shapes.geom_type != "Point").all() and shapes.geometry.is_valid_coverage())

    def merged(table: pd.DataFrame, keys: list[str]) -> Any:
        parts = shapes.merge(table[[*keys, "region"]])
        return parts[[*keys, "geometry"]].dissolve(keys, method="coverage" if tiled else "unary")

    clusters = merged(results["members"], ["industry", "cluster"]).reset_index()
    containments = merged(results["containments"], ["industry"]).reset_index()
    extents = results["summary"][["industry", "global_extent", "local_density", "pattern"]]
    return {
        "clusters": clusters.merge(results["clusters"]),
        "containments": containments.merge(extents),
    }


def _finding(summary: pd.DataFrame, real: pd.DataFrame, tested: bool) -> str:
    if not summary["clusters"].count():
        return "No industry could be searched for clusters. Each row's note says why."
    searched = counted(int(summary["clusters"].count()), "industry", "industries")
    kind = (
        "clusters that chance cannot explain" if tested else "clusters (not tested against chance)"
    )
    text = f"Of {searched} searched, {len(real):,} {'has' if len(real) == 1 else 'have'} {kind}."
    if real.empty:
        return text
    patterns = real["pattern"].value_counts()
    return (
        f"{text} The median one has {counted(round(real['clusters'].median()), 'cluster')} holding "
        f"{real['share_in_clusters'].median():.0%} of its establishments. The commonest pattern "
        f"is {patterns.index[0]} ({patterns.iloc[0]:,})."
    )
