"""Spatial Markov chains (Rey 2001): do moves between income classes depend on the neighbours'?"""

import numpy as np
from scipy.special import xlogy

from agglom.analyses.dynamics.methods.space import Panel
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams

CLASSES = 5


def transitions(panel: Panel) -> IntArray:
    """Moves between consecutive periods, by the class of Wy at the start, from and to."""
    income = _classes(panel.y)
    lag = _classes(panel.weights() @ panel.y)
    cells = (lag[:, :-1] * CLASSES + income[:, :-1]) * CLASSES + income[:, 1:]
    return np.bincount(cells.ravel(), minlength=CLASSES**3).reshape(CLASSES, CLASSES, CLASSES)


def probabilities(counts: IntArray) -> FloatArray:
    """The transition probabilities. NaN in a row with no move."""
    totals = counts.sum(axis=-1, keepdims=True)
    return counts / np.where(totals > 0, totals, np.nan)


def homogeneity(counts: IntArray) -> tuple[float, float]:
    """The likelihood-ratio and the Pearson statistic of one matrix for all classes of Wy."""
    by_lag = probabilities(counts)
    pooled = probabilities(counts.sum(axis=0))
    pooled = np.where(pooled > 0, pooled, np.nan)
    pearson = counts.sum(axis=2, keepdims=True) * (by_lag - pooled) ** 2 / pooled
    likelihood_ratio = 2 * np.nansum(xlogy(counts, by_lag / pooled))
    return float(likelihood_ratio), float(np.nansum(pearson))


def permuted_ratios(panel: Panel, streams: Streams, draws: range) -> FloatArray:
    """The likelihood-ratio statistic of each draw, with the regions' histories permuted."""
    ratios = []
    for draw in draws:
        shuffled = panel.permuted(streams.draw(draw))
        likelihood_ratio, _ = homogeneity(transitions(shuffled))
        ratios.append(likelihood_ratio)
    return np.array(ratios)


def _classes(values: FloatArray) -> IntArray:
    """Pooled quintiles. A value on a cut belongs to the lower class."""
    cuts = np.quantile(values, np.arange(1, CLASSES) / CLASSES)
    return np.sum([values > cut for cut in cuts], axis=0)
