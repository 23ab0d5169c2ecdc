"""Samples of distances, with what the bandwidth rules need to know about them."""

from typing import Protocol

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.curves.pairs import EDGE


class DistanceSample(Protocol):
    count: float
    sd: float
    longest: float
    resolution: float
    """The width of the bins in which the distances are held, or 0."""

    def interquartile_range(self) -> float: ...

    def histogram(self, width: float, bins: int) -> FloatArray: ...

    def shares_within(self, distances: FloatArray) -> FloatArray: ...


def bin_numbers(distances: FloatArray, width: float, bins: int) -> np.ndarray:
    """The bin of each distance. All that lie past the last get the number `bins`."""
    return np.minimum(distances * (EDGE / width), bins).astype(np.int32)


class ListedDistances:
    resolution = 0.0

    def __init__(self, distances: FloatArray) -> None:
        self._distances = np.asarray(distances, dtype=float)
        self.count = float(len(distances))
        self.sd = float(np.std(self._distances, ddof=1)) if self.count > 1 else 0.0
        self.longest = float(self._distances.max())

    def interquartile_range(self) -> float:
        low, high = np.quantile(self._distances, [0.25, 0.75])
        return float(high - low)

    def histogram(self, width: float, bins: int) -> FloatArray:
        numbers = bin_numbers(self._distances, width, bins)
        return np.bincount(numbers, minlength=bins + 1)[:bins].astype(float)

    def shares_within(self, distances: FloatArray) -> FloatArray:
        return np.array([np.mean(self._distances <= reach / EDGE) for reach in distances])


class BinnedDistances:
    """Too many distances to hold. One fine histogram answers every question."""

    def __init__(self, counts: FloatArray, resolution: float) -> None:
        counts = counts[: np.flatnonzero(counts)[-1] + 1]
        self._below = np.concatenate([[0], np.cumsum(counts)])
        self.count = float(self._below[-1])
        self.resolution = resolution
        mean_bin = np.arange(len(counts)) @ counts / self.count
        offsets = np.arange(len(counts)) - mean_bin
        self.sd = float(resolution * np.sqrt(offsets**2 @ counts / max(self.count - 1, 1)))
        self.longest = len(counts) * resolution

    def interquartile_range(self) -> float:
        low, high = np.searchsorted(self._below, np.array([0.25, 0.75]) * self.count)
        return float((high - low) * self.resolution)

    def histogram(self, width: float, bins: int) -> FloatArray:
        return np.diff(self._within(np.arange(bins + 1) * width))

    def shares_within(self, distances: FloatArray) -> FloatArray:
        return self._within(np.maximum(distances, self.resolution)) / self.count

    def _within(self, distances: FloatArray) -> FloatArray:
        """How many pairs lie within each distance, interpolated inside a bin."""
        at = np.minimum(np.round(distances / self.resolution, 6), len(self._below) - 1)
        whole = np.minimum(at.astype(np.int64), len(self._below) - 2)
        return self._below[whole] + (at - whole) * (self._below[whole + 1] - self._below[whole])


def has_spread(sample: DistanceSample) -> bool:
    return sample.sd > max(1e-9 * sample.longest, 1e-9, sample.resolution)
