"""The K- and L-density of one industry, or of a pair (Duranton and Overman 2005)."""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.localization.methods.passes import common_width, sample_of
from agglom.analyses.localization.methods.plants import Moves, Pool, Unit
from agglom.core.arrays import FloatArray
from agglom.curves.bandwidths import Choice, Rules, choose_with_spread
from agglom.curves.densities import MAX_BINS, Smoother, Smoothing, densities, smoother_for
from agglom.curves.pairs import Pairs, pair_histogram, pair_weight
from agglom.curves.samples import DistanceSample

# How many bins of shared draws must fit into each width of the K-density and the L-density.
_BINS_PER_K_BANDWIDTH = 64
_BINS_PER_L_BANDWIDTH = 32
_BINS_PER_L_BIN = 16


@dataclass(frozen=True)
class CurveSettings:
    """The settings that are the same for every industry or pair."""

    max_distance: float
    rules: Rules
    distances: tuple[float, ...] = ()


@dataclass(frozen=True)
class Observation:
    choice: Choice
    curves: FloatArray
    shares: FloatArray
    """The share of pairs within each of `CurveSettings.distances`."""
    width: float
    """The bin width of the shared draws that it is tested against, or 0 if it needs its own."""
    curves_on_null_bins: FloatArray
    """The curves on the bins of its draws, so that both are treated exactly alike."""


def observe(
    pool: Pool, unit: Unit, moves: Moves, settings: CurveSettings, counts: FloatArray | None = None
) -> Observation | None:
    """Choose the widths and estimate both curves. None if no sample has any spread."""

    def null_draw(draw: int) -> DistanceSample:
        (drawn,) = moves.of(unit, pool, range(draw, draw + 1))
        return sample_of(pool, drawn)

    sample = sample_of(pool, unit, counts)
    choice = choose_with_spread(sample, null_draw, settings.max_distance, settings.rules)
    if not choice:
        return None
    smoothing = choice.smoothing
    shares = sample.shares_within(np.array(settings.distances))
    is_weighted = len(pool.weight) > 0
    both_sides_move = unit.across and moves.kind in ("all", "own")
    if is_weighted or both_sides_move:  # Shared draws cannot serve these tests.
        curves = _curves(unit.pairs(pool, unit), smoother_for(smoothing))
        return Observation(choice, curves, shares, 0.0, curves)

    def curves_on(smoother: Smoother) -> FloatArray:
        if not sample.resolution:
            return _curves(unit.pairs(pool), smoother)
        return densities(smoother, sample.histogram(smoother.width, smoother.bins), sample.count)

    width = shared_width(smoothing, common_width(pool), sample.resolution)
    exact = curves_on(smoother_for(smoothing))
    on_null_bins = curves_on(smoother_for(smoothing, width))
    return Observation(choice, exact, shares, width, on_null_bins)


def shared_width(smoothing: Smoothing, common: float, least: float) -> float:
    """The bin width of shared draws, for this smoothing.

    It is `common`, halved while a bandwidth needs it, or doubled while that loses nothing.
    """
    h_k = smoothing.k_bandwidth
    h_l = smoothing.l_bandwidth
    widest_accurate = min(h_k / _BINS_PER_K_BANDWIDTH, h_l / _BINS_PER_L_BANDWIDTH)
    narrowest_possible = max(least, smoothing.reach / MAX_BINS)
    widest_lossless = min(widest_accurate / 2, smoothing.binwidth / _BINS_PER_L_BIN)
    width = common
    while width > widest_accurate and width / 2 >= narrowest_possible:
        width /= 2
    while 2 * width <= widest_lossless:
        width *= 2
    return width


def own_curves(
    pool: Pool, unit: Unit, moves: Moves, smoothing: Smoothing, draws: range
) -> FloatArray:
    """K and L as (draws, 2, grid points), for draws that are not shared. Plants keep their size."""
    smoother = smoother_for(smoothing)
    curves = [_curves(drawn.pairs(pool, unit), smoother) for drawn in moves.of(unit, pool, draws)]
    return np.stack(curves)


def _curves(pairs: Pairs, smoother: Smoother) -> FloatArray:
    counts = pair_histogram(pairs, smoother.width, smoother.bins)
    return densities(smoother, counts, pair_weight(pairs))
