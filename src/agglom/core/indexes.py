"""The indexes that several analyses compute."""

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Numbers


def location_quotient(observed: Numbers, expected: Numbers) -> FloatArray:
    """A share over its reference share, or a count over its expected count. NaN if that is 0."""
    return np.asarray(observed / np.where(expected > 0, expected, np.nan), float)


def krugman(s: FloatArray, x: FloatArray) -> float:
    """Krugman's index, Σ |s − x|, of two sets of shares."""
    return float(krugman_by_group(s, x, np.zeros(len(s), int), 1)[0])


def krugman_by_group(s: FloatArray, x: FloatArray, group: IntArray, groups: int) -> FloatArray:
    """Krugman's index within each group. Entries with s = 0 may be left out."""
    # Both s and x add up to 1, so the gaps above zero are half of all the gaps.
    return 2 * np.bincount(group, np.maximum(s - x, 0), groups).astype(float)
