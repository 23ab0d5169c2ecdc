"""Co-localization by shifting one industry along a Hilbert curve, with its clusters intact."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from agglom.analyses.localization.methods.neighbours import mass_within
from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.core.monte_carlo import Streams
from agglom.geography.distances import Sites

ALL_SHIFTS_UP_TO = 500_000
"""With more plants than this in the reference, the shifts are a seeded sample."""
_BITS = 16


@dataclass(frozen=True)
class Curve:
    """All plants of the reference, in the order of the curve."""

    sites: Sites
    site: IntArray
    """The site of the plant at each position."""
    distance: float
    others_near: Numbers
    """For a plant on each site, the other plants within the distance."""


def hilbert_index(x: FloatArray, y: FloatArray) -> IntArray:
    """Each point's place along the curve through a square of 65,536 cells a side."""
    last = (1 << _BITS) - 1
    scale = last / (max(np.ptp(x), np.ptp(y)) or 1.0)
    column = np.rint((x - x.min()) * scale).astype(np.int64)
    row = np.rint((y - y.min()) * scale).astype(np.int64)
    index = np.zeros(len(x), np.int64)
    for bit in reversed(range(_BITS)):
        right = (column >> bit) & 1
        upper = (row >> bit) & 1
        index = 4 * index + ((3 * right) ^ upper)
        # In the two lower quarters, the curve is mirrored in one diagonal or the other.
        mirrored = (upper == 0) & (right == 1)
        column = np.where(mirrored, last - column, column)
        row = np.where(mirrored, last - row, row)
        swapped = upper == 0
        column, row = np.where(swapped, row, column), np.where(swapped, column, row)
    return index


def shift_tests(
    curve: Curve, staying: IntArray, moving: tuple[IntArray, ...], draws: int, streams: Streams
) -> FloatArray:
    """The effect and the p of each moving industry. An industry is its positions on the curve."""
    share = _share_of_neighbours(curve, staying)
    size = len(share)
    repeated = np.tile(share, 2)
    length = fft.next_fast_len(2 * size, real=True)
    spectrum = fft.rfft(repeated, length) if size <= ALL_SHIFTS_UP_TO else None

    def means_by_shift(positions: IntArray) -> FloatArray:
        """T(k), with k = 0 first."""
        if spectrum is None:
            shifts = [0, *streams.draw(0).integers(size, size=draws)]
            return np.array([repeated[positions + shift].mean() for shift in shifts])
        present = np.bincount(positions, minlength=size)
        sums = fft.irfft(spectrum * fft.rfft(present, length).conj(), length)
        return np.asarray(sums[:size] / len(positions))

    found = np.empty((len(moving), 2))
    for at, positions in enumerate(moving):
        observed = share[positions].mean()
        shifted = means_by_shift(positions)
        effect = observed / share.mean() if share.any() else np.nan
        p_value = np.mean(shifted >= observed - 1e-9 * shifted.max())
        found[at] = effect, p_value
    return found


def _share_of_neighbours(curve: Curve, industry: IntArray) -> FloatArray:
    """For each position, the industry's share of the other plants within the distance."""
    sites, count = np.unique(curve.site[industry], return_counts=True)
    near_site = mass_within(curve.sites[sites], count, curve.sites.xyz, (curve.distance,))
    near = near_site[curve.site, 0]
    near[industry] -= 1  # A plant is not its own neighbour.
    return np.asarray(near / np.maximum(curve.others_near[curve.site], 1))
