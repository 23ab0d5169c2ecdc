"""The second containment of each scheme, which Mori and Smith's Figure 7.10 maps."""

import pandas as pd

from agglom.analyses.clusters.results import SECOND_CONTAINMENTS, SECOND_PATTERNS
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.schemes import scheme_from
from agglom.core.results import Tables, grouped, unstacked
from agglom.regional.strata import tables_by_stratum


def second_containments(
    searched: Tables, country: Country, settings: Clusters, zeta: float
) -> dict[str, pd.DataFrame]:
    def of_stratum(_stratum: str, tables: Tables) -> Tables:
        part = country.of_stratum(tables["everyone"], settings.reference)
        patterns = []
        regions = []
        for code, cells in grouped(tables["cells"], "industry").items():
            pattern = scheme_from(cells, part, settings.mu, zeta).pattern
            if pattern:
                extent = pattern.global_extent
                patterns.append((code, pattern.essential, extent, pattern.local_density))
                regions += [(code, region) for region in part.regions[pattern.containment]]
        return {
            SECOND_PATTERNS.name: SECOND_PATTERNS.of(patterns),
            SECOND_CONTAINMENTS.name: SECOND_CONTAINMENTS.of(regions),
        }

    return tables_by_stratum(unstacked(searched, "everyone"), of_stratum)
