"""The bin width and the bandwidths of the K- and L-densities (Murata et al. 2016)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum, auto

import numpy as np
from numpy.polynomial import Polynomial

from agglom.core.arrays import FloatArray
from agglom.core.compiled import kernel
from agglom.core.errors import InputError
from agglom.curves.densities import GRID_POINTS, K_REACH, MAX_BINS, MIN_K_BINS, Smoothing
from agglom.curves.samples import DistanceSample, has_spread

MIN_RATIO = 2.5
"""With fewer bins to a bandwidth, the fit at the boundary is undefined."""
ROT_CONSTANT = 3.348
"""For the triangular kernel at a boundary, as in McCrary (2008)."""
_TRIES_FOR_SPREAD = 100
_LEAST_BINS = {"binwidth": 1, "l_bandwidth": MIN_RATIO, "k_bandwidth": MIN_K_BINS}
_LEAST_UNSNAPPED = 64
"""A bin that holds fewer of a sample's own is made of whole ones, or neighbours would correlate."""


class Adjustment(StrEnum):
    """What was done to the widths, or is wrong with them."""

    FROM_NULL_DRAW = auto()
    K_RAISED = auto()
    K_BELOW_STEP = auto()
    BINS_WIDENED = auto()
    BINS_NARROWED = auto()
    L_CAPPED = auto()


@dataclass(frozen=True)
class Rules:
    """How to choose. A width that is given is not chosen."""

    bandwidth: str = "cv"
    min_bandwidth_ratio: float | None = None
    k_bandwidth: float | None = None
    l_bandwidth: float | None = None
    binwidth: float | None = None
    l_bandwidth_cap: float | None = None
    """The longest L bandwidth that may be chosen, as a share of the range."""


@dataclass(frozen=True)
class Choice:
    smoothing: Smoothing
    narrowings: int
    """How often the bins were narrowed to reach the bandwidth ratio."""
    adjustments: tuple[Adjustment, ...]


def choose_with_spread(
    observed: DistanceSample,
    null_draw: Callable[[int], DistanceSample],
    max_distance: float,
    rules: Rules,
) -> Choice | None:
    """Choose from the observed sample or, if it has no spread, from the first draw that has."""
    if has_spread(observed):
        return choose(observed, max_distance, rules)
    for sample in filter(has_spread, map(null_draw, range(_TRIES_FOR_SPREAD))):
        choice = choose(sample, max_distance, rules)
        return replace(choice, adjustments=(Adjustment.FROM_NULL_DRAW, *choice.adjustments))
    return None


def choose(sample: DistanceSample, max_distance: float, rules: Rules) -> Choice:
    adjustments = []
    h_k = rules.k_bandwidth or silverman_bandwidth(sample)
    span = max_distance + max(sample.longest, rules.l_bandwidth or 0, K_REACH * h_k)
    finest = max(span / MAX_BINS, sample.resolution)
    _require_resolvable(rules, finest)
    if h_k < MIN_K_BINS * finest:
        h_k = MIN_K_BINS * finest
        adjustments.append(Adjustment.K_RAISED)
    width = rules.binwidth or 2 * sample.sd / np.sqrt(sample.count)
    if width < finest:
        width = finest
        adjustments.append(Adjustment.BINS_WIDENED)
    if not rules.binwidth and width < _LEAST_UNSNAPPED * sample.resolution:
        width = sample.resolution * np.ceil(width / sample.resolution - 1e-9)
    if rules.l_bandwidth and width > rules.l_bandwidth / MIN_RATIO:
        width = rules.l_bandwidth / MIN_RATIO
        adjustments.append(Adjustment.BINS_NARROWED)
    step = max_distance / (GRID_POINTS - 1)
    cap = _cap(rules, max_distance, finest)
    h_l = _l_bandwidth(sample, width, step, rules)
    narrowings = 0
    while min(h_l, cap) / width <= (rules.min_bandwidth_ratio or 0) and 0.9 * width >= finest:
        width = 0.9 * width
        narrowings += 1
        h_l = _l_bandwidth(sample, width, step, rules)
    if h_l > cap:
        h_l = cap
        width = min(width, cap / MIN_RATIO)
        adjustments.append(Adjustment.L_CAPPED)
    if h_k < step / 2:
        adjustments.append(Adjustment.K_BELOW_STEP)
    smoothing = Smoothing(float(max_distance), float(h_k), float(h_l), float(width))
    return Choice(smoothing, narrowings, tuple(adjustments))


def may_be_refused(rules: Rules, max_distance: float, diameter: float) -> bool:
    """False if `choose` takes the given widths for every sample with no distance over `diameter`.

    Only if it is true does a check have to look at the samples.
    """
    # No chosen bandwidth exceeds the diameter, and no sample's own bins are wider than `finest`.
    widest = max(diameter, rules.k_bandwidth or 0, rules.l_bandwidth or 0)
    finest = (max_distance + K_REACH * widest) / MAX_BINS
    return _too_narrow(rules, finest) is not None


def silverman_bandwidth(sample: DistanceSample) -> float:
    robust = sample.interquartile_range() / 1.34
    spread = min(sample.sd, robust) if robust > 1e-9 * sample.sd else sample.sd
    return float(0.9 * spread * sample.count**-0.2)


def rule_of_thumb(counts: FloatArray) -> float:
    """Fan and Gijbels' bandwidth, in bins. The scale of the heights cancels."""
    centres = np.arange(len(counts)) + 0.5
    if len(counts) <= 5:  # A quartic would leave no residual.
        return 0.0
    quartic = Polynomial.fit(centres, counts, 4)
    variance = np.sum((counts - quartic(centres)) ** 2) / (len(counts) - 5)
    curvature = max(np.sum(quartic.deriv(2)(centres) ** 2), 1e-300)
    return float(min(ROT_CONSTANT * (variance * centres[-1] / curvature) ** 0.2, 10 * centres[-1]))


def cross_validated(counts: FloatArray, least: float) -> float:
    """The bandwidth, in bins, with the least leave-one-bin-out error."""
    if len(counts) <= max(least, 2):
        return least
    steps = int(np.ceil(np.log(len(counts) / least) / np.log(1.05))) + 1
    grid = np.geomspace(least, len(counts), steps)
    errors = np.array([leave_one_out_error(counts, h) for h in grid])
    # The criterion has several local minima, so refine the best few.
    padded = np.pad(errors, 1, constant_values=np.inf)
    dips = np.flatnonzero((errors <= padded[:-2]) & (errors <= padded[2:]))
    best = dips[np.argsort(errors[dips], kind="stable")[:3]]
    brackets = [(grid[max(at - 1, 0)], grid[min(at + 1, steps - 1)]) for at in best]
    return min(_refined(counts, low, high) for low, high in brackets)[1]


@kernel
def leave_one_out_error(counts: FloatArray, h: float) -> float:
    """The squared error of predicting each bin from the others, in time linear in the bins."""
    bins = len(counts)
    reach = min(int(np.ceil(h)) - 1, bins - 1)
    right = _one_sided_sums(counts, reach, h)
    left = _one_sided_sums(counts[::-1].copy(), reach, h)[::-1]
    moments = np.zeros((reach + 1, 3))
    for j in range(1, reach + 1):
        for power in range(3):
            moments[j, power] = moments[j - 1, power] + (1 - j / h) * float(j) ** power
    error = 0.0
    for r in range(bins):
        below = min(r, reach)
        above = min(bins - 1 - r, reach)
        s0 = moments[above, 0] + moments[below, 0]
        s2 = moments[above, 2] + moments[below, 2]
        s1 = moments[above, 1] - moments[below, 1]
        t0 = right[r, 0] + left[r, 0]
        t1 = right[r, 1] - left[r, 1]
        error += (counts[r] - (s2 * t0 - s1 * t1) / (s2 * s0 - s1 * s1)) ** 2
    return error


@kernel
def _one_sided_sums(counts: FloatArray, reach: int, h: float) -> FloatArray:
    """For each bin, the sums of k(j) c and j k(j) c over the bins j = 1..reach above it."""
    sums = np.empty((len(counts), 2))
    a0 = a1 = a2 = 0.0  # Sums of c, j c and j² c. They are whole numbers, so sliding is exact.
    for r in range(len(counts) - 1, -1, -1):
        sums[r, 0] = a0 - a1 / h
        sums[r, 1] = a1 - a2 / h
        leaving = counts[r + reach] if r + reach < len(counts) else 0.0
        a0 = a0 - leaving + counts[r]
        a1 = a1 - reach * leaving
        a2 = a2 - reach**2 * leaving
        a1, a2 = a1 + a0, a2 + 2 * a1 + a0
    return sums


def _refined(counts: FloatArray, low: float, high: float) -> tuple[float, float]:
    for _ in range(4):
        grid = np.linspace(low, high, 9)
        errors = [leave_one_out_error(counts, h) for h in grid]
        at = int(np.argmin(errors))
        low = grid[max(at - 1, 0)]
        high = grid[min(at + 1, 8)]
    return errors[at], float(grid[at])


def _cap(rules: Rules, max_distance: float, finest: float) -> float:
    """Cross-validation cannot predict a peak in the first bin from the others, so left alone it
    smooths away the very clustering that L is meant to show."""
    if rules.l_bandwidth or not rules.l_bandwidth_cap:
        return np.inf
    narrowest_bin = rules.binwidth or finest
    grid_step = max_distance / (GRID_POINTS - 1)
    return max(rules.l_bandwidth_cap * max_distance, MIN_RATIO * narrowest_bin, grid_step)


def _l_bandwidth(sample: DistanceSample, width: float, step: float, rules: Rules) -> float:
    if rules.l_bandwidth:
        return rules.l_bandwidth
    bins = max(1, int(np.ceil(sample.longest / width * (1 - 1e-12))))
    counts = np.rint(sample.histogram(width, bins))
    least = max(MIN_RATIO, step / width)
    if rules.bandwidth == "cv":
        return width * cross_validated(counts, least)
    return width * max(rule_of_thumb(counts), least)


def _require_resolvable(rules: Rules, finest: float) -> None:
    if name := _too_narrow(rules, finest):
        raise InputError(
            f"{name} is too small for distances this long. The least is about "
            f"{_LEAST_BINS[name] * finest:.2g} km."
        )


def _too_narrow(rules: Rules, finest: float) -> str | None:
    """The first given width that bins of this size cannot resolve."""
    for name, bins in _LEAST_BINS.items():
        if (getattr(rules, name) or np.inf) < bins * finest:
            return name
    return None
