"""The tests that keep draws of their own: weighted ones, pairs that move together, M and m."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from agglom.analyses.localization.methods import ratios
from agglom.analyses.localization.methods.establishments import Observation, own_curves
from agglom.analyses.localization.methods.plants import Unit
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.shared_draws import CURVE_COST, Test
from agglom.analyses.localization.steps.subjects import Reference, Subject
from agglom.core.arrays import FloatArray
from agglom.curves.bands import Verdict, envelope_test
from agglom.shards.work import Shard, Shared, Work, blocks

PLANT_COST = {"M": 1500, "m": 6000}
"""What one plant's curve costs beside its pairs, in pairs."""
_PAIRS_PER_SHARD = 2e9
_SLOTS_PER_SHARD = 10_000


@dataclass(frozen=True)
class _Draws:
    function: Callable[..., FloatArray]
    arguments: tuple[Any, ...]
    cost: float
    set_up: float
    """What each shard costs before its first draw."""
    observed: FloatArray


def density_tests(
    tests: list[Test],
    observations: Mapping[Subject, Observation],
    settings: Localization,
    work: Work,
) -> dict[Test, list[Verdict]]:
    draws = {}
    for subject, moves in tests:
        observation = observations[subject]
        pool = subject.reference.shared
        unit = Shared(subject.unit)
        draws[subject, moves] = _Draws(
            function=own_curves,
            arguments=(pool, unit, moves, observation.choice.smoothing),
            cost=subject.unit.pair_count + CURVE_COST,
            set_up=0,
            observed=observation.curves,
        )
    return _judged("draws of their own", draws, observations, settings, work)


def ratio_tests(
    estimator: str,
    tests: list[Test],
    observations: Mapping[Subject, Observation],
    settings: Localization,
    work: Work,
) -> dict[Test, list[Verdict]]:
    references = {subject.reference for subject, _ in tests}
    weighing = {reference: with_weight(reference) for reference in references}
    pools = {}
    units = {}
    windows = {}
    for subject, _ in tests:
        smoothing = observations[subject].choice.smoothing
        reference, slots = weighing[subject.reference]
        bandwidth = smoothing.k_bandwidth if estimator == "m" else 0.0
        windows[subject] = ratios.Window(smoothing.max_distance, bandwidth)
        pools[subject] = reference.shared
        units[subject] = Unit(slots[subject.unit.first], slots[subject.unit.second])
    shards = {}
    for subject, pool in pools.items():
        observed_from = (pool, units[subject], windows[subject])
        shards[subject] = Shard(ratios.observed_ratio, observed_from, subject.n)
    observed = work.map_units(f"observed {estimator}", shards)
    # M's weights around each site serve all industries. m's depend on the bandwidth.
    window_of_pool = {}
    if estimator == "M":
        window_of_pool = {pool: windows[subject] for subject, pool in pools.items()}
    tables = _tables(window_of_pool, work)
    draws = {}
    for subject, moves in tests:
        pool = pools[subject]
        each = PLANT_COST[estimator]
        arguments = (pool, units[subject], moves, windows[subject], tables.get(pool))
        cost = 2 * subject.unit.pair_count + each * len(subject.unit.first) + CURVE_COST
        sites = 0 if pool in tables else len(pool.value.count)
        draws[subject, moves] = _Draws(
            function=ratios.null_ratios,
            arguments=arguments,
            cost=cost,
            set_up=sites * (sites + each),
            observed=observed[subject][None],
        )
    return _judged(f"draws of {estimator}", draws, observations, settings, work)


def with_weight(reference: Reference) -> tuple[Reference, Any]:
    """The pool without plants that weigh nothing, and the new number of each old slot."""
    pool = reference.pool
    kept = pool.weight > 0 if len(pool.weight) else np.ones(len(pool.count), bool)
    numbers = (np.cumsum(kept) - 1).astype(np.int32)
    slots = pool.slots()
    if kept.all():
        return reference, numbers
    return replace(reference, shared=Shared(pool.only(slots[kept[slots]]))), numbers


def _tables(windows: Mapping[Shared, ratios.Window], work: Work) -> dict[Shared, Shared]:
    """For each pool, the table of `ratios.reciprocals` at all its sites."""
    groups = {}
    for pool, window in windows.items():
        cuts = blocks(len(pool.value.count), 1, _SLOTS_PER_SHARD)
        groups[pool] = [Shard(ratios.reciprocals, (pool, window, np.array(cut))) for cut in cuts]
    parts_of = work.map_groups("neighbours", groups)
    return {pool: Shared(np.concatenate(parts_of(pool))) for pool in groups}


def _judged(
    label: str,
    draws: Mapping[Test, _Draws],
    observations: Mapping[Subject, Observation],
    settings: Localization,
    work: Work,
) -> dict[Test, list[Verdict]]:
    """Make each test's draws, and give a verdict on each of its observed curves."""

    def shards(job: _Draws) -> list[Shard]:
        cuts = blocks(settings.draws, job.cost, max(_PAIRS_PER_SHARD, 8 * job.set_up))
        return [Shard(job.function, (*job.arguments, cut), job.cost * len(cut)) for cut in cuts]

    null_of = work.map_groups(label, {test: shards(job) for test, job in draws.items()})

    def verdicts(test: Test) -> list[Verdict]:
        subject, _ = test
        grid = observations[subject].choice.smoothing.grid
        null = np.concatenate(null_of(test))
        curves = zip(draws[test].observed, null.swapaxes(0, 1), strict=True)
        return [
            envelope_test(grid, curve, drawn, settings.alpha, settings.band)
            for curve, drawn in curves
        ]

    return dict(zip(draws, work.locally(verdicts, draws), strict=True))
