"""What all industries share in the SEC model: the shares x and the spatial weights W."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agglom.core.arrays import FloatArray, IntArray
from agglom.geography.distances import Sites, within_distance

_ROWS_AT_ONCE = 64


@dataclass(frozen=True)
class Space:
    sites: Sites
    area: FloatArray
    x: FloatArray

    @property
    def xi(self) -> FloatArray:
        return self.x * (1 - self.x)

    def log_distances(self) -> FloatArray:
        """The matrix of log distances. It is cached, so callers must not change it."""
        return self._log_distances

    @cached_property
    def _log_distances(self) -> FloatArray:
        return self._log_distances_from(slice(None))

    def _log_distances_from(self, rows: IntArray | slice) -> FloatArray:
        """No two regions are closer than the smaller of their within distances."""
        within = within_distance(self.area)
        distances = self.sites[rows].matrix(self.sites)
        np.maximum(distances, np.minimum.outer(within[rows], within), out=distances)
        return np.log(distances, out=distances)

    def weights(self, order: IntArray, delta: float, dtype: type = float) -> FloatArray:
        """W with its rows in this order, made in blocks so that no other matrix is held."""
        weights: FloatArray = np.empty((len(order), len(order)), dtype)
        for start in range(0, len(order), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            weights[rows] = spatial_weights(self._log_distances_from(order[rows]), delta)
        return weights


def spatial_weights(log_distances: FloatArray, delta: float) -> FloatArray:
    weights = np.exp(-delta * log_distances)
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
