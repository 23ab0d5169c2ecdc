"""What the profiles publish."""

from functools import partial
from typing import Any

import pandas as pd

from agglom.analyses.profiles.exhibits import figures
from agglom.analyses.profiles.exhibits.findings import findings_of, growth_findings, main_growth
from agglom.analyses.profiles.exhibits.headlines import headlines_of, how_tested
from agglom.analyses.profiles.exhibits.measures import measures_of
from agglom.analyses.profiles.exhibits.methods_text import methods_of
from agglom.analyses.profiles.exhibits.page import add_page
from agglom.analyses.profiles.exhibits.rankings import (
    has_plants,
    listed_regions,
    ranked_regions,
    region_labels,
    specialities_in,
    strongest,
    unknown_regions,
)
from agglom.analyses.profiles.results import TABLES
from agglom.analyses.profiles.settings import Profiles
from agglom.core.phrases import examples
from agglom.core.results import Tables, unstacked
from agglom.inputs.cells.codes import each
from agglom.regional.regions import as_shapes
from agglom.regional.strata import Strata, tables_by_stratum
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.names import Names

_LISTED = 20
_IN_LAYER = 3


def present_profiles(
    results: Tables, regions: pd.DataFrame | None, settings: Profiles, out: Exhibits
) -> None:
    names = out.names
    strata = Strata.of(results)
    cells = results["industries"]
    codes = pd.Series(cells["industry"].unique())
    name_of = dict(zip(codes, names.of(codes), strict=True))
    out.results(
        TABLES,
        {**results, "industries": cells.assign(industry_name=each(cells["industry"], name_of.get))},
        names,
    )

    by_stratum = unstacked(results, "regions")
    every_region = results["regions"].drop_duplicates("region")
    if unknown := unknown_regions(every_region, out.options.regions):
        out.warn(f"profiles has no region {examples(unknown)}.")
    listed = listed_regions(every_region, out.options.regions)
    leading = list(strongest(by_stratum[strata.leading], settings)["region"])
    featured = listed or leading[: out.options.leading]
    atlas = Atlas(regions) if regions is not None and {"x", "area"} <= set(regions) else None
    add_page(by_stratum, main_growth(results), atlas, featured, settings, out)
    if regions is not None and "x" in regions:
        out.layers("regions.gpkg", {"regions": _layer(by_stratum, regions, names)})
    out.methods(methods_of(results, settings, names, out.by))
    out.measures(measures_of(results, settings))
    out.headline(*headlines_of(results, listed, settings, names))
    out.how_tested(how_tested(results, names))
    out.finding(*growth_findings(results, featured, names))
    labels = region_labels(every_region)
    growth = main_growth(results)
    if len(growth):
        _present_growth(growth, labels, out)

    def present_stratum(tables: Tables, out: Exhibits) -> None:
        ranked = ranked_regions(tables["regions"], settings)
        _present_rankings(tables, ranked, labels, settings, out)
        if atlas and ranked[["specialisation", "diversity", "krugman_employment"]].count().any():
            large = f"Regions with at least {names.counted(max(settings.min_plants, 1))}"
            out.figure(
                "maps",
                partial(
                    figures.index_maps, atlas, ranked, large if has_plants(ranked) else "Regions"
                ),
            )
        for code in featured:
            its = tables["industries"][tables["industries"]["region"] == code]
            if len(its):
                title = f"The leading industries of {labels[code]}"
                out.figure("profile", partial(figures.profile_figure, its, title, names), code)
                out.table(
                    "profile",
                    _cells_table(its.head(_LISTED), names),
                    f"{title}, with 95% intervals.",
                    code,
                )
        out.finding(*findings_of(tables, featured, settings, names))

    out.each_stratum(results, present_stratum, lead="regions")


def _cells_table(cells: pd.DataFrame, names: Names) -> pd.DataFrame:
    headings = {
        "industry": "Industry",
        "plants": names.heading,
        "location_quotient": "Quotient",
        "low": "Low",
        "high": "High",
        "q_value": "q",
        "employment_quotient": "On jobs",
    }
    table = cells[list(headings)].dropna(axis=1, how="all").rename(columns=headings)
    return names.beside(table, "Industry", "Name") if len(table) else table


def _present_rankings(
    tables: Tables, ranked: pd.DataFrame, labels: pd.Series, settings: Profiles, out: Exhibits
) -> None:
    first = strongest(tables, settings).head(_LISTED)
    if len(first):
        table = _cells_table(first, out.names)
        table.insert(0, "Region", first["region"].map(labels), allow_duplicates=True)
        out.table(
            "strongest_specialities", table, "The strongest specialities, one for each region."
        )
    if not has_plants(ranked):
        return
    headings = {
        "region": "Region",
        "plants": out.names.heading,
        "specialisation": "Specialisation",
        "diversity": "Diversity",
        "specialities": "Specialities",
    }
    for name, word in {"specialisation": "specialised", "diversity": "diverse"}.items():
        rows = ranked.nlargest(_LISTED, name)
        table = rows.assign(region=rows["region"].map(labels))[list(headings)].rename(
            columns=headings
        )
        out.table(f"most_{word}", table, f"The most {word} of the regions that are large enough.")


def _present_growth(growth: pd.DataFrame, labels: pd.Series, out: Exhibits) -> None:
    rows = growth.sort_values("local", ascending=False, kind="stable")
    if len(rows) > 2 * _LISTED:
        rows = pd.concat([rows.head(_LISTED), rows.tail(_LISTED)])
    table = rows[["change", "national", "mix", "local"]].rename(columns=str.capitalize)
    table.insert(0, "Region", labels)
    first, last, measure = growth.iloc[0][["from", "to", "measure"]]
    what = out.names.units if measure == "plants" else "jobs"
    caption = (
        f"Shift-share of the {what} from {first} to {last}: the highest and lowest local parts."
    )
    out.table("shift_share", table, caption)


def _layer(
    by_stratum: dict[str, dict[str, pd.DataFrame]], regions: pd.DataFrame, names: Names
) -> Any:
    def with_specialities(_stratum: str, tables: Tables) -> Tables:
        cells = specialities_in(tables)
        table = tables["regions"].copy()
        rank = cells.groupby("region").cumcount() + 1
        for number in range(1, _IN_LAYER + 1):
            labels = each(cells.loc[rank == number, "industry"], names.label).set_axis(
                cells.loc[rank == number, "region"]
            )
            table[f"speciality_{number}"] = table["region"].map(labels).astype("str").fillna("")
        return {"regions": table}

    table = tables_by_stratum(by_stratum, with_specialities)["regions"]
    return as_shapes(regions)[["region", "geometry"]].merge(table)[[*table.columns, "geometry"]]
