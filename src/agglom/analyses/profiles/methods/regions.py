"""A region's specialisation and diversity, from the cells that are not empty."""

from dataclasses import dataclass

import numpy as np

from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.core.indexes import krugman_by_group


@dataclass(frozen=True)
class Cells:
    region: IntArray
    amount: FloatArray
    x: FloatArray
    """The share of each cell's industry in all regions together."""
    regions: int

    def by_region(self, values: Numbers) -> FloatArray:
        return np.bincount(self.region, values, self.regions).astype(float)

    @property
    def totals(self) -> FloatArray:
        return self.by_region(self.amount)

    @property
    def shares(self) -> FloatArray:
        return _divided(self.amount, self.totals[self.region])


def specialisation(cells: Cells, sum_of_squared_x: float) -> FloatArray:
    """Ellison and Glaeser's formula over a region's industries and not an industry's regions."""
    s = cells.shares
    n = cells.totals
    spread = 1 - sum_of_squared_x
    raw = cells.by_region(s**2 - 2 * s * cells.x) + sum_of_squared_x
    return _divided(raw * n - spread, spread * (n - 1))


def krugman_of_regions(cells: Cells, x_of_known: FloatArray | float = 1.0) -> FloatArray:
    """Krugman's index, over industries that make up `x_of_known` of all in each region."""
    x = _divided(cells.x, np.broadcast_to(x_of_known, cells.regions)[cells.region])
    index = krugman_by_group(cells.shares, x, cells.region, cells.regions)
    return np.where(cells.totals > 0, index, np.nan)


def diversity(cells: Cells) -> FloatArray:
    """The number of equally large industries that would be as varied as each region."""
    n = cells.totals
    return _divided(n * (n - 1), cells.by_region(cells.amount * (cells.amount - 1)))


def _divided(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    """The quotient, or NaN where the denominator is not clearly positive."""
    return numerator / np.where(denominator > 1e-12, denominator, np.nan)
