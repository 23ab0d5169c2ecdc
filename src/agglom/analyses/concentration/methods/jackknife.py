"""The uncertainty of Ellison and Glaeser's index on plants, by leaving out one plant at a time.

The reference shares x stay fixed. This is about the industry's own regional probabilities, and not
about the γ of a model that draws regional advantages anew.
"""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.concentration.methods.classic import ellison_glaeser
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.normal import Z

LEAST_PLANTS = 3


@dataclass(frozen=True)
class Jackknife:
    index: float
    drops: FloatArray
    """For each region, how far the index falls without one of the plants there."""
    variance: float
    one_more_pair: float
    """ε: what one more pair in one region would add."""

    @classmethod
    def of(cls, plants: IntArray, x: FloatArray) -> "Jackknife":
        n = float(plants.sum())
        spread = float(1 - np.sum(x**2))
        index = ellison_glaeser(plants / n, x, 1 / n)
        herfindahl = 1 / (n - 1)
        gaps = plants / (n - 1) - x
        raw_without = np.sum(gaps**2) - 2 * gaps * herfindahl + herfindahl**2
        drops = index - (raw_without / spread - herfindahl) / (1 - herfindahl)
        variance = float(plants @ drops**2)
        one_more_pair = 2 / (n * (n - 1) * spread)
        return cls(index, drops, variance, one_more_pair)

    def interval(self) -> tuple[float, float]:
        margin = Z * np.sqrt(self.variance + self.one_more_pair**2)
        return self.index - margin, self.index + self.one_more_pair + margin


def change(
    first: Jackknife, second: Jackknife, regions_then: IntArray, regions_now: IntArray
) -> tuple[float, float]:
    """The change and its standard error. The regions are those of the plants that are in both."""
    shared = float(first.drops[regions_then] @ second.drops[regions_now])
    variance = max(first.variance + second.variance - 2 * shared, 0)
    small_sample_variance = first.one_more_pair**2 + second.one_more_pair**2
    return second.index - first.index, float(np.sqrt(variance + small_sample_variance))
