"""One industry's scheme, and the same search on random plants (Mori and Smith, 5.3)."""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.clusters.methods.criteria import likelihood_gain, penalties
from agglom.analyses.clusters.methods.paths import Paths, Reach
from agglom.analyses.clusters.methods.search import search
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams


@dataclass(frozen=True)
class Terrain:
    """All that a search needs beside the plants."""

    paths: Paths
    reach: Reach
    economic_area: FloatArray
    criterion: str = "bic"
    dense_only: bool = True


@dataclass(frozen=True)
class Detection:
    labels: IntArray
    gain: float
    """In the criterion, over the empty scheme."""


def detect(terrain: Terrain, plants: IntArray) -> Detection:
    area = terrain.economic_area
    penalty = penalties(terrain.criterion, int(plants.sum()), len(plants) + 1)
    labels = search(terrain.paths, terrain.reach, plants, area, penalty, terrain.dense_only)
    gain = likelihood_gain(labels, plants, area) - penalty[labels.max()]
    return Detection(labels.astype(np.int32), float(gain))


def null_gains(terrain: Terrain, n: int, streams: Streams, draws: range) -> FloatArray:
    """The gains that the search finds when n plants fall at random on the economic area."""
    chances = terrain.economic_area / terrain.economic_area.sum()
    return np.array([detect(terrain, streams.draw(d).multinomial(n, chances)).gain for d in draws])
