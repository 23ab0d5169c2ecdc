"""What `agglom check` looks at."""

from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.cost import cost_of
from agglom.analyses.clusters.steps.country import require_searchable
from agglom.analyses.clusters.steps.search import territories_in
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost
from agglom.regional.counts import require_plants
from agglom.regional.industries import known_pairs
from agglom.regional.links import network_of, require_roads_nearby
from agglom.regional.regions import in_regions_system


def check(context: CheckContext, settings: Clusters) -> None:
    data = context.regional
    require_searchable(data)
    require_plants(data.counts, "clusters")
    counts = list(context.counts.values())
    known_pairs(settings.pairs, counts[0].rows, "clusters.pairs")
    report_cost("clusters", cost_of(counts, context.industries, settings), context.notes)
    # Routing along the roads takes too long for a check, and territories need no lengths.
    territories_in(data, network_of(data.links.assign(length=1.0), data.standing), context.counts)
    _ = data.economic_area
    if "roads" in data.inputs:
        require_roads_nearby(data.regions, in_regions_system(data.inputs["roads"], data.regions))
