"""An experiment on the two estimators' bias at zero (Murata et al. 2016, section 2.2)."""

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.core.monte_carlo import Streams
from agglom.curves.densities import Smoothing, densities, smoother_for
from agglom.curves.samples import ListedDistances

_DISTANCES = 1_000_000
_REPLICATIONS = 50


def mean_estimates_at_zero(scale: float, bandwidth: float, streams: Streams) -> FloatArray:
    """K(0) and L(0) for exponential distances with this mean. The truth is one over the mean."""
    smoother = smoother_for(Smoothing(scale, bandwidth, bandwidth, bandwidth / 50))
    counts = np.zeros(smoother.bins)
    for draw in range(_REPLICATIONS):
        sample = ListedDistances(streams.draw(draw).exponential(scale, _DISTANCES))
        counts += sample.histogram(smoother.width, smoother.bins)
    curves = densities(smoother, counts, float(_DISTANCES * _REPLICATIONS))
    return curves[:, 0].astype(float)
