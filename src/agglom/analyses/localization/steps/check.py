"""What `agglom check` looks at."""

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import population_of
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Localization) -> None:
    population_of(survey.tables["establishments"], survey.industries, settings, survey.notes)
