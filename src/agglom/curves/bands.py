"""Local and global bands around null curves, and the verdict on an observed curve."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.curves.ranks import continuous_rank_p, counts_around, levels_of, rank_length_p

GIGABYTES_A_DRAW = 2.5e-5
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
        bands = self.local_low, self.local_high, self.global_low, self.global_high
        return np.array([self.observed, self.null_mean, *bands])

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


def judge(
    grid: FloatArray, observed: FloatArray, null: FloatArray, alpha: float, band: str
) -> Verdict:
    """Test an observed curve against null curves, one to a row. Any of them may have gaps."""
    pooled = np.ascontiguousarray(np.vstack([observed, null]).T)
    undefined = _fill_gaps(pooled)
    ordered = np.sort(pooled[:, 1:], axis=1)
    found = (
        _continuous(pooled, alpha)
        if band == "continuous"
        else _ranked(pooled, ordered, alpha, band)
    )
    series = [ordered.mean(axis=1, dtype=float), _quantile(ordered, alpha)]
    series += [_quantile(ordered, 1 - alpha), found.low, found.high]
    bands = np.where(undefined, np.nan, np.array(series, float))
    return _verdict(grid, np.vstack([observed, bands]), found.p_value, found.p_dispersed)


def moved_to(verdict: Verdict, observed: FloatArray, grid: FloatArray) -> Verdict:
    """The same test, drawn around a more exact estimate of the curve that was ranked."""
    series = observed + (verdict.series - verdict.observed)
    return _verdict(grid, series, verdict.p_value, verdict.p_dispersed)


def both(first: Verdict, second: Verdict, grid: FloatArray) -> Verdict:
    """Two tests of one curve as one, which rejects on a side only if each does."""
    high = max(first, second, key=lambda v: (not v.localized, v.p_value, -v.gamma))
    low = max(
        first, second, key=lambda v: (not v.shortfall.any(), v.p_dispersed, -v.shortfall.sum())
    )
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
    return Verdict(
        observed=observed,
        null_mean=mean,
        local_low=local_low,
        local_high=local_high,
        global_low=low,
        global_high=high,
        gamma=gamma,
        psi=0.0 if gamma > 0 else float(np.trapezoid(shortfall, grid)),
        first_distance=float(grid[np.argmax(excess > 0)]) if gamma > 0 else np.nan,
        p_value=p_value,
        p_dispersed=p_dispersed,
        first_departure=first_departure,
    )


def _fill_gaps(pooled: FloatArray) -> Mask:
    """Put each distance's median in its gaps, which favours no curve. Marks distances with none."""
    gaps = np.isnan(pooled)
    for row in np.flatnonzero(gaps.any(axis=1)):
        pooled[row, gaps[row]] = 0 if gaps[row].all() else np.median(pooled[row, ~gaps[row]])
    return np.asarray(gaps.all(axis=1))


def _continuous(pooled: FloatArray, alpha: float) -> _Band:
    levels = levels_of(pooled)
    p_high, p_low = continuous_rank_p(levels)
    edges = []
    for sign, p, ranked in ((-1, p_low, -np.maximum(levels, 0)), (1, p_high, levels)):
        kept = p > alpha
        # A curve that passes the band only below 0, or by less than the rounding, has not left it.
        ties = ranked[:, 0] <= ranked[:, kept].max(axis=1)
        edge = (sign * pooled[:, kept]).max(axis=1)
        edges.append(sign * np.where(ties, np.maximum(edge, sign * pooled[:, 0]), edge))
    return _Band(edges[0], edges[1], float(p_high[0]), float(p_low[0]))


def _ranked(pooled: FloatArray, ordered: FloatArray, alpha: float, band: str) -> _Band:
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
    low, high = ordered[:, [int(position), int(np.ceil(position))]].astype(float).T
    return low + (position - int(position)) * (high - low)
