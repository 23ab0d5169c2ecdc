"""Samples of distances, with what the bandwidth rules need to know about them."""

from typing import Protocol

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.curves.pairs import (
    EDGE,
    Pairs,
    pair_count,
    pair_distances,
    pair_histogram,
    pair_moments,
)

_LISTED_PAIRS = 2_000_000
_QUANTILE_BINS = 1 << 20


class Sample(Protocol):
    count: int
    sd: float
    longest: float

    def interquartile_range(self) -> float: ...

    def histogram(self, width: float, bins: int) -> FloatArray: ...


def bin_numbers(distances: FloatArray, width: float, bins: int) -> np.ndarray:
    """The bin of each distance. All that lie past the last get the number `bins`."""
    return np.minimum(distances * (EDGE / width), bins).astype(np.int32)


class ListedDistances:
    def __init__(self, distances: FloatArray) -> None:
        self._distances = np.asarray(distances, dtype=float)
        self.count = len(distances)
        self.sd = float(np.std(self._distances, ddof=1)) if self.count > 1 else 0.0
        self.longest = float(self._distances.max())

    def interquartile_range(self) -> float:
        low, high = np.quantile(self._distances, [0.25, 0.75])
        return float(high - low)

    def histogram(self, width: float, bins: int) -> FloatArray:
        numbers = bin_numbers(self._distances, width, bins)
        return np.bincount(numbers, minlength=bins + 1)[:bins].astype(float)


class StreamedPairs:
    """Too many pairs to hold. Each question is one more pass over them."""

    def __init__(self, pairs: Pairs) -> None:
        self._pairs = pairs
        self.count = pair_count(pairs)
        squares, self.longest = pair_moments(pairs)
        self.sd = float(np.sqrt(squares / (self.count - 1)))

    def interquartile_range(self) -> float:
        reach = self.longest
        for _ in range(3):  # Zoom in while a few far points leave the quartiles in the first bins.
            width = reach / (_QUANTILE_BINS - 1)
            cumulative = np.cumsum(self.histogram(width, _QUANTILE_BINS))
            low, high = np.searchsorted(cumulative, np.array([0.25, 0.75]) * self.count)
            if high > _QUANTILE_BINS // 16:
                break
            reach = (high + 1) * width
        return float((high - low) * width)

    def histogram(self, width: float, bins: int) -> FloatArray:
        return pair_histogram(self._pairs, width, bins)


def sample_of(pairs: Pairs) -> Sample:
    """The unweighted distances of these pairs."""
    none = np.empty(0)
    first, second = pairs.first._replace(weight=none), pairs.second._replace(weight=none)
    plain, count = pairs._replace(first=first, second=second), pair_count(pairs)
    if count > _LISTED_PAIRS:
        return StreamedPairs(plain)
    return ListedDistances(pair_distances(plain, count))


def has_spread(sample: Sample) -> bool:
    return sample.sd > max(1e-9 * sample.longest, 1e-9)
