"""What `agglom check` looks at."""

from agglom.analyses.dynamics.settings import Dynamics, panel_geography
from agglom.analyses.dynamics.steps.cost import cost_of
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.core.cost import state_cost
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Dynamics) -> None:
    roles = panel_geography(survey.tables, settings.weights)
    regions, links = (survey.tables.get(roles.get(role, "")) for role in ("regions", "links"))
    prepared = prepare_panel(survey.tables["panel"], regions, links, settings, survey.notes)
    state_cost("dynamics", cost_of(prepared, settings), survey.notes)
