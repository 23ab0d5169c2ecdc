"""The time and memory of the localization tests."""

from collections.abc import Collection

from agglom.analyses.localization.methods.passes import distinct_pairs
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.own_draws import PLANT_COST
from agglom.analyses.localization.steps.population import Population
from agglom.analyses.localization.steps.shared_draws import CURVE_COST, CURVES_IN_MEMORY
from agglom.analyses.localization.steps.subjects import Subject
from agglom.core.cost import Cost
from agglom.core.machine import available_cores
from agglom.curves.bands import GIGABYTES_PER_DRAW
from agglom.curves.densities import ESTIMATORS, RATIOS

_SECONDS_PER_PAIR = 1e-9
_JUDGING_COST = 2.5e4
"""Of one draw's curve, in pairs."""
_SHIFT_COST = 100
"""Of shifting one pair, for each plant of the reference."""


def cost_of(populations: Collection[Population], settings: Localization) -> Cost:
    pairs = sum(_pairs_of_work(population, settings) for population in populations)
    rows = sum(len(population.rows) for population in populations)
    tested = sum(bool(s.estimators) for population in populations for s in population.testable)
    gigabytes = 0.6 + 4e-7 * rows + 2.5e-4 * tested
    gigabytes += 6e-6 * min(tested * settings.draws, CURVES_IN_MEMORY)
    gigabytes += GIGABYTES_PER_DRAW * settings.draws * min(tested, available_cores())
    if set(settings.estimators) & set(RATIOS):
        gigabytes += 6e-6 * max(len(population.everyone.pool.count) for population in populations)
    serial_seconds = 6 + 4 * len(populations) + 0.01 * tested + 6e-6 * rows
    return Cost(pairs * _SECONDS_PER_PAIR, serial_seconds, gigabytes)


def _pairs_of_work(population: Population, settings: Localization) -> float:
    """All that a stratum's tests do, as the number of pairs that would take as long."""
    once = 0.0
    each_draw = 0.0
    shared_costs: dict[object, float] = {}
    for subject in population.testable:
        if subject.unit.across:
            once += _SHIFT_COST * subject.reference.pool.size
        if not subject.estimators:
            continue
        unit = subject.unit
        sites = len(subject.reference.pool.count)
        tests = 2 if unit.across and settings.pair_sites == "conditional" else 1
        once += 2 * distinct_pairs(unit) + 5000 * subject.n + 2e7
        if set(subject.estimators) & set(ESTIMATORS):
            each_draw += CURVE_COST + 2 * tests * _JUDGING_COST
            if settings.weighted or (unit.across and tests == 1):
                each_draw += 1.3 * tests * unit.pair_count
            else:
                _add_shared_cost(shared_costs, subject, settings)
        for name in set(subject.estimators) & set(RATIOS):
            plants = min(len(unit.first), sites)
            each_draw += tests * (2 * distinct_pairs(unit) + PLANT_COST[name] * plants + CURVE_COST)
            once += 2 * sites * (tests * sites if name == "m" else 2 * plants)
    return once + settings.draws * (each_draw + sum(shared_costs.values()))


def _add_shared_cost(
    shared_costs: dict[object, float], subject: Subject, settings: Localization
) -> None:
    """A set of shared draws costs as much as the largest size that is drawn from it."""
    if subject.unit.across:
        shared_by: tuple[object, ...] = subject.keys
        pairs = float(subject.unit.pair_count)
    else:
        shared_by = (subject.reference,)
        pairs = min(subject.n, settings.exact_up_to) ** 2 / 2
    for key in shared_by:
        shared_costs[key] = max(shared_costs.get(key, 0), pairs)
