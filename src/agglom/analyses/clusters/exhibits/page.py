"""What page.js shows of the clusters."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.results import STRATUM, Tables, grouped
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.packing import key_of, packed_atlas, packed_integers, packed_table

_KEYS = [STRATUM, "industry"]
_OF_INDUSTRIES = [
    *(*_KEYS, "n", "note", "clusters", "essential_clusters", "agglomerations"),
    *("share_in_clusters", "p_value", "global_extent", "local_density", "pattern", "d_index"),
]
_OF_CLUSTERS = ["cluster", "label", "essential", "plants", "location_quotient", "p_value"]


def add_page(results: Tables, atlas: Atlas, names: pd.Series, out: Exhibits) -> None:
    clusters = results["clusters"]
    leading = clusters.loc[clusters["cluster"] == 1, [*_KEYS, "label"]]
    industries = results["summary"][_OF_INDUSTRIES].merge(
        leading.rename(columns={"label": "leading_cluster"}), how="left"
    )
    data = {
        "industries": packed_table(industries),
        "atlas": packed_atlas(atlas, names),
        "schemes": _schemes(results, atlas.codes),
    }
    out.page(__file__, data)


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
