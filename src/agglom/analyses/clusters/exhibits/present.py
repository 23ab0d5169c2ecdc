"""What the cluster schemes publish."""

from functools import partial
from typing import Any

import pandas as pd

from agglom.analyses.clusters.exhibits import figures
from agglom.analyses.clusters.exhibits.findings import (
    against_chance,
    district_findings,
    findings_of,
    main_district_changes,
)
from agglom.analyses.clusters.exhibits.headlines import headlines_of, how_tested
from agglom.analyses.clusters.exhibits.maps import ClusterMap
from agglom.analyses.clusters.exhibits.measures import measures_of
from agglom.analyses.clusters.exhibits.methods_text import methods_of
from agglom.analyses.clusters.exhibits.page import add_page
from agglom.analyses.clusters.methods.patterns import pattern_of
from agglom.analyses.clusters.results import TABLES, real_schemes, shown
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.schemes import Scheme, scheme_from
from agglom.core.results import STRATUM, Tables
from agglom.regional.regions import as_shapes
from agglom.regional.strata import Strata
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.names import Names
from agglom.report.strata import OverStrata
from agglom.report.wording import too_few_draws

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
_OF_CLUSTERS = {"industry": "Industry", "cluster": "Rank", "label": "Cluster", "plants": "Plants"}
_OF_CLUSTERS |= {"location_quotient": "Quotient", "p_value": "p"}
_OF_DISTRICTS = {"industry": "Industry", "label": "District", "quotient_from": "Before"}
_OF_DISTRICTS |= {"quotient_to": "After", "q_value": "q"}
_MOST_DISTRICTS = 40


def present_clusters(
    results: Tables,
    regions: pd.DataFrame,
    country: Country,
    settings: Clusters,
    names: Names,
    out: Exhibits,
) -> None:
    atlas = Atlas(regions)
    out.results(TABLES, results, names)
    add_page(results, settings, atlas, country.names, out)
    layers = _layers(results, regions, names)
    out.layers("clusters.gpkg", layers)
    if settings.draws:
        out.layers("significant_clusters.gpkg", {"clusters": shown(layers["clusters"])})
    out.methods(methods_of(results, len(regions), settings, names, out.by))
    out.measures(measures_of(results, settings))
    out.headline(*headlines_of(results, settings, names))
    out.how_tested(how_tested(settings, names))
    out.finding(*district_findings(results, settings, names))
    if not too_few_draws(settings.draws, settings.alpha):
        _compare(results, settings, names, out)
    if "districts" in results:
        _present_districts(results, names, out)

    def present_stratum(tables: Tables, out: Exhibits) -> None:
        part = country.of_stratum(tables["everyone"], settings.reference)
        whole_map = len(part.positions) == len(regions)
        part_atlas = atlas if whole_map else Atlas(regions.iloc[part.positions])
        _present_stratum(tables, part_atlas, part, settings, names, out)
        out.finding(*findings_of(tables, settings, names))

    out.each_stratum(results, present_stratum)


def _compare(results: Tables, settings: Clusters, names: Names, out: Exhibits) -> None:
    inside = "significant clusters" if settings.draws else "clusters"
    titles = {
        "with_clusters": "Industries with clusters",
        "median_share": f"Median share in {inside}",
    }
    shares = results["verdict_shares"].set_index("name")[list(titles)].rename(columns=titles)
    caution = f"rise with the number of {names.units}"
    strata = Strata.of(results)
    out.compare(strata, shares, f"Percentages. Both {caution}, so they do not show a change.")
    if len(results.get("districts", ())):
        sums = results["districts"].groupby(STRATUM)[["plants", "expected"]].sum()
        series = {"All districts": (sums["plants"] / sums["expected"]).to_frame("value")}
        out.over_strata(
            strata, OverStrata("Location quotient of all districts", series, baseline=1)
        )
    else:
        out.over_strata(
            strata, OverStrata.of_columns(f"Shares (%), which {caution}", shares), on_page=False
        )


def _present_districts(results: Tables, names: Names, out: Exhibits) -> None:
    strata = Strata.of(results)
    changes = main_district_changes(results)
    first, last = strata.main_comparison()
    table = changes.head(_MOST_DISTRICTS)[list(_OF_DISTRICTS)].rename(columns=_OF_DISTRICTS)
    caption = f"Districts' location quotients in {first} and {last}, the clearest changes first."
    out.table("district_changes", names.beside(table, "Industry", "Name"), caption)
    districts = results["districts"]
    for code in out.featured(
        [*changes["industry"], *districts["industry"]], out.options.industries, warn=False
    ):
        rows = districts[districts["industry"] == code]
        out.figure(
            "districts",
            partial(figures.district_quotients, rows, strata, str(out.by), names.label(code)),
            code,
        )


def _present_stratum(
    results: Tables, atlas: Atlas, country: Country, settings: Clusters, names: Names, out: Exhibits
) -> None:
    summary = results["summary"]
    real = real_schemes(results["summary"], settings.alpha)
    which = f"industries with clusters {against_chance(settings, names)}"
    _tables(real.sort_index(), which, names, out)
    clusters = real[["industry"]].merge(results["clusters"])
    headings = _OF_CLUSTERS | {"plants": names.heading}
    listed = {
        "leading_clusters": (
            clusters[clusters["cluster"] <= 3],
            "first three clusters, chance or not,",
        )
    }
    if settings.draws:
        listed["significant_clusters"] = (
            shown(clusters).groupby("industry").head(3),
            "three leading significant clusters",
        )
    for name, (rows, what) in listed.items():
        table = names.beside(rows[list(headings)].rename(columns=headings), "Industry", "Name")
        out.table(name, table, f"The {what} of the {which}.")
    out.figure("industry_sizes", partial(figures.size_distribution, summary["n"], names.heading))
    if len(real):
        out.figure(
            "share_in_clusters",
            partial(figures.share_distribution, real["share_in_clusters"], names.heading),
        )
        thresholds = results["thresholds"][results["thresholds"]["industry"].isin(real["industry"])]
        out.figure("extent_against_density", partial(figures.extent_against_density, thresholds))
    searched = summary.dropna(subset="clusters").sort_values(
        "bic_gain", ascending=False, kind="stable"
    )
    for code in out.featured(
        (searched if out.options.industries else real)["industry"], out.options.industries
    ):
        cells, members, clusters = (
            results[name][results[name]["industry"] == code]
            for name in ("cells", "members", "clusters")
        )
        scheme = scheme_from(cells, country, settings.mu, settings.zeta)
        title = names.label(code)
        drawn = ClusterMap(atlas, members, clusters, names)
        out.figure(
            "maps",
            partial(
                figures.three_maps,
                atlas,
                drawn,
                scheme,
                country.economic_area,
                title,
                names.heading,
            ),
            code,
        )
        _draw(atlas, scheme, country, settings.mu, code, title, out)


def _draw(
    atlas: Atlas, scheme: Scheme, country: Country, mu: float, code: str, title: str, out: Exhibits
) -> None:
    if scheme.pattern:
        zeta = out.options.second_zeta
        second = pattern_of(country.paths, scheme.ranking, country.area, mu, zeta)
        out.figure(
            "containment",
            partial(figures.second_containment, atlas, scheme, second, zeta, title),
            code,
        )
        out.figure("increments", partial(figures.increments, scheme, title, out.names.units), code)
        largest = partial(
            figures.agglomeration, atlas, scheme, country.economic_area, title, out.names.heading
        )
        out.figure("agglomeration", largest, code)


def _tables(real: pd.DataFrame, which: str, names: Names, out: Exhibits) -> None:
    schemes = names.beside(real[list(_HEADINGS)].rename(columns=_HEADINGS), "Industry", "Name")
    out.table("schemes", schemes, f"The whole schemes, chance clusters included, of the {which}.")
    patterns = real.groupby("pattern", as_index=False).agg(
        Industries=("n", "size"),
        **{
            f"Median {n.replace('_', ' ')}": (n, "median")
            for n in ("global_extent", "local_density")
        },
    )
    out.table(
        "patterns",
        patterns.rename(columns={"pattern": "Pattern"}),
        "The four patterns, of whole schemes.",
    )
    headings = {
        "industry": "Industry",
        "agglomerations": "Agglomerations",
        "spacing": "Spacing (km)",
    }
    headings |= {"spacing_null": "At random (km)", "spacing_p": "p"}
    spacing = names.beside(real[list(headings)].rename(columns=headings), "Industry", "Name")
    out.table("spacing", spacing, "Mean distance to the nearest other agglomeration.")


def _layers(results: Tables, regions: pd.DataFrame, names: Names) -> dict[str, Any]:
    shapes = as_shapes(regions)[["region", "geometry"]]
    tiled = bool((shapes.geom_type != "Point").all() and shapes.geometry.is_valid_coverage())

    def merged(table: pd.DataFrame, keys: list[str]) -> Any:
        parts = shapes.merge(table[[*keys, "region"]])
        return parts[[*keys, "geometry"]].dissolve(keys, method="coverage" if tiled else "unary")

    keys = [STRATUM, "industry", "cluster"]
    largest_first = results["members"].sort_values("plants", ascending=False, kind="stable")
    region_names = largest_first.groupby(keys)["name"].agg("; ".join).astype("str")
    clusters = merged(results["members"], keys).assign(region_names=region_names).reset_index()
    containments = merged(results["containments"], [STRATUM, "industry"]).reset_index()
    extents = results["summary"][[STRATUM, "industry", "global_extent", "local_density", "pattern"]]
    return {
        "clusters": names.beside(clusters.merge(results["clusters"]), name="industry_name"),
        "containments": names.beside(containments.merge(extents), name="industry_name"),
    }
