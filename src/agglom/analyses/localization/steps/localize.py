"""Localization tests of all selected industries, their groups and their pairs."""

from collections.abc import Iterable, Mapping
from functools import reduce

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.establishments import Observation, Question
from agglom.analyses.localization.methods.plants import Moves, median_distance
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps import tables
from agglom.analyses.localization.steps.cost import cost_of
from agglom.analyses.localization.steps.ladders import ladder_tests
from agglom.analyses.localization.steps.observe import null_shares, observe_all
from agglom.analyses.localization.steps.own_draws import density_tests, ratio_tests
from agglom.analyses.localization.steps.population import Population, Subject, populations_of
from agglom.core.cost import question_cost
from agglom.core.errors import InputError, counted
from agglom.core.monte_carlo import Streams
from agglom.core.results import stacked
from agglom.curves.bands import Verdict, both, judge, moved_to
from agglom.curves.densities import ESTIMATORS, RATIOS
from agglom.curves.verdicts import rules_of
from agglom.regional.settings import Industries
from agglom.shards.work import Work


def localize(
    plants: pd.DataFrame,
    centres: pd.DataFrame | None,
    industries: Industries,
    settings: Localization,
    work: Work,
) -> dict[str, pd.DataFrame]:
    strata = populations_of(plants, centres, industries, settings, work.notes)
    question_cost("localization", cost_of(strata.values(), len(plants), settings), work.notes)
    end = settings.max_distance or _default_range(strata.values(), work)
    question = Question(end, rules_of(settings), tuple(settings.distances) or _round_distances(end))
    subjects = [s for population in strata.values() for s in population.testable]
    seen, verdicts = run_tests(subjects, question, settings, work)
    pools = dict.fromkeys(s.reference for s in seen if s.table == "summary")
    shares, results = null_shares(pools, question.distances, work), {}
    for stratum, population in strata.items():
        own = results[stratum] = tables.verdict_tables(population, seen, verdicts, settings)
        tested = [s for s in population.subjects if s.table == "summary" and s in seen]
        own["by_distance"] = tables.by_distance(tested, seen, verdicts, shares, question.distances)
        if "M" in settings.estimators:
            own["plants"] = tables.own_ratios(population, tested, question.distances, work)
        if settings.pairs:
            own["egk"] = tables.coagglomeration(population, end)
    return stacked(results)


def run_tests(
    subjects: list[Subject], question: Question, settings: Localization, work: Work
) -> tuple[dict[Subject, Observation], dict[Subject, dict[str, Verdict]]]:
    moves = {s: s.moves(work.seed, settings.pair_sites) for s in subjects}
    seen = observe_all(moves, question, work)
    return seen, _verdicts({s: moves[s] for s in seen}, seen, settings, work)


def _verdicts(
    moves: Mapping[Subject, list[Moves]],
    seen: Mapping[Subject, Observation],
    settings: Localization,
    work: Work,
) -> dict[Subject, dict[str, Verdict]]:
    tests = [(subject, own) for subject, every in moves.items() for own in every]
    smooth = [test for test in tests if set(test[0].estimators) & set(ESTIMATORS)]
    whole = {t for t in smooth if not t[0].unit.across and t[0].n == t[0].reference.pool.size}
    whole = set() if settings.weighted else whole
    found = {test: _unmoved(seen[test[0]], settings) for test in whole}
    found |= ladder_tests(
        [t for t in smooth if seen[t[0]].width and t not in whole], seen, settings, work
    )
    found |= density_tests([t for t in smooth if not seen[t[0]].width], seen, settings, work)
    named: dict[tuple[Subject, str], list[Verdict]] = {}
    for (subject, _), (by_k, by_l) in ((test, found[test]) for test in smooth):
        for name, verdict, exact in zip(
            ESTIMATORS, (by_k, by_l), seen[subject].curves, strict=True
        ):
            moved = moved_to(verdict, exact.astype(float), seen[subject].choice.smoothing.grid)
            named.setdefault((subject, name), []).append(moved)
    for name in (name for name in RATIOS if name in settings.estimators):
        for (subject, _), own in ratio_tests(name, tests, seen, settings, work).items():
            named.setdefault((subject, name), []).extend(own)

    def verdict_on(subject: Subject, name: str) -> Verdict:
        grid = seen[subject].choice.smoothing.grid
        return reduce(lambda first, second: both(first, second, grid), named[subject, name])

    return {s: {name: verdict_on(s, name) for name in s.estimators} for s in moves}


def _unmoved(seen: Observation, settings: Localization) -> list[Verdict]:
    """An industry that holds every site is the same in every draw."""
    grid = seen.choice.smoothing.grid
    return [judge(grid, own, own[None], settings.alpha, settings.band) for own in seen.ranked]


def _default_range(strata: Iterable[Population], work: Work) -> float:
    pools = [own.everyone.pool for own in strata if own.everyone.pool.size > 1]
    streams = Streams.of(work.seed, "localization range")
    medians = work.locally(lambda pool: median_distance(pool, streams.draw(0)), pools)
    if not medians or (median := float(np.median(medians))) < 1e-9:
        raise InputError(
            f"Most of the {counted(sum(pool.size for pool in pools), 'establishment')} are on one "
            "site, so their median distance is 0. Check the coordinates, or set "
            "localization.max_distance."
        )
    return median if len(medians) == 1 else float(f"{median:.2g}")


def _round_distances(end: float) -> tuple[float, ...]:
    top = int(np.floor(np.log10(end)))
    every = (float(f"{step}e{power}") for power in range(top - 3, top + 1) for step in (1, 2, 5))
    return tuple(distance for distance in every if end / 300 <= distance <= end)
