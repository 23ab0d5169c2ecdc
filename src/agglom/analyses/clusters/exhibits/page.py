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
from agglom.core.results import STRATUM, Tables, grouped, unstacked
from agglom.regional.strata import Strata, for_each_stratum
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.packing import key_of, packed_atlas, packed_integers, packed_table

_KEYS = [STRATUM, "industry"]
_OF_INDUSTRIES = [
    *(*_KEYS, "n", "note", "clusters", "essential_clusters", "agglomerations"),
    *("share_in_clusters", "p_value", "d_index"),
]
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


def add_page(
    results: Tables, settings: Clusters, atlas: Atlas, names: pd.Series, out: Exhibits
) -> None:
    summary = results["summary"]
    count, share = counts_of_shown(summary, settings)
    industries = summary[_OF_INDUSTRIES].assign(shown=count, share_in_shown=share)
    industries = industries.join(summary.loc[summary["pattern_holds"].fillna(True), _OF_PATTERNS])
    leading = shown(results["clusters"]).drop_duplicates(_KEYS)[[*_KEYS, "label"]]
    industries = industries.merge(leading.rename(columns={"label": "leading_cluster"}), how="left")
    pictured = for_each_stratum(
        unstacked(results),
        lambda _, tables: list(leading_clusters(tables, settings)["industry"][:1]),
    )
    data: dict[str, Any] = {
        "industries": packed_table(industries),
        "tested": bool(settings.draws),
        "pictured": [
            {"stratum": name, "industry": code}
            for name, codes in pictured.items()
            for code in codes
        ],
        "atlas": packed_atlas(atlas, names),
        "schemes": _schemes(results, atlas.codes),
    }
    if "districts" in results:
        data["districts"] = _districts(results, atlas.codes)
    out.page(__file__, data)


def _districts(results: Tables, codes: pd.Index) -> dict[str, Any]:
    keys = ["industry", "district"]
    strata = Strata.of(results)
    quotients = results["districts"].set_index([*keys, STRATUM])["location_quotient"]
    changes = main_district_changes(results)
    table = results["districts"][[*keys, "label"]].drop_duplicates()
    table = table.merge(changes[[*keys, "quotient_from", "quotient_to", "q_value"]], how="left")
    members = results["district_members"]
    return {
        "span": list(strata.main_comparison()),
        "rows": packed_table(table),
        "quotients": packed_table(quotients.reset_index()),
        "members": packed_table(
            members[keys].assign(position=codes.get_indexer(members["region"]))
        ),
    }


def _schemes(results: Tables, codes: pd.Index) -> dict[str, Any]:
    """For each industry, its clusters and three numbers for each region."""
    members = grouped(results["members"], _KEYS)
    containments = grouped(results["containments"], _KEYS)
    clusters = grouped(results["clusters"], _KEYS)
    schemes = {}
    for unit, cells in grouped(results["cells"], _KEYS).items():
        plants, cluster, contained = np.zeros((3, len(codes)), np.int64)
        plants[cells["position"]] = cells["plants"]
        if unit in members:
            cluster[codes.get_indexer(members[unit]["region"])] = members[unit]["cluster"]
            contained[codes.get_indexer(containments[unit]["region"])] = 1
        schemes[key_of(*unit)] = {
            "plants": packed_integers(plants),
            "cluster": packed_integers(cluster),
            # Most neighbours in the list are alike, and runs of zeros pack well.
            "containment_flips": packed_integers(np.abs(np.diff(contained, prepend=0))),
            "clusters": packed_table(clusters.get(unit, results["clusters"][:0])[_OF_CLUSTERS]),
        }
    return schemes
