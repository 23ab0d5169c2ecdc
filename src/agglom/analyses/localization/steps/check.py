"""What `agglom check` looks at."""

from agglom.analyses.localization.methods.passes import distinct_pairs
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.ladders import CURVE_COST
from agglom.analyses.localization.steps.own_draws import PLANT_COST
from agglom.analyses.localization.steps.population import Population, populations_of
from agglom.curves.densities import ESTIMATORS
from agglom.regional.survey import Survey

_SECONDS_A_PAIR = 1e-9
_JUDGING_COST = 2.5e4
"""Of one draw's curve, in pairs."""


def check(survey: Survey, settings: Localization) -> None:
    plants = survey.tables["establishments" if "establishments" in survey.tables else "counts"]
    centres = None if "x" in plants and plants["x"].count() >= 2 else survey.centres
    strata = populations_of(plants, centres, survey.industries, settings, survey.notes)
    pairs = sum(_pairs_of_work(population, settings) for population in strata.values())
    tested = [s for own in strata.values() for s in own.subjects if not s.obstacle]
    sites = max(len(own.everyone.pool.count) for own in strata.values())
    curves = min(len(tested) * settings.draws, 300_000) * 6e-6 + len(tested) * 2.5e-4
    tables = sites * 6e-6 * bool(set(settings.estimators) - set(ESTIMATORS))
    alone = 6 + 4 * len(strata) + 0.01 * len(tested) + 6e-6 * len(plants)
    survey.expect(
        "localization", pairs * _SECONDS_A_PAIR, alone, 0.6 + 4e-7 * len(plants) + curves + tables
    )


def _pairs_of_work(population: Population, settings: Localization) -> float:
    """All that a stratum's tests do, as the number of pairs that would take as long."""
    once, a_draw = 0.0, 0.0
    ladders: dict[object, float] = {}
    for subject in (s for s in population.subjects if not s.obstacle):
        unit, sites = subject.unit, len(subject.reference.pool.count)
        tests = 2 if unit.across and settings.pair_sites == "conditional" else 1
        once += 2 * distinct_pairs(unit) + 5000 * subject.n + 2e7
        if set(subject.estimators) & set(ESTIMATORS):
            a_draw += tests * (CURVE_COST / tests + 2 * _JUDGING_COST)
            if settings.weighted or (unit.across and tests == 1):
                a_draw += tests * 1.3 * unit.pair_count
            else:
                cost = (
                    unit.pair_count
                    if unit.across
                    else min(subject.n, settings.exact_up_to) ** 2 / 2
                )
                for stays in subject.keys if unit.across else [subject.reference]:
                    ladders[stays] = max(ladders.get(stays, 0), cost)
        for name in set(subject.estimators) & set(PLANT_COST):
            plants = min(len(unit.first), sites)
            a_draw += tests * (2 * distinct_pairs(unit) + PLANT_COST[name] * plants + CURVE_COST)
            once += 2 * sites * (tests * sites if name == "m" else 2 * plants)
    return once + settings.draws * (a_draw + sum(ladders.values()))
