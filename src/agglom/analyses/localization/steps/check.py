"""What `agglom check` looks at."""

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.cost import cost_of
from agglom.analyses.localization.steps.localize import curve_settings_of, subjects_to_test
from agglom.analyses.localization.steps.observe import observe_all
from agglom.analyses.localization.steps.population import populations_of
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost
from agglom.curves.bandwidths import may_be_refused


def check(context: CheckContext, settings: Localization) -> None:
    _, populations = populations_of(context.regional, context.industries, settings)
    report_cost("localization", cost_of(populations.values(), settings), context.notes)
    work = context.work()
    curve_settings = curve_settings_of(populations.values(), settings, work)
    subjects = subjects_to_test(populations.values())
    diameter = max((subject.reference.pool.diameter for subject in subjects), default=0)
    if may_be_refused(curve_settings.rules, curve_settings.max_distance, diameter):
        moves = {subject: subject.moves(work.seed, settings.pair_sites) for subject in subjects}
        observe_all(moves, curve_settings, work)
