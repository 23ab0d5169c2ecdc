"""What all industries share in the SEC model: the shares x and the spatial weights W."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.geography.distances import Sites, within_distance


@dataclass(frozen=True)
class Space:
    sites: Sites
    area: FloatArray
    x: FloatArray

    @property
    def xi(self) -> FloatArray:
        return self.x * (1 - self.x)

    def log_distances(self) -> FloatArray:
        """Shared by every use, and so not to be changed."""
        return self._log_distances

    @cached_property
    def _log_distances(self) -> FloatArray:
        """No two regions are closer than the smaller of their within distances."""
        within, distances = within_distance(self.area), self.sites.matrix()
        np.maximum(distances, np.minimum.outer(within, within), out=distances)
        return np.log(distances, out=distances)


def spatial_weights(log_distances: FloatArray, delta: float) -> FloatArray:
    weights = np.exp(-delta * log_distances)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
