"""What `agglom check` looks at."""

from agglom.analyses.dynamics.settings import Dynamics, panel_geography
from agglom.analyses.dynamics.steps.estimate import panel_from
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Dynamics) -> None:
    roles = panel_geography(survey.tables, settings.weights)
    regions, links = (survey.tables.get(roles.get(role, "")) for role in ("regions", "links"))
    prepared = prepare_panel(survey.tables["panel"], regions, links, settings, survey.notes)
    panel_from(prepared, settings.horizon)
