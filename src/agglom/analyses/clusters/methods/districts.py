"""Districts over time: counts averaged over the periods, and the test of a changed quotient."""

import numpy as np
from scipy.special import bdtr

from agglom.core.arrays import FloatArray, IntArray


def rounded_at_random(means: FloatArray, random: np.random.Generator) -> IntArray:
    """Round up with the probability of the fractional part.

    Rounding to the nearest would lose every region that has a plant in few of the periods.
    """
    return np.floor(means + random.random(len(means))).astype(np.int64)


def p_of_change(
    plants_then: IntArray, expected_then: FloatArray, plants_now: IntArray, expected_now: FloatArray
) -> FloatArray:
    """The two-sided mid-p of a change in a location quotient.

    If the quotient is unchanged, the later plants are a binomial share of both periods' plants.
    """
    trials = plants_then + plants_now
    chance = expected_now / (expected_then + expected_now)
    at_most = bdtr(plants_now, trials, chance)
    at_least = bdtr(plants_then, trials, 1 - chance)
    exactly = np.where(
        at_most < at_least,
        at_most - _fewer(plants_now, trials, chance),
        at_least - _fewer(plants_then, trials, 1 - chance),
    )
    return np.minimum(2 * np.minimum(at_most, at_least) - exactly, 1)


def _fewer(successes: IntArray, trials: IntArray, chance: FloatArray) -> FloatArray:
    """The binomial probability of fewer than this many successes."""
    return np.where(successes > 0, bdtr(np.maximum(successes - 1, 0), trials, chance), 0)
