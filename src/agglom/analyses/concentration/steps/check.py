"""What `agglom check` looks at."""

from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.cost import cost_of
from agglom.analyses.concentration.steps.measure import require_regions, space_of, used_regions
from agglom.core.cost import state_cost
from agglom.regional.regions import regions_named_in
from agglom.regional.strata import subject_in
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Concentration) -> None:
    mapped = "regions" in survey.tables
    regions = survey.regions if mapped else regions_named_in(survey.plants)
    require_regions(regions, survey.counts)
    for stratum, counts in survey.counts.items():
        used = used_regions(regions, counts, subject_in("concentration", stratum), survey.notes)
        space_of(regions, counts, used, survey.notes)
    cost = cost_of(regions, survey.counts.values(), survey.industries, settings)
    state_cost("concentration", cost, survey.notes)
    if mapped:
        survey.link_regions()
