"""The Monte Carlo tests of each subject, by every estimator."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial, reduce

from agglom.analyses.localization.methods.establishments import CurveSettings, Observation
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.observe import observe_all
from agglom.analyses.localization.steps.own_draws import density_tests, ratio_tests
from agglom.analyses.localization.steps.shared_draws import (
    Observations,
    Test,
    Verdicts,
    shared_tests,
)
from agglom.analyses.localization.steps.subjects import Subject
from agglom.curves.bands import Verdict, both, envelope_test, recentred
from agglom.curves.densities import ESTIMATORS, RATIOS
from agglom.shards.work import Work


def run_tests(
    subjects: list[Subject], curve_settings: CurveSettings, settings: Localization, work: Work
) -> tuple[Observations, Mapping[Subject, Mapping[str, Verdict]]]:
    """Each subject's curves, and its verdict by each estimator. One with no spread has neither."""
    moves_of = {subject: subject.moves(work.seed, settings.pair_sites) for subject in subjects}
    observed = observe_all(moves_of, curve_settings, work)
    tests = [(subject, moves) for subject in observed for moves in moves_of[subject]]

    # A pair has two tests, one for each industry that moves.
    of_each_test: dict[tuple[Subject, str], list[Verdict]] = defaultdict(list)
    for (subject, _), verdicts in _by_densities(tests, observed, settings, work).items():
        grid = observed[subject].choice.smoothing.grid
        exact_curves = observed[subject].curves
        for name, verdict, exact in zip(ESTIMATORS, verdicts, exact_curves, strict=True):
            of_each_test[subject, name].append(recentred(verdict, exact.astype(float), grid))
    for name in RATIOS:
        if name not in settings.estimators:
            continue
        for (subject, _), verdicts in ratio_tests(name, tests, observed, settings, work).items():
            of_each_test[subject, name] += verdicts

    def verdict_on(subject: Subject, name: str) -> Verdict:
        grid = observed[subject].choice.smoothing.grid
        return reduce(partial(both, grid=grid), of_each_test[subject, name])

    return observed, {
        subject: {name: verdict_on(subject, name) for name in subject.estimators}
        for subject in observed
    }


def _by_densities(
    tests: list[Test], observed: Observations, settings: Localization, work: Work
) -> Verdicts:
    """The tests by K and L, in the order in which they were given."""
    tests = [
        (subject, moves) for subject, moves in tests if set(subject.estimators) & set(ESTIMATORS)
    ]
    verdicts = {}
    sharing_draws = []
    with_own_draws = []
    for subject, moves in tests:
        holds_every_site = not subject.unit.across and subject.n == subject.reference.pool.size
        if holds_every_site and not settings.weighted:
            verdicts[subject, moves] = _unmoved(observed[subject], settings)
        elif observed[subject].width:
            sharing_draws.append((subject, moves))
        else:
            with_own_draws.append((subject, moves))
    verdicts |= shared_tests(sharing_draws, observed, settings, work)
    verdicts |= density_tests(with_own_draws, observed, settings, work)
    return {test: verdicts[test] for test in tests}


def _unmoved(observation: Observation, settings: Localization) -> list[Verdict]:
    """An industry that holds every site is the same in every draw."""
    grid = observation.choice.smoothing.grid
    return [
        envelope_test(grid, curve, curve[None], settings.alpha, settings.band)
        for curve in observation.curves_on_null_bins
    ]
