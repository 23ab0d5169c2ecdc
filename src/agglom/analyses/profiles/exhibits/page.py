"""What page.js shows of the profiles."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from agglom.analyses.profiles.exhibits.rankings import (
    has_plants,
    ranked_regions,
    specialities_in,
    strongest,
)
from agglom.analyses.profiles.settings import Profiles
from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import tables_by_stratum
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.packing import packed_atlas, packed_table

_OF_REGIONS = [
    "region",
    "name",
    "plants",
    "specialisation",
    "diversity",
    "specialities",
    "employment",
    "krugman_employment",
    "employment_known",
    "note",
]
_OF_CELLS = [
    "region",
    "industry",
    "plants",
    "location_quotient",
    "low",
    "high",
    "employment",
    "employment_quotient",
]
_MOST_CELLS = 120_000
_MOST_REGIONS_MAPPED = 12_000
"""Either is about 3 MB of the page."""
_MOST_OF_A_REGION = 30
_PICTURED = 6


def add_page(
    by_stratum: Mapping[str, Tables],
    growth: pd.DataFrame,
    atlas: Atlas | None,
    featured: list[str],
    settings: Profiles,
    out: Exhibits,
) -> None:
    tables = tables_by_stratum(by_stratum, lambda _, part: _tables(part, settings))
    cells = tables["cells"]
    regions = tables["regions"]
    rank = cells.groupby([STRATUM, "region"]).cumcount()
    kept = max(
        1,
        min(
            _MOST_OF_A_REGION, int((rank.value_counts().sort_index().cumsum() <= _MOST_CELLS).sum())
        ),
    )
    data: dict[str, Any] = {
        "has_plants": has_plants(regions),
        "has_jobs": bool(regions["employment"].count()),
        "featured": featured[:1],
        "industries": packed_table(tables["industries"]),
        "regions": packed_table(regions, digits=3),
        "cells": packed_table(cells[rank < kept], digits=3),
        "strongest": packed_table(tables["strongest"], digits=3),
    }
    if len(growth):
        parts = growth[["change", "national", "mix", "local"]].round().reset_index()
        data["growth"] = {"rows": packed_table(parts), **growth.iloc[0][["from", "to", "measure"]]}
    if atlas and len(atlas.codes) <= _MOST_REGIONS_MAPPED:
        names = regions.drop_duplicates("region").set_index("region")["name"]
        data["atlas"] = packed_atlas(
            atlas, names.reindex(atlas.codes).fillna(atlas.codes.to_series())
        )
    out.page(__file__, data, "Regions")


def _tables(tables: Tables, settings: Profiles) -> Tables:
    regions = tables["regions"]
    specialities = specialities_in(tables)
    is_ranked = regions.index.isin(ranked_regions(regions, settings).index)
    sizes = tables["industries"].groupby("industry")["plants"].sum(min_count=1)
    industries = pd.DataFrame({"n": sizes, "regions": specialities.groupby("industry").size()})
    return {
        "regions": regions[_OF_REGIONS].assign(ranked=is_ranked),
        "cells": specialities[_OF_CELLS],
        "strongest": strongest(tables, settings).head(_PICTURED)[_OF_CELLS],
        "industries": industries.fillna({"regions": 0}).reset_index(),
    }
