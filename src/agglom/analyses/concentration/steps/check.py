"""What `agglom check` looks at."""

from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.cost import cost_of
from agglom.analyses.concentration.steps.measure import require_regions, space_of, used_regions
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost
from agglom.regional.counts import Counts
from agglom.regional.strata import for_each_stratum


def check(context: CheckContext, settings: Concentration) -> None:
    data = context.regional
    require_regions(data.regions, context.counts)

    def check_stratum(stratum: str, counts: Counts) -> None:
        used = used_regions(data, stratum, counts)
        space_of(data.regions, counts, used, settings.fit, context.notes)

    for_each_stratum(context.counts, check_stratum)
    cost = cost_of(data.regions, context.counts.values(), context.industries, settings)
    report_cost("concentration", cost, context.notes)
    if data.has_map:
        _ = data.links
