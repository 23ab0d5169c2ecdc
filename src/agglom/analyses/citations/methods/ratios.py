"""How much likelier a citation is to come from nearby than its controls are.

Every array of figures has an entry for each distance, one for the same place, and one for the mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from agglom.analyses.citations.methods.controls import Ragged
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.compiled import kernel
from agglom.core.normal import Z


@dataclass(frozen=True)
class Ratios:
    share: FloatArray
    null_share: FloatArray
    ratio: FloatArray
    se: FloatArray
    low: FloatArray
    high: FloatArray


@kernel
def nearness(rows: Ragged, same_place: Mask, distances: FloatArray) -> FloatArray:
    """For each citation, whether it is near, and then the share of its controls that are."""
    near = np.zeros((2, len(rows.start) - 1, len(distances) + 1))
    for citation in range(len(rows.start) - 1):
        first = rows.start[citation]
        end = rows.start[citation + 1]
        for slot in range(first, end):
            tally = near[0 if slot == first else 1, citation]
            for at in range(len(distances)):
                if rows.values[slot] <= distances[at]:
                    tally[at] += 1
            if same_place[slot]:
                tally[-1] += 1
        near[1, citation] /= end - first - 1
    return near


def citation_ratios(
    near: FloatArray, originating: IntArray, citing: IntArray, in_mean: Mask
) -> Ratios:
    """The ratios and their 95% intervals, from `nearness` and each citation's two patents.

    `in_mean` marks the distances that the mean ratio is taken over.
    """
    observed, expected = near.sum(axis=1)
    has_controls = expected > 0
    averaged = np.append(in_mean, False) & has_controls

    def with_mean(values: FloatArray) -> FloatArray:
        mean = values[..., averaged].sum(axis=-1) / (averaged.sum() or np.nan)
        return np.concatenate([values, mean[..., None]], axis=-1)

    one_more_citation = with_mean(1 / np.where(has_controls, expected, np.nan))
    at_distances = observed * one_more_citation[:-1]
    ratio = with_mean(at_distances)

    def variance_by(unit: IntArray) -> FloatArray:
        """The jackknife variance of ln R, leaving out all the citations of one unit at a time."""
        number = np.unique(unit, return_inverse=True)[1]
        members = csr_array((np.ones(len(unit)), (number, np.arange(len(unit)))))
        citation_is_near, share_of_controls_near = near
        left = observed - members @ citation_is_near
        left_expected = expected - members @ share_of_controls_near
        has_left = left_expected > 1e-9 * expected
        without = with_mean(
            np.where(has_left, left / np.where(has_left, left_expected, 1), at_distances)
        )
        relative = without / np.where(ratio > 0, ratio, np.inf)
        # Where one unit has all the near citations, R falls to 0, which has no logarithm.
        # The relative change, −1, stands in for it.
        drops = np.log(relative, out=np.full(relative.shape, -1.0), where=relative > 0)
        return np.asarray((len(drops) - 1) * drops.var(axis=0))

    by_originating = variance_by(originating)
    by_citing = variance_by(citing)
    by_citation = variance_by(np.arange(len(citing)))
    both_ways = by_originating + by_citing - by_citation
    log_se = np.sqrt(np.maximum.reduce([both_ways, by_originating, by_citing]))
    se = ratio * log_se
    raised = ratio + one_more_citation
    share, null_share = np.append(near.mean(axis=1), [[np.nan], [np.nan]], axis=1)
    return Ratios(
        share,
        null_share,
        ratio,
        se,
        low=ratio * np.exp(-Z * log_se),
        high=raised * np.exp(Z * np.hypot(se, one_more_citation) / raised),
    )
