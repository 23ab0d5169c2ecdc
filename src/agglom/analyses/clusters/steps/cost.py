"""The time and memory of the search for clusters."""

from collections.abc import Collection

from agglom.analyses.clusters.settings import Clusters
from agglom.core.cost import Cost
from agglom.regional.counts import Counts
from agglom.regional.settings import Industries


def cost_of(strata: Collection[Counts], industries: Industries, settings: Clusters) -> Cost:
    size = max(counts.regions for counts in strata) / 3000  # Relative to the US counties.
    tested = sum(len(counts.large_enough(industries.min_establishments)) for counts in strata)
    each = 0.02 + 0.3 * size**2 + settings.draws * (0.0005 + 0.005 * size)
    serial_seconds = 10 + 10 * len(strata) + size * (10 + tested / 5)
    return Cost(tested * each, serial_seconds, 0.7 + 0.2 * size**2)
