"""Draws of counterfactual citations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from agglom.analyses.citations.methods.controls import Ragged
from agglom.core.arrays import IntArray


def picks(distances: Ragged, random: np.random.Generator) -> IntArray:
    """The paper's draw: for each citation, a uniform pick from its citing patent and controls."""
    start = distances.start
    offsets = (random.random(len(start) - 1) * np.diff(start)).astype(np.int64)
    return start[:-1] + offsets


@dataclass(frozen=True)
class Candidates:
    """One class. Each row holds a citation's own distance, and then its controls'."""

    distances: Ragged
    patents: IntArray | None = None
    """The patent behind each distance, if the citations of one citing patent move together."""

    def draw(self, random: np.random.Generator) -> IntArray:
        """For each citation, an index into the distances, uniform over its row.

        A patent that cites several others has one location. So it draws one of all its controls,
        and a citation draws separately only if that patent is not among its own controls.
        """
        alone = picks(self.distances, random)
        if self.patents is None:
            return alone
        citing, choices, start, slots = self._table
        chosen = (random.random(len(choices)) * choices).astype(np.int64)
        together = slots[start + chosen[citing]]
        return np.where(together < 0, alone, together)

    @cached_property
    def _table(self) -> tuple[IntArray, IntArray, IntArray, IntArray]:
        """The lookup table of the joint draws, as `(citing, choices, start, slots)`.

        Row r belongs to citing patent `citing[r]`, which has `choices[citing[r]]` candidates.
        `slots[start[r] + c]` is the index of candidate c's distance in row r, or -1 if it has none.
        """
        patents = np.asarray(self.patents, np.int64)
        starts = self.distances.start
        citing = np.unique(patents[starts[:-1]], return_inverse=True)[1]
        row = np.repeat(np.arange(len(citing)), np.diff(starts))
        keys, number = np.unique((citing[row] << 32) | patents, return_inverse=True)
        choices = np.bincount(keys >> 32)
        start = np.cumsum(choices[citing]) - choices[citing]
        slots = np.full(choices[citing].sum(), -1)
        first_number = np.cumsum(choices) - choices
        choice = number - first_number[citing[row]]
        slots[start[row] + choice] = np.arange(len(row))
        return citing, choices, start, slots
