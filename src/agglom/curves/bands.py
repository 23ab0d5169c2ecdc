"""Local and global bands around null curves, and the verdict on an observed curve."""

from dataclasses import dataclass

import numpy as np

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel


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

    @property
    def localized(self) -> bool:
        return self.gamma > 0


def judge(
    grid: FloatArray, observed: FloatArray, null: FloatArray, alpha: float, band: str
) -> Verdict:
    """Test an observed curve against null curves, one to a row."""
    pooled = np.ascontiguousarray(np.vstack([observed, null]).T)
    below, above = _counts_around(pooled, np.argsort(pooled, axis=1))
    tied = pooled.shape[1] - below - above
    # Twice the mid-rank is a whole number.
    p_high = _rank_length_p(2 * above + tied)
    ordered = np.sort(pooled[:, 1:], axis=1).astype(float)
    if band == "erl":
        high = pooled[:, p_high > alpha].max(axis=1)
        low = pooled[:, _rank_length_p(2 * below + tied) > alpha].min(axis=1)
    else:
        at_least = (above + tied - (pooled[:, :1] >= pooled))[:, 1:]
        at_most = (below + tied - (pooled[:, :1] <= pooled))[:, 1:]
        high = ordered[:, -_innermost_order(at_least, alpha)]
        low = ordered[:, _innermost_order(at_most, alpha) - 1]
    observed, high, low = observed.astype(float), high.astype(float), low.astype(float)
    excess = np.maximum(observed - high, 0)
    gamma = float(np.trapezoid(excess, grid))
    return Verdict(
        observed=observed,
        null_mean=ordered.mean(axis=1),
        local_low=_quantile(ordered, alpha),
        local_high=_quantile(ordered, 1 - alpha),
        global_low=low,
        global_high=high,
        gamma=gamma,
        psi=0.0 if gamma > 0 else float(np.trapezoid(np.maximum(low - observed, 0), grid)),
        first_distance=float(grid[np.argmax(excess > 0)]) if gamma > 0 else np.nan,
        p_value=float(p_high[0]),
    )


def _rank_length_p(ranks: IntArray) -> FloatArray:
    """Each curve's p by extreme rank length (Myllymäki et al. 2017). Low ranks are extreme."""
    rows = np.sort(np.ascontiguousarray(ranks.T), axis=1).astype(">u4")
    # Big-endian rows compare as bytes in the same order as they do number by number.
    keys = rows.view(f"S{rows.shape[1] * 4}").ravel()
    return np.searchsorted(np.sort(keys), keys, side="right") / len(keys)


def _innermost_order(at_least: IntArray, alpha: float) -> int:
    """The largest k such that at most α of the curves ever pass the k-th most extreme value."""
    # A curve passes that value where fewer than k curves, itself included, are as extreme.
    most_extreme = np.sort(at_least.min(axis=0))
    return int(most_extreme[int(alpha * len(most_extreme) + 1e-9)])


def _quantile(ordered: FloatArray, level: float) -> FloatArray:
    position = level * (ordered.shape[1] - 1)
    low, high = ordered[:, int(position)], ordered[:, int(np.ceil(position))]
    return low + (position - int(position)) * (high - low)


@kernel
def _counts_around(values: FloatArray, order: IntArray) -> tuple[IntArray, IntArray]:
    """For each value, how many in its row are smaller, and how many are larger."""
    below, above = np.empty(values.shape, np.int32), np.empty(values.shape, np.int32)
    size = values.shape[1]
    for row in range(len(values)):
        line, ranked, start = values[row], order[row], 0
        for end in range(1, size + 1):
            if end == size or line[ranked[end]] != line[ranked[start]]:
                for tie in range(start, end):
                    below[row, ranked[tie]], above[row, ranked[tie]] = start, size - end
                start = end
    return below, above
