"""What `agglom check` looks at."""

from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.measure import require_regions, space_of, used_regions
from agglom.regional.regions import regions_named_in
from agglom.regional.strata import subject_in
from agglom.regional.survey import Survey


def check(survey: Survey, settings: Concentration) -> None:
    mapped = "regions" in survey.tables
    regions = survey.regions if mapped else regions_named_in(survey.plants)
    require_regions(regions, survey.counts)
    seconds, largest = 0.0, 0.0
    for stratum, counts in survey.counts.items():
        used = used_regions(regions, counts, subject_in("concentration", stratum), survey.notes)
        if not isinstance(space_of(regions, counts, used, survey.notes), str):
            size, nodes = used.sum() / 3000, 1 if settings.delta else 32
            each = 0.03 + size**2 * (0.02 * nodes + settings.permutations / 5000)
            tests = 0 if settings.delta else 0.7 * size**3
            seconds += (6 * nodes + 4) * size**3 + survey.tested(counts) * (each + tests)
            largest = max(largest, size**2 * (1.2 + 0.04 * nodes))
    survey.expect(
        "concentration", seconds, 8 * len(survey.counts) + len(regions) / 300, 0.6 + largest
    )
    if mapped:
        survey.link_regions()
