"""What page.js shows of the clusters."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.clusters.exhibits.findings import (
    counts_of_shown,
    leading_clusters,
    main_district_changes,
)
from agglom.analyses.clusters.results import shown
from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import STRATUM, grouped
from agglom.regional.regions import region_names
from agglom.report.maps import Atlas
from agglom.report.packing import key_of, packed_atlas, packed_integers, packed_table
from agglom.report.view import View

_KEYS = [STRATUM, "industry"]
_COUNTS = ["clusters", "essential_clusters", "agglomerations"]
_OF_INDUSTRIES = [*_KEYS, "n", "note", *_COUNTS, "share_in_clusters", "p_value", "d_index"]
_OF_PATTERNS = ["global_extent", "local_density", "pattern"]
_OF_CLUSTERS = [
    "cluster",
    "label",
    "essential",
    "plants",
    "location_quotient",
    "p_value",
    "significant",
]


def page(view: View[Clusters]) -> dict[str, Any]:
    summary = view["summary"]
    count, share = counts_of_shown(summary, view.settings)
    industries = summary[_OF_INDUSTRIES].assign(shown=count, share_in_shown=share)
    industries = industries.join(summary.loc[summary["pattern_holds"].fillna(True), _OF_PATTERNS])
    leading = shown(view["clusters"]).drop_duplicates(_KEYS)[[*_KEYS, "label"]]
    industries = industries.merge(leading.rename(columns={"label": "leading_cluster"}), how="left")
    atlas = view.atlas or Atlas(view.map)
    data: dict[str, Any] = {
        "industries": packed_table(industries),
        "tested": bool(view.settings.draws),
        "pictured": [
            {"stratum": stratum, "industry": code}
            for stratum, part in view.by_stratum.items()
            for code in leading_clusters(part)["industry"].head(1)
        ],
        "atlas": packed_atlas(atlas, region_names(view.map)),
        "schemes": _schemes(view, atlas.codes),
    }
    if "districts" in view:
        data["districts"] = _districts(view, atlas.codes)
    return data


def _districts(view: View[Clusters], codes: pd.Index) -> dict[str, Any]:
    keys = ["industry", "district"]
    quotients = view["districts"].set_index([*keys, STRATUM])["location_quotient"]
    changes = main_district_changes(view)
    table = view["districts"][[*keys, "label"]].drop_duplicates()
    table = table.merge(changes[[*keys, "quotient_from", "quotient_to", "q_value"]], how="left")
    members = view["district_members"]
    return {
        "span": list(view.strata.main_comparison()),
        "rows": packed_table(table),
        "quotients": packed_table(quotients.reset_index()),
        "members": packed_table(
            members[keys].assign(position=codes.get_indexer(members["region"]))
        ),
    }


def _schemes(view: View[Clusters], codes: pd.Index) -> dict[str, Any]:
    """For each industry, its clusters and three numbers for each region."""
    members = grouped(view["members"], _KEYS)
    containments = grouped(view["containments"], _KEYS)
    clusters = grouped(view["clusters"], _KEYS)
    schemes = {}
    for unit, cells in grouped(view["cells"], _KEYS).items():
        plants = np.zeros(len(codes), np.int64)
        cluster = np.zeros(len(codes), np.int64)
        contained = np.zeros(len(codes), np.int64)
        plants[cells["position"]] = cells["plants"]
        if unit in members:
            cluster[codes.get_indexer(members[unit]["region"])] = members[unit]["cluster"]
            contained[codes.get_indexer(containments[unit]["region"])] = 1
        schemes[key_of(*unit)] = {
            "plants": packed_integers(plants),
            "cluster": packed_integers(cluster),
            # Most neighbours in the list are alike, and runs of zeros pack well.
            "containment_flips": packed_integers(np.abs(np.diff(contained, prepend=0))),
            "clusters": packed_table(clusters.get(unit, view["clusters"][:0])[_OF_CLUSTERS]),
        }
    return schemes
