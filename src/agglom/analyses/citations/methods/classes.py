"""The K and L tests of one patent class (Murata et al. 2016, section 5)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from agglom.analyses.citations.methods.draws import Candidates
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams
from agglom.curves.bands import Verdict, envelope_test
from agglom.curves.bandwidths import Choice, Rules, choose_with_spread
from agglom.curves.densities import GRID_POINTS, Smoother, densities, l_density, smoother_for
from agglom.curves.samples import ListedDistances, bin_numbers

_PICKS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Procedure:
    """How every class is tested."""

    draws: int
    alpha: float
    band: str
    max_distance: float | None


@dataclass(frozen=True)
class ClassTest:
    choice: Choice
    verdicts: tuple[Verdict, ...]


@dataclass(frozen=True)
class Variant:
    """The outcome of the L test under other rules."""

    choice: Choice
    gamma: float
    first_distance: float
    p_value: float


def class_test(
    rows: Candidates, rules: Rules, procedure: Procedure, streams: Streams
) -> ClassTest | None:
    """The K and L tests of one class. None if its distances do not vary."""
    rows = replace(rows)  # A copy, so that its cached table is freed when this class is done.
    choice = choose_for_class(rows, rules, procedure, streams)
    if choice is None:
        return None
    (curves,) = _curves(rows, [smoother_for(choice.smoothing)], procedure, streams, with_k=True)
    grid = choice.smoothing.grid
    verdicts = []
    for of_estimator in curves.swapaxes(0, 1):
        observed = of_estimator[0]
        null = of_estimator[1:]
        verdicts.append(envelope_test(grid, observed, null, procedure.alpha, procedure.band))
    return ClassTest(choice, tuple(verdicts))


def variant_tests(
    rows: Candidates, variants: tuple[Rules, ...], procedure: Procedure, streams: Streams
) -> tuple[Variant, ...]:
    """The L test under several bandwidth rules, on the same draws.

    Rules that choose the same smoothing share one test.
    """
    rows = replace(rows)  # A copy, so that its cached table is freed when this class is done.
    choices = []
    for rules in variants:
        if choice := choose_for_class(rows, rules, procedure, streams):
            choices.append(choice)

    smoothings = list(dict.fromkeys(choice.smoothing for choice in choices))
    smoothers = [smoother_for(smoothing) for smoothing in smoothings]
    all_curves = _curves(rows, smoothers, procedure, streams, with_k=False)
    verdicts = {}
    for smoothing, curves in zip(smoothings, all_curves, strict=True):
        observed = curves[0, 0]
        null = curves[1:, 0]
        verdicts[smoothing] = envelope_test(
            smoothing.grid, observed, null, procedure.alpha, procedure.band
        )

    outcomes = []
    for choice in choices:
        verdict = verdicts[choice.smoothing]
        outcomes.append(Variant(choice, verdict.gamma, verdict.first_distance, verdict.p_value))
    return tuple(outcomes)


def choose_for_class(
    rows: Candidates, rules: Rules, procedure: Procedure, streams: Streams
) -> Choice | None:
    """The bandwidths and bin width that the rules give. None if the distances do not vary."""
    distances = rows.distances
    end = procedure.max_distance or float(np.median(distances.values))

    def null_draw(draw: int) -> ListedDistances:
        return ListedDistances(distances.values[rows.draw(streams.draw(draw))])

    observed = ListedDistances(distances.values[distances.start[:-1]])
    return choose_with_spread(observed, null_draw, end, rules) if end > 0 else None


def _curves(
    rows: Candidates,
    smoothers: list[Smoother],
    procedure: Procedure,
    streams: Streams,
    with_k: bool,
) -> list[FloatArray]:
    """For each smoother, the observed curves and then each draw's."""
    values = rows.distances.values.astype(float)
    bins = [bin_numbers(values, smoother.width, smoother.bins) for smoother in smoothers]
    blocks: list[list[FloatArray]] = [[] for _ in smoothers]
    for chosen in _all_picks(rows, procedure.draws, streams):
        for at, smoother in enumerate(smoothers):
            blocks[at].append(_smooth(smoother, bins[at], chosen, with_k))
    return [np.concatenate(of_smoother) for of_smoother in blocks]


def _all_picks(rows: Candidates, draws: int, streams: Streams) -> Iterator[IntArray]:
    """Blocks of indexes into the distances, a row for each draw. First come the observed ones."""
    start = rows.distances.start
    yield start[None, :-1].copy()
    size = max(1, _PICKS_AT_ONCE // len(start))
    for first in range(0, draws, size):
        block = range(first, min(first + size, draws))
        yield np.array([rows.draw(streams.draw(draw)) for draw in block])


@kernel
def _smooth(smoother: Smoother, bins: IntArray, chosen: IntArray, with_k: bool) -> FloatArray:
    """For each row of `chosen`, the K- and L-density of those distances, or L alone."""
    curves = np.empty((len(chosen), 2 if with_k else 1, GRID_POINTS), np.float32)
    for draw in range(len(chosen)):
        counts = np.zeros(smoother.bins + 1)
        total = float(chosen.shape[1])
        for slot in chosen[draw]:
            counts[bins[slot]] += 1.0
        if with_k:
            curves[draw] = densities(smoother, counts[:-1], total)
        else:
            curves[draw, 0] = l_density(smoother, counts[:-1], total)
    return curves
