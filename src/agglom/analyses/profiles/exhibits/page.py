"""What page.js shows of the profiles."""

from typing import Any

import pandas as pd

from agglom.analyses.profiles.exhibits.rankings import (
    featured_regions,
    has_plants,
    main_growth,
    ranked_regions,
    specialities_in,
    strongest,
)
from agglom.analyses.profiles.settings import Profiles
from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import tables_by_stratum
from agglom.report.packing import packed_atlas, packed_table
from agglom.report.view import View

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
_MOST_OF_PER_REGION = 30
_PICTURED = 6


def page(view: View[Profiles]) -> dict[str, Any]:
    tables = tables_by_stratum(view.by_stratum, lambda _, part: _tables(part))
    regions = tables["regions"]
    data: dict[str, Any] = {
        "has_plants": has_plants(view),
        "has_jobs": bool(regions["employment"].count()),
        "featured": featured_regions(view)[:1],
        "industries": packed_table(tables["industries"]),
        "regions": packed_table(regions, digits=3),
        "cells": packed_table(_first_of_each_region(tables["cells"]), digits=3),
        "strongest": packed_table(tables["strongest"], digits=3),
    }
    growth = main_growth(view)
    if len(growth):
        parts = growth[["change", "national", "mix", "local"]].round().reset_index()
        data["growth"] = {"rows": packed_table(parts), **growth.iloc[0][["from", "to", "measure"]]}
    atlas = view.atlas
    if atlas and len(atlas.codes) <= _MOST_REGIONS_MAPPED:
        names = regions.drop_duplicates("region").set_index("region")["name"]
        names = names.reindex(atlas.codes).fillna(atlas.codes.to_series())
        data["atlas"] = packed_atlas(atlas, names)
    return data


def _first_of_each_region(cells: pd.DataFrame) -> pd.DataFrame:
    """The same number of each region's specialities: as many as the page has room for."""
    rank = cells.groupby([STRATUM, "region"]).cumcount()
    cells_up_to_rank = rank.value_counts().sort_index().cumsum()
    ranks_that_fit = int((cells_up_to_rank <= _MOST_CELLS).sum())
    return cells[rank < max(1, min(ranks_that_fit, _MOST_OF_PER_REGION))]


def _tables(view: View[Profiles]) -> Tables:
    regions = view["regions"]
    specialities = specialities_in(view)
    is_ranked = regions.index.isin(ranked_regions(view).index)
    sizes = view["industries"].groupby("industry")["plants"].sum(min_count=1)
    industries = pd.DataFrame({"n": sizes, "regions": specialities.groupby("industry").size()})
    return {
        "regions": regions[_OF_REGIONS].assign(ranked=is_ranked),
        "cells": specialities[_OF_CELLS],
        "strongest": strongest(view).head(_PICTURED)[_OF_CELLS],
        "industries": industries.fillna({"regions": 0}).reset_index(),
    }
