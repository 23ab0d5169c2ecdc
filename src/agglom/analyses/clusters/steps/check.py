"""What `agglom check` looks at."""

from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.search import require_searchable
from agglom.regional.economic_area import economic_areas
from agglom.regional.industries import known_pairs
from agglom.regional.links import require_roads_nearby
from agglom.regional.regions import overlaid
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Clusters) -> None:
    tables = survey.tables
    require_searchable(tables["regions"], "links" in tables)
    strata, size = list(survey.counts.values()), len(survey.regions) / 3000
    known_pairs(settings.pairs, strata[0].rows, "clusters.pairs")
    tested = sum(map(survey.tested, strata))
    seconds = tested * (0.02 + 0.3 * size**2 + settings.draws * (0.0005 + 0.005 * size))
    survey.expect(
        "clusters", seconds, 10 + 10 * len(strata) + size * (10 + tested / 5), 0.7 + 0.2 * size**2
    )
    survey.link_regions()
    economic_areas(survey.regions, tables.get("land_cover"), survey.notes)
    if "roads" in tables:
        require_roads_nearby(survey.regions, overlaid(tables["roads"], survey.regions))
