"""What `agglom check` looks at."""

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.cost import cost_of
from agglom.analyses.localization.steps.population import populations_of
from agglom.core.cost import state_cost
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Localization) -> None:
    plants = survey.tables["establishments" if "establishments" in survey.tables else "counts"]
    centres = None if "x" in plants and plants["x"].count() >= 2 else survey.centres
    strata = populations_of(plants, centres, survey.industries, settings, survey.notes)
    state_cost("localization", cost_of(strata.values(), len(plants), settings), survey.notes)
