"""What `agglom check` looks at."""

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.cost import cost_of
from agglom.analyses.localization.steps.population import populations_of
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost


def check(context: CheckContext, settings: Localization) -> None:
    _, populations = populations_of(context.regional, context.industries, settings)
    report_cost("localization", cost_of(populations.values(), settings), context.notes)
