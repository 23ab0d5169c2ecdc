"""The regression measures of localization (Murata et al. 2016, section 3 and appendices A to C).

Their denominators run over all pairs of patents, but depend on a pair only through its distance.
So pairs are counted into fine bins, and patents with the same places are counted together.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from agglom.analyses.citations.methods.controls import (
    Locations,
    Ragged,
    patent_distance,
    scratch_for,
)
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel, tight_kernel
from agglom.core.monte_carlo import Streams
from agglom.curves.densities import Smoother, Smoothing, gaussian
from agglom.curves.pairs import EDGE


class Bins(NamedTuple):
    """A tally has shape (2, size): the weight in each bin, and its sum of distances."""

    width: float
    size: int


class Groups(NamedTuple):
    """One patent for each distinct list of places, and how many patents have that list."""

    patent: IntArray
    size: FloatArray


@dataclass(frozen=True)
class Estimates:
    """On the grid, for one set of citations."""

    histogram: FloatArray
    rings: FloatArray
    kernel: FloatArray
    """The K-density without reflection (eq. 7)."""
    nadaraya_watson: FloatArray
    local_linear: FloatArray


def groups_of(where: Locations, patents: IntArray) -> Groups:
    start, places = where.places
    first_with: dict[bytes, int] = {}
    representatives = []
    for number in patents.tolist():
        key = places[start[number] : start[number + 1]].tobytes()
        if key not in first_with:
            first_with[key] = number
        representatives.append(first_with[key])
    patent, size = np.unique(representatives, return_counts=True)
    return Groups(patent, size.astype(float))


@kernel
def tally_citations(distances: Ragged, bins: Bins) -> tuple[FloatArray, FloatArray]:
    """The tally of the actual citations, and the exact mean tally of a draw."""
    actual = np.zeros((2, bins.size))
    expected = np.zeros((2, bins.size))
    for row in range(len(distances.start) - 1):
        admissible = distances.values[distances.start[row] : distances.start[row + 1]]
        _add(actual, bins, admissible[0], 1.0)
        for distance in admissible:
            _add(expected, bins, distance, 1 / len(admissible))
    return actual, expected


def tally_groups(
    where: Locations, first: Groups, second: Groups, median: bool, bins: Bins
) -> FloatArray:
    """Tally every pair of a patent in `first` and one in `second`.

    This wraps the kernel in plain Python, which Dask can send by name.
    """
    return _tally_groups(where, first, second, median, bins)


@kernel
def _tally_groups(
    where: Locations, first: Groups, second: Groups, median: bool, bins: Bins
) -> FloatArray:
    tally = np.zeros((2, bins.size))
    scratch = scratch_for(where)
    for i in range(len(first.patent)):
        for j in range(len(second.patent)):
            distance = patent_distance(where, first.patent[i], second.patent[j], median, scratch)
            _add(tally, bins, distance, first.size[i] * second.size[j])
    return tally


@kernel
def tally_pairs(
    where: Locations, first: IntArray, second: IntArray, median: bool, bins: Bins
) -> FloatArray:
    tally = np.zeros((2, bins.size))
    scratch = scratch_for(where)
    for at in range(len(first)):
        distance = patent_distance(where, first[at], second[at], median, scratch)
        _add(tally, bins, distance, 1.0)
    return tally


def sample_pairs(
    where: Locations,
    originating: IntArray,
    median: bool,
    bins: Bins,
    size: int,
    streams: Streams,
    draw: int,
) -> FloatArray:
    """An estimate of the tally of all pairs of an originating patent and another patent."""
    random = streams.draw(draw)
    patents = len(where.places.start) - 1
    first = np.sort(random.choice(originating, size))
    second = (first + random.integers(1, patents, size)) % patents
    all_pairs = len(originating) * (patents - 1)
    return tally_pairs(where, first, second, median, bins) * (all_pairs / size)


def estimates(
    citations: FloatArray, total: float, pairs: FloatArray, smoothing: Smoothing, smoother: Smoother
) -> Estimates:
    """From the tallies of `total` citations and of all pairs, in the smoother's bins."""
    bins_per_ring = round(smoothing.binwidth / smoother.width)
    last_ring = smoother.bins // bins_per_ring - 1
    ring = np.minimum(smoothing.grid * EDGE / smoothing.binwidth, last_ring).astype(int)
    cited = citations[0].reshape(-1, bins_per_ring).sum(axis=1)[ring]
    possible = pairs[0].reshape(-1, bins_per_ring).sum(axis=1)[ring]

    t0, t1, _ = _kernel_moments(citations, smoothing)
    s0, s1, s2 = _kernel_moments(pairs, smoothing)
    determinant = s2 * s0 - s1**2
    determinant = np.where(determinant > 1e-10 * s2 * s0, determinant, np.nan)
    return Estimates(
        histogram=cited / (total * smoothing.binwidth),
        rings=cited / np.where(possible > 0, possible, np.nan),
        kernel=t0 / (total * smoothing.k_bandwidth),
        nadaraya_watson=t0 / np.where(s0 > 0, s0, np.nan),
        local_linear=(s2 * t0 - s1 * t1) / determinant,
    )


def _kernel_moments(tally: FloatArray, smoothing: Smoothing) -> FloatArray:
    """Eq. 16 for q = 0, 1, 2, with each bin at the mean of its distances."""
    weight, total = tally[:, tally[0] > 0.5e-9]
    moments = []
    for distance in smoothing.grid:
        gap = total / weight - distance
        mass = weight * gaussian(gap / smoothing.k_bandwidth)
        moments.append([mass.sum(), np.sum(mass * gap), np.sum(mass * gap**2)])
    return np.transpose(moments)


@tight_kernel
def _add(tally: FloatArray, bins: Bins, distance: float, weight: float) -> None:
    slot = int(np.minimum(np.float32(distance) * (EDGE / bins.width), bins.size))
    if slot < bins.size:
        tally[0, slot] += weight
        tally[1, slot] += weight * distance
