"""The share of a set's pairs of plants within each distance, and its jackknife."""

from dataclasses import dataclass, field
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array

from agglom.analyses.localization.methods.neighbours import mass_within, tree_order
from agglom.core.arrays import FloatArray, IntArray, Numbers
from agglom.geography.distances import Sites

LEAST_PLANTS = 3
"""The jackknife leaves out one plant, and a pair must remain."""
_PLANTS_AT_ONCE = 250_000


@dataclass(frozen=True, eq=False)
class Members:
    """A set of plants, in rows. Plants with the same site and weight may share a point."""

    sites: Sites
    weight: FloatArray
    """Of one plant at each point."""
    point: IntArray
    plant: IntArray
    """Each row's number, which a plant keeps in every set and stratum."""
    copies: IntArray
    """How many plants each row stands for: more than one in a table of counts."""

    @property
    def count(self) -> FloatArray:
        return np.bincount(self.point, self.copies, len(self.weight)).astype(float)

    @property
    def mass(self) -> FloatArray:
        return self.count * self.weight

    @property
    def size(self) -> int:
        """The plants that have any weight."""
        return int(self.count[self.weight > 0].sum())


@dataclass(frozen=True, eq=False)
class Shares:
    """F at each distance, and a: how far F falls without one plant."""

    share: FloatArray
    effective_size: float
    drops: FloatArray
    """A row for each point, and a column for each distance."""
    plants: IntArray
    """The distinct numbers of the plants, ascending. Empty if F is taken as known."""
    copies: IntArray
    points: csr_array
    """How often each of `plants` is at each point. A repeated id is at several."""
    _covariances: WeakKeyDictionary["Shares", FloatArray] = field(default_factory=WeakKeyDictionary)

    @classmethod
    def of(cls, members: Members, mass_near: Numbers) -> Self:
        """`mass_near` is the set's weight within each distance of each point, its own included."""
        w = members.weight[:, None]
        mass = members.mass
        total = mass.sum()
        squares = mass @ members.weight
        pairs = total**2 - squares
        others_near = mass_near - w
        share = np.minimum(mass @ others_near / pairs, 1)
        pairs_without = pairs - 2 * w * (total - w)
        drops = 2 * w * (others_near - share * (total - w)) / pairs_without
        effective_size = total**2 / squares
        return cls._from_rows(
            share, effective_size, drops, members.plant, members.copies, members.point
        )

    @classmethod
    def known(cls, share: FloatArray, size: float) -> Self:
        """Shares that are taken to have no sampling error."""
        nothing = np.empty(0, np.int64)
        return cls._from_rows(share, size, np.empty((0, len(share))), nothing, nothing, nothing)

    @classmethod
    def weighted_sum(cls, parts: list["Shares"], factors: list[float]) -> Self:
        plant = []
        copies = []
        point = []
        drops = []
        points_before = 0
        for part, factor in zip(parts, factors, strict=True):
            cells = part.points.tocoo()
            rows = np.repeat(cells.row, cells.data.astype(int))
            plant.append(part.plants[rows])
            copies.append(part.copies[rows])
            point.append(points_before + np.repeat(cells.col, cells.data.astype(int)))
            drops.append(factor * part.drops)
            points_before += len(part.drops)
        share = np.array(factors) @ np.array([part.share for part in parts])
        size = sum(part.effective_size for part in parts)
        return cls._from_rows(
            share,
            size,
            drops=np.concatenate(drops),
            plant=np.concatenate(plant),
            copies=np.concatenate(copies),
            point=np.concatenate(point),
        )

    @classmethod
    def _from_rows(
        cls,
        share: FloatArray,
        size: float,
        drops: FloatArray,
        plant: IntArray,
        copies: IntArray,
        point: IntArray,
    ) -> Self:
        plants, first_row, row_of = np.unique(plant, return_index=True, return_inverse=True)
        points = csr_array((np.ones(len(point)), (row_of, point)), (len(plants), len(drops)))
        return cls(share, size, drops, plants, copies[first_row], points)

    def covariance(self, other: "Shares") -> FloatArray:
        """Σ aᵢ a′ᵢ over the plants that are in both, for each two distances.

        A reference is in the estimates of all its industries, so the answer is kept.
        """
        if len(other.plants) < len(self.plants):
            return other.covariance(self).T
        if other not in self._covariances:
            self._covariances[other] = self._products_with(other)
        return self._covariances[other]

    def _products_with(self, larger: "Shares") -> FloatArray:
        there = np.minimum(np.searchsorted(larger.plants, self.plants), len(larger.plants) - 1)
        in_both = np.flatnonzero(larger.plants[there] == self.plants)
        products = np.zeros((len(self.share), len(self.share)))
        for start in range(0, len(in_both), _PLANTS_AT_ONCE):
            here = in_both[start : start + _PLANTS_AT_ONCE]
            ours = self.points[here] @ self.drops
            theirs = larger.points[there[here]] @ larger.drops
            products += (self.copies[here, None] * ours).T @ theirs
        return products


def sampled_share(
    sites: Sites, count: FloatArray, weight: FloatArray, distances: tuple[float, ...], sample: int
) -> FloatArray:
    """F from the neighbours of a sample of the plants, for a set that is too large for one pass.

    The sample takes even steps through the weight, in an order that keeps near points together.
    """
    mass = count * weight
    order = tree_order(sites.xyz)
    steps = (np.arange(sample) + 0.5) * mass.sum() / sample
    chosen = order[np.searchsorted(np.cumsum(mass[order]), steps)]
    others_near = mass_within(sites, mass, sites.xyz[chosen], distances) - weight[chosen, None]
    return others_near.mean(axis=0) / np.mean(mass.sum() - weight[chosen])
