"""What `agglom check` looks at."""

from agglom.analyses.dynamics.settings import Dynamics, panel_geography
from agglom.analyses.dynamics.steps.estimate import panel_from
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Dynamics) -> None:
    roles = panel_geography(survey.tables, settings.weights)
    regions, links = (survey.tables.get(roles.get(role, "")) for role in ("regions", "links"))
    prepared = prepare_panel(survey.tables["panel"], regions, links, settings, survey.notes)
    size = max(len(panel_from(prepared, settings.horizon).movements().origin), 1000)
    draws = settings.bootstrap + settings.permutations + settings.flips
    seconds = draws * size * 2e-6 * (settings.lattice / 50) ** 2 * (1000 / size) ** (1 / 3)
    survey.expect("dynamics", seconds, 12 + size * 1e-4, 0.5 + size * 5e-6)
