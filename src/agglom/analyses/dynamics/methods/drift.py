"""Is there any drift? The field against those of paths whose periods' shocks change sign at random.

Flipping whole periods keeps any correlation between regions, which resampling does not.
"""

from dataclasses import dataclass, replace

import numpy as np

from agglom.analyses.dynamics.methods.field import Design, is_degenerate, steps_and_support
from agglom.analyses.dynamics.methods.space import Panel
from agglom.core.arrays import FloatArray, Mask
from agglom.core.monte_carlo import Streams

LEAST_REPLICATES = 40
_MOST_PERSISTENCE = 0.9
_TIE = 1e-4


@dataclass(frozen=True)
class Drift:
    """The tests at each lattice point, which are NaN where it is not tested."""

    excess: FloatArray
    p_value: FloatArray
    p_family: FloatArray
    p_global: float


def flipped_fields(panel: Panel, design: Design, streams: Streams, draws: range) -> FloatArray:
    """For each replicate and lattice point: the mean movement and its support."""
    growth = np.diff(np.log(panel.y), axis=1)
    growth -= growth.mean(axis=0)
    earlier = growth[:, :-1]
    later = growth[:, 1:]
    autocorrelation = np.sum(earlier * later) / (np.sum(earlier**2) or 1)
    phi = np.clip(autocorrelation, 0, _MOST_PERSISTENCE)
    shocks = np.column_stack([growth[:, 0], later - phi * earlier])
    points = len(design.lattice.y) * len(design.lattice.wy)
    fields = np.zeros((len(draws), points, 3), np.float32)
    for at, draw in enumerate(draws):
        signs = 2.0 * streams.draw(draw).integers(2, size=shocks.shape[1]) - 1
        y = _paths(np.log(panel.y[:, 0]), shocks * signs, float(phi))
        movements = replace(panel, y=y / y.mean(axis=0)).movements()
        if not is_degenerate(movements.origin):
            fields[at] = steps_and_support(movements, design)
    return fields


def drift_test(fields: FloatArray, min_support: int) -> Drift:
    """Test the first field, that of the data, against the rest. It counts as one more replicate.

    Every replicate is read at the points where it is valid itself, whether or not the data are. Any
    other choice would favour the data.
    """
    valid = fields[..., 2] >= max(min_support, 1)
    usable = valid.sum(axis=0) > LEAST_REPLICATES
    excess = np.full((len(usable), 2), np.nan)
    p_value = np.full(len(usable), np.nan)
    p_family = np.full(len(usable), np.nan)
    tested = usable & valid[0]
    if not tested.any():
        return Drift(excess, p_value, p_family, np.nan)
    valid = valid[:, usable]
    fields = fields[:, usable]
    reported = tested[usable]
    gaps, distance = _mahalanobis(fields[..., :2], valid)
    threshold = distance[0] * (1 - _TIE) - 1e-9
    counted_in = valid.any(axis=1)
    excess[tested] = gaps[0, reported]
    as_far = np.sum(valid & (distance >= threshold), axis=0)
    p_value[tested] = (as_far / valid.sum(axis=0))[reported]
    largest = distance[counted_in].max(axis=1)
    p_family[tested] = np.mean(largest[:, None] >= threshold[reported], axis=0)
    support = (fields[..., 2] * valid)[counted_in]
    means = np.sum(distance[counted_in] * support, axis=1) / support.sum(axis=1)
    p_global = float(np.mean(means >= means[0] * (1 - _TIE) - 1e-9))
    return Drift(excess, p_value, p_family, p_global)


def least_p(periods: int, flips: int) -> float:
    """The smallest p that the test can give.

    With few periods there are few patterns of signs, and one of them is that of the data.
    """
    return max(1 / (flips + 1), 0.5 ** (periods - 1))


def _mahalanobis(arrows: FloatArray, valid: Mask) -> tuple[FloatArray, FloatArray]:
    """Each arrow less the valid ones' mean, and its squared distance. Both are 0 where invalid."""
    count = valid.sum(axis=0)
    gaps = np.where(valid[..., None], arrows, 0).astype(float)
    gaps -= gaps.sum(axis=0) / count[:, None]
    gaps *= valid[..., None]
    a = gaps[..., 0]
    b = gaps[..., 1]
    aa = np.einsum("rp,rp->p", a, a) / (count - 1)
    ab = np.einsum("rp,rp->p", a, b) / (count - 1)
    bb = np.einsum("rp,rp->p", b, b) / (count - 1)
    ridge = 1e-9 * (aa + bb) + 1e-18  # Few periods can put all replicates on one line.
    aa += ridge
    bb += ridge
    squared_distance = (bb * a**2 - 2 * ab * a * b + aa * b**2) / (aa * bb - ab**2)
    return gaps, squared_distance


def _paths(start: FloatArray, shocks: FloatArray, phi: float) -> FloatArray:
    """Incomes by region and period, from their first logs, if growth is AR(1) with these shocks."""
    logs = np.empty((shocks.shape[1] + 1, len(start)))
    growth = np.zeros(len(start))
    logs[0] = start
    for period, shock in enumerate(shocks.T):
        growth = shock + phi * growth
        logs[period + 1] = logs[period] + growth
    return np.exp(logs.T, order="C")
