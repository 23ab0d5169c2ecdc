"""The localization test of one industry, or of a pair (Duranton and Overman 2005)."""

from dataclasses import dataclass, replace

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.core.monte_carlo import Streams
from agglom.curves.bandwidths import Choice, Rules, choose_with_spread
from agglom.curves.densities import Smoother, Smoothing, densities, smoother_for
from agglom.curves.pairs import Pairs, pair_histogram, pair_weight, points_of
from agglom.curves.samples import Sample, sample_of
from agglom.geography.distances import Sites

_EXACT_MEDIAN_SITES = 3000
_MEDIAN_PAIRS = 2_000_000


@dataclass(frozen=True)
class Plants:
    """The plants under test. With `split`, those before it are paired with those from it on."""

    sites: Sites
    employment: FloatArray | None = None
    split: int | None = None

    @property
    def pair_count(self) -> int:
        n = len(self.sites)
        return n * (n - 1) // 2 if self.split is None else self.split * (n - self.split)

    def pairs(self) -> Pairs:
        parts = (
            [slice(None)] if self.split is None else [slice(self.split), slice(self.split, None)]
        )
        weight = self.employment
        points = [
            points_of(self.sites.xyz[p], None if weight is None else weight[p]) for p in parts
        ]
        return Pairs(points[0], points[-1], self.split is not None, self.sites.spherical)

    def relocated(self, pool: Sites, random: np.random.Generator) -> "Plants":
        """The same plants, with their sizes, on sites drawn without replacement."""
        return replace(self, sites=pool[random.choice(len(pool), len(self.sites), replace=False)])


@dataclass(frozen=True)
class Observation:
    choice: Choice
    curves: FloatArray


def observe(
    plants: Plants, pool: Sites, max_distance: float, rules: Rules, streams: Streams
) -> Observation | None:
    """Choose the widths and estimate both curves. None if no sample has any spread."""

    def null_draw(draw: int) -> Sample:
        return sample_of(plants.relocated(pool, streams.draw(draw)).pairs())

    choice = choose_with_spread(sample_of(plants.pairs()), null_draw, max_distance, rules)
    return Observation(choice, _curves(plants, smoother_for(choice.smoothing))) if choice else None


def null_curves(
    plants: Plants, pool: Sites, smoothing: Smoothing, streams: Streams, draws: range
) -> FloatArray:
    """K and L for each of these draws: an array of shape (draws, 2, grid points)."""
    smoother = smoother_for(smoothing)
    return np.stack([_curves(plants.relocated(pool, streams.draw(d)), smoother) for d in draws])


def median_distance(sites: Sites, random: np.random.Generator) -> float:
    """The median over all pairs of sites, or over a sample of them if they are many."""
    if len(sites) <= _EXACT_MEDIAN_SITES:
        return float(np.median(sites.matrix()[np.triu_indices(len(sites), 1)]))
    first = random.integers(len(sites), size=_MEDIAN_PAIRS)
    second = (first + random.integers(1, len(sites), size=_MEDIAN_PAIRS)) % len(sites)
    parts = zip(np.split(first, 10), np.split(second, 10), strict=True)
    return float(np.median([sites[a].to(sites[b]) for a, b in parts]))


def _curves(plants: Plants, smoother: Smoother) -> FloatArray:
    pairs = plants.pairs()
    counts = pair_histogram(pairs, smoother.width, smoother.bins)
    return densities(smoother, counts, pair_weight(pairs))
