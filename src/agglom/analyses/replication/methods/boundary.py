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
    samples = (streams.draw(draw).exponential(scale, _DISTANCES) for draw in range(_REPLICATIONS))
    counts = sum(ListedDistances(s).histogram(smoother.width, smoother.bins) for s in samples)
    return densities(smoother, np.asarray(counts), float(_DISTANCES * _REPLICATIONS))[:, 0].astype(
        float
    )
