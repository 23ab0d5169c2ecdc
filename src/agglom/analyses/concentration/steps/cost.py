"""The time and memory of the concentration indexes."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from agglom.analyses.concentration.settings import MAX_FOR_SPILLOVERS, MAX_MODELLED, Concentration
from agglom.core.cost import Cost
from agglom.regional.counts import Counts
from agglom.regional.settings import Industries


def cost_of(
    regions: pd.DataFrame,
    strata: Collection[Counts],
    industries: Industries,
    settings: Concentration,
) -> Cost:
    seconds = 0.0
    gigabytes = 0.0
    for counts in strata:
        used = np.count_nonzero(counts.plants())
        if not {"x", "area"} <= set(regions) or used > MAX_FOR_SPILLOVERS:
            continue
        size = used / 3000  # Relative to the US counties.
        tested = len(counts.large_enough(industries.min_establishments))
        seconds += 4 * size**3 + tested * size**2 * (0.02 + settings.permutations / 5000)
        gigabytes = max(gigabytes, 0.35 * size**2)
        if settings.fit and used <= MAX_MODELLED:
            nodes = 1 if settings.delta else 32
            each = 0.03 + 0.02 * nodes * size**2
            if not settings.delta:
                each += 0.7 * size**3
            seconds += 6 * nodes * size**3 + tested * each
            gigabytes = max(gigabytes, size**2 * (1.2 + 0.04 * nodes))
    return Cost(seconds, 4 + 4 * len(strata) + len(regions) / 300, 0.6 + gigabytes)
