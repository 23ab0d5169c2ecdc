"""Local and global bands around null curves, and the verdict on an observed curve."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.curves.ranks import continuous_rank_p, counts_around, levels_of, rank_length_p

GIGABYTES_PER_DRAW = 2.5e-5
"""What `judge` needs for each null curve, as measured, and the curve itself."""


@dataclass(frozen=True)
class Verdict:
    observed: FloatArray
    null_mean: FloatArray
    local_low: FloatArray
    local_high: FloatArray
    global_low: FloatArray
    global_high: FloatArray
    gamma: float
    psi: float
    first_distance: float
    p_value: float
    p_dispersed: float
    first_departure: str

    @property
    def localized(self) -> bool:
        return self.gamma > 0

    @property
    def series(self) -> FloatArray:
        """The observed curve, the null mean and the edges of both bands, one to a row."""
        return np.array(
            [
                self.observed,
                self.null_mean,
                self.local_low,
                self.local_high,
                self.global_low,
                self.global_high,
            ]
        )

    @property
    def excess(self) -> FloatArray:
        return np.fmax(self.observed - self.global_high, 0)

    @property
    def shortfall(self) -> FloatArray:
        return np.fmax(self.global_low - self.observed, 0)


class _Band(NamedTuple):
    low: FloatArray
    high: FloatArray
    p_value: float
    p_dispersed: float


def envelope_test(
    grid: FloatArray, observed: FloatArray, null: FloatArray, alpha: float, band: str
) -> Verdict:
    """Test an observed curve against null curves, one to a row. Any of them may have gaps."""
    pooled = np.ascontiguousarray(np.vstack([observed, null]).T)
    undefined = _fill_gaps(pooled)
    ordered = np.sort(pooled[:, 1:], axis=1)
    if band == "continuous":
        found = _continuous(pooled, alpha)
    else:
        found = _ranked(pooled, ordered, alpha, band)
    null_mean = ordered.mean(axis=1, dtype=float)
    local_low = _quantile(ordered, alpha)
    local_high = _quantile(ordered, 1 - alpha)
    series = np.array([null_mean, local_low, local_high, found.low, found.high], float)
    bands = np.where(undefined, np.nan, series)
    return _verdict(grid, np.vstack([observed, bands]), found.p_value, found.p_dispersed)


def recentred(verdict: Verdict, observed: FloatArray, grid: FloatArray) -> Verdict:
    """The same test, drawn around a more exact estimate of the curve that was ranked."""
    series = observed + (verdict.series - verdict.observed)
    return _verdict(grid, series, verdict.p_value, verdict.p_dispersed)


def both(first: Verdict, second: Verdict, grid: FloatArray) -> Verdict:
    """Two tests of one curve as one, which rejects on a side only if each does."""

    def weakness_above(verdict: Verdict) -> tuple[bool, float, float]:
        return not verdict.localized, verdict.p_value, -verdict.gamma

    def weakness_below(verdict: Verdict) -> tuple[bool, float, float]:
        return not verdict.shortfall.any(), verdict.p_dispersed, -verdict.shortfall.sum()

    high = max(first, second, key=weakness_above)
    low = max(first, second, key=weakness_below)
    series = replace(high, local_low=low.local_low, global_low=low.global_low).series
    return _verdict(grid, series, high.p_value, low.p_dispersed)


def _verdict(grid: FloatArray, series: FloatArray, p_value: float, p_dispersed: float) -> Verdict:
    observed, mean, local_low, local_high, low, high = series
    excess = np.fmax(observed - high, 0)
    shortfall = np.fmax(low - observed, 0)
    gamma = float(np.trapezoid(excess, grid))
    outside = excess + shortfall > 0
    first_departure = ""
    if outside.any():
        first_departure = "above" if excess[outside][0] else "below"
    if gamma > 0:
        psi = 0.0
        first_distance = float(grid[np.argmax(excess > 0)])
    else:
        psi = float(np.trapezoid(shortfall, grid))
        first_distance = np.nan
    return Verdict(
        observed=observed,
        null_mean=mean,
        local_low=local_low,
        local_high=local_high,
        global_low=low,
        global_high=high,
        gamma=gamma,
        psi=psi,
        first_distance=first_distance,
        p_value=p_value,
        p_dispersed=p_dispersed,
        first_departure=first_departure,
    )


def _fill_gaps(pooled: FloatArray) -> Mask:
    """Fill gaps in place with the distance's median, which favours no curve.

    Returns a mask of the distances at which no curve has a value.
    """
    gaps = np.isnan(pooled)
    for row in np.flatnonzero(gaps.any(axis=1)):
        known = pooled[row, ~gaps[row]]
        pooled[row, gaps[row]] = np.median(known) if len(known) else 0
    return np.asarray(gaps.all(axis=1))


def _continuous(pooled: FloatArray, alpha: float) -> _Band:
    """The global band by continuous ranks. The observed curve is the first column."""
    levels = levels_of(pooled)
    p_high, p_low = continuous_rank_p(levels)
    low = _band_edge(pooled, -np.maximum(levels, 0), p_low > alpha, sign=-1)
    high = _band_edge(pooled, levels, p_high > alpha, sign=1)
    return _Band(low, high, float(p_high[0]), float(p_low[0]))


def _band_edge(pooled: FloatArray, levels: IntArray, kept: Mask, sign: int) -> FloatArray:
    """The upper (sign 1) or lower (sign -1) envelope of the kept curves.

    `levels` are the rounded values that were ranked, in which larger is more extreme.
    """
    edge = (sign * pooled[:, kept]).max(axis=1)
    observed = sign * pooled[:, 0]
    # A curve that passes the band only below 0, or by less than the rounding, has not left it.
    inside = levels[:, 0] <= levels[:, kept].max(axis=1)
    return sign * np.where(inside, np.maximum(edge, observed), edge)


def _ranked(pooled: FloatArray, ordered: FloatArray, alpha: float, band: str) -> _Band:
    """The global band by extreme rank length (`erl`), or else Duranton and Overman's."""
    below, above = counts_around(pooled, np.argsort(pooled, axis=1))
    tied = pooled.shape[1] - below - above
    # Twice the mid-rank is a whole number.
    p_high = rank_length_p(2 * above + tied)
    p_low = rank_length_p(2 * below + tied)
    if band == "erl":
        high = pooled[:, p_high > alpha].max(axis=1)
        low = pooled[:, p_low > alpha].min(axis=1)
    else:
        at_least = (above + tied - (pooled[:, :1] >= pooled))[:, 1:]
        at_most = (below + tied - (pooled[:, :1] <= pooled))[:, 1:]
        high = ordered[:, -_innermost_order(at_least, alpha)]
        low = ordered[:, _innermost_order(at_most, alpha) - 1]
    return _Band(low, high, float(p_high[0]), float(p_low[0]))


def _innermost_order(at_least: IntArray, alpha: float) -> int:
    """The largest k such that at most α of the curves ever pass the k-th most extreme value."""
    # A curve passes that value where fewer than k curves, itself included, are as extreme.
    most_extreme = np.sort(at_least.min(axis=0))
    return int(most_extreme[int(alpha * len(most_extreme) + 1e-9)])


def _quantile(ordered: FloatArray, level: float) -> FloatArray:
    position = level * (ordered.shape[1] - 1)
    low = ordered[:, int(position)].astype(float)
    high = ordered[:, int(np.ceil(position))].astype(float)
    return low + (position - int(position)) * (high - low)
