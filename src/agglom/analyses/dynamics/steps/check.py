"""What `agglom check` looks at."""

from agglom.analyses.dynamics.settings import Dynamics, panel_geography
from agglom.analyses.dynamics.steps.cost import cost_of
from agglom.analyses.dynamics.steps.estimate import design_of, panel_from
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost


def check(context: CheckContext, settings: Dynamics) -> None:
    roles = panel_geography(context.tables, settings.weights)
    regions, links = (context.tables.get(roles.get(role, "")) for role in ("regions", "links"))
    prepared = prepare_panel(context.tables["panel"], regions, links, settings, context.notes)
    design_of(panel_from(prepared, settings.horizon), settings)  # Each can refuse the panel.
    report_cost("dynamics", cost_of(prepared, settings), context.notes)
