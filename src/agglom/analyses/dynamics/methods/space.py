"""Moran space: each region's relative income y and its neighbours' mean Wy, and their movements."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from agglom.core.arrays import FloatArray, IntArray


class Movements(NamedTuple):
    """Rows of (y, Wy), region by region."""

    origin: FloatArray
    step: FloatArray


@dataclass(frozen=True)
class Panel:
    y: FloatArray
    """Regions by periods, over each period's mean."""
    start: IntArray
    neighbours: IntArray
    """Region r's neighbours are neighbours[start[r]:start[r + 1]]. Every region has one."""
    lag: int
    """The periods that a movement spans."""
    horizon: int
    """The years that a movement spans."""

    def weights(self) -> csr_array:
        counts = np.diff(self.start)
        shape = len(self.y), len(self.y)
        return csr_array((np.repeat(1 / counts, counts), self.neighbours, self.start), shape=shape)

    def positions(self) -> FloatArray:
        """Shape (regions, periods, 2)."""
        return np.stack([self.y, self.weights() @ self.y], axis=2)

    def movements(self) -> Movements:
        z = self.positions()
        origin = z[:, : -self.lag]
        return Movements(origin.reshape(-1, 2), (z[:, self.lag :] - origin).reshape(-1, 2))

    def permuted(self, random: np.random.Generator) -> "Panel":
        """The same histories, permuted at random among the regions of W."""
        return replace(self, y=self.y[random.permutation(len(self.y))])

    def moran_by_period(self) -> FloatArray:
        centred = self.y - self.y.mean(axis=0)
        squares = np.sum(centred**2, axis=0)
        cross = np.sum(centred * (self.weights() @ centred), axis=0)
        return cross / np.where(squares > 0, squares, np.nan)


def rose_counts(panel: Panel, sectors: int) -> IntArray:
    """First-to-last movements by direction, anticlockwise from due east (Rey et al. 2011)."""
    change = panel.y[:, -1] - panel.y[:, 0]
    angles = np.arctan2(panel.weights() @ change, change) % (2 * np.pi)
    return np.histogram(angles, sectors, (0, 2 * np.pi))[0]
