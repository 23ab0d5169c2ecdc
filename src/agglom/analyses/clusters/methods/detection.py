"""One industry's scheme, and the same search on random plants (Mori and Smith, 5.3)."""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.clusters.methods.criteria import gains_alone, likelihood_gain, penalties
from agglom.analyses.clusters.methods.paths import Paths, Reach
from agglom.analyses.clusters.methods.search import search
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams


@dataclass(frozen=True)
class SearchSetup:
    """All that a search needs beside the plants."""

    paths: Paths
    reach: Reach
    weight: FloatArray
    """Each region's economic area, or its number of all plants."""
    criterion: str = "bic"
    dense_only: bool = True
    reference: str = "area"

    def scatter(self, n: int, random: np.random.Generator) -> IntArray:
        """n plants at random on the economic area, or n of all the plants."""
        if self.reference == "plants":
            return random.multivariate_hypergeometric(self.weight.astype(np.int64), n)
        return random.multinomial(n, self.weight / self.weight.sum())


@dataclass(frozen=True)
class Detection:
    labels: IntArray
    gain: float
    """How far the scheme's criterion exceeds that of the empty scheme."""


def detect(setup: SearchSetup, plants: IntArray) -> Detection:
    area = setup.weight
    penalty = penalties(setup.criterion, int(plants.sum()), len(plants) + 1)
    labels = search(setup.paths, setup.reach, plants, area, penalty, setup.dense_only)
    gain = likelihood_gain(labels, plants, area) - penalty[labels.max()]
    return Detection(labels.astype(np.int32), float(gain))


def null_gains(setup: SearchSetup, n: int, streams: Streams, draws: range) -> FloatArray:
    """For each draw of n random plants: the scheme's gain, and the largest of one cluster alone."""
    gains = np.empty((len(draws), 2))
    for row, draw in zip(gains, draws, strict=True):
        plants = setup.scatter(n, streams.draw(draw))
        found = detect(setup, plants)
        alone = gains_alone(found.labels, plants, setup.weight, setup.dense_only)
        row[0] = found.gain
        row[1] = alone.max(initial=0)
    return gains
