"""What `agglom check` looks at."""

from agglom.analyses.concentration.settings import MAX_REGIONS, Concentration
from agglom.analyses.concentration.steps.measure import space_of
from agglom.regional.regions import require_at_most
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Concentration) -> None:
    require_at_most(survey.tables["regions"], MAX_REGIONS, "concentration")
    space_of(survey.regions, survey.counts, survey.notes)
    survey.link_regions()
