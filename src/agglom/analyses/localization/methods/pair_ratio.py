"""The pair ratio R = F / F₀, its interval, and contrasts between strata.

Every array of figures has one entry for each distance, and then one for the mean ratio.
docs/methods/magnitudes.md has the formulas.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from agglom.analyses.localization.methods.shares import Shares
from agglom.core.arrays import FloatArray, Mask
from agglom.core.normal import Z


class Term(NamedTuple):
    """How some figures move with the shares of one set of plants."""

    shares: Shares
    slopes: FloatArray
    """A row for each distance, and a column for each figure."""


@dataclass(frozen=True)
class RatioEstimate:
    value: FloatArray
    terms: list[Term]
    one_more_pair: FloatArray
    """ε: what one more close pair would add."""
    two_far_plants: FloatArray
    """g: the share by which the value would fall with two plants far from all the rest."""

    def standard_error(self) -> FloatArray:
        return np.where(np.isnan(self.value), np.nan, np.sqrt(_variance(self.terms)))

    def interval(self) -> tuple[FloatArray, FloatArray]:
        """The 95% interval, widened for what a small sample may have missed.

        It reaches up by what one more close pair would add, and down by what two isolated plants
        would take away.
        """
        ratio = self.value
        se = self.standard_error()
        raised = self.value + self.one_more_pair
        relative_se = se / np.where(ratio > 0, ratio, np.inf)
        low = ratio * np.exp(-Z * np.hypot(relative_se, self.two_far_plants))
        high = raised * np.exp(Z * np.hypot(se, self.one_more_pair) / raised)
        return low, high


def pair_ratio(industry: Shares, reference: Shares, in_mean: Mask) -> RatioEstimate:
    """`in_mean` marks the distances that the mean ratio is taken over."""
    has_pairs = reference.share > 0
    inverse = np.divide(1, reference.share, out=np.zeros(len(in_mean)), where=has_pairs)
    averaged = in_mean & has_pairs
    to_figures = np.column_stack([np.eye(len(in_mean)), averaged / max(averaged.sum(), 1)])
    defined = np.append(has_pairs, averaged.any())

    ratios = industry.share * inverse
    value = np.where(defined, ratios @ to_figures, np.nan)
    terms = [
        Term(industry, inverse[:, None] * to_figures),
        Term(reference, -(ratios * inverse)[:, None] * to_figures),
    ]
    scale = np.where(defined, inverse @ to_figures, np.nan)
    return _with_small_sample_terms(value, terms, scale, industry.effective_size)


def pair_share(shares: Shares) -> RatioEstimate:
    """F itself, which has no mean over distances."""
    distances = len(shares.share)
    terms = [Term(shares, np.eye(distances, distances + 1))]
    return _with_small_sample_terms(
        np.append(shares.share, np.nan), terms, 1.0, shares.effective_size
    )


def mean_of_industries(
    estimates: Sequence[RatioEstimate], weights: Sequence[float]
) -> RatioEstimate:
    """The weighted mean of some `pair_ratio`s."""
    by_reference: dict[Shares, list[int]] = {}
    for at, estimate in enumerate(estimates):
        _, reference_term = estimate.terms
        by_reference.setdefault(reference_term.shares, []).append(at)
    terms = []
    for reference, group in by_reference.items():
        # Industries with one reference have the same slopes, so they can stand as one set.
        industries = [estimates[at].terms[0].shares for at in group]
        together = Shares.weighted_sum(industries, [weights[at] for at in group])
        terms.append(Term(together, estimates[group[0]].terms[0].slopes))
        slopes = np.sum([weights[at] * estimates[at].terms[1].slopes for at in group], axis=0)
        terms.append(Term(reference, slopes))
    value = np.array(weights) @ np.array([estimate.value for estimate in estimates])
    pairs = np.array(weights)[:, None] * [estimate.one_more_pair for estimate in estimates]
    return RatioEstimate(value, terms, pairs.max(axis=0), np.zeros(len(value)))


def contrast(
    estimates: Sequence[RatioEstimate], factors: Sequence[float]
) -> tuple[FloatArray, FloatArray]:
    """Σ c ln R and its standard error. Both are NaN wherever any R is 0."""
    usable = np.all([estimate.value > 0 for estimate in estimates], axis=0)
    total = np.zeros(len(usable))
    small_sample_variance = np.zeros(len(usable))
    terms = []
    for estimate, factor in zip(estimates, factors, strict=True):
        value = np.where(usable, estimate.value, 1.0)
        total += factor * np.log(value)
        terms += [Term(shares, factor * slopes / value) for shares, slopes in estimate.terms]
        one_pair = estimate.one_more_pair / (value + estimate.one_more_pair)
        small_sample_variance += factor**2 * (one_pair**2 + estimate.two_far_plants**2)
    se = np.sqrt(_variance(terms) + small_sample_variance)
    return np.where(usable, total, np.nan), np.where(usable, se, np.nan)


def _with_small_sample_terms(
    value: FloatArray, terms: list[Term], scale: FloatArray | float, n: float
) -> RatioEstimate:
    """The estimate with its small-sample terms ε and g. `value` is `scale` times F of n plants."""
    one_more_pair = np.broadcast_to(2 * scale / (n * (n - 1)), value.shape)
    two_far_plants = 4 * value / (scale * n)
    return RatioEstimate(value, terms, one_more_pair, two_far_plants)


def _variance(terms: list[Term]) -> FloatArray:
    """Σ eᵢ² over all plants, where eᵢ adds up plant i's part in each term."""
    total = np.zeros(terms[0].slopes.shape[1])
    for first, second in combinations_with_replacement(terms, 2):
        covariance = first.shares.covariance(second.shares)
        product = np.sum(first.slopes * (covariance @ second.slopes), axis=0)
        total += product if first is second else 2 * product
    return np.maximum(total, 0)  # Terms that cancel may leave a rounding error below zero.
