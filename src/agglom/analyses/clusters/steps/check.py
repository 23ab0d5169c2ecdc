"""What `agglom check` looks at."""

from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.cost import cost_of
from agglom.analyses.clusters.steps.search import require_searchable
from agglom.core.cost import state_cost
from agglom.regional.economic_area import economic_areas
from agglom.regional.industries import known_pairs
from agglom.regional.links import require_roads_nearby
from agglom.regional.regions import overlaid
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Clusters) -> None:
    tables = survey.tables
    require_searchable(tables["regions"], "links" in tables)
    strata = list(survey.counts.values())
    known_pairs(settings.pairs, strata[0].rows, "clusters.pairs")
    state_cost("clusters", cost_of(strata, survey.industries, settings), survey.notes)
    survey.link_regions()
    economic_areas(survey.regions, tables.get("land_cover"), survey.notes)
    if "roads" in tables:
        require_roads_nearby(survey.regions, overlaid(tables["roads"], survey.regions))
