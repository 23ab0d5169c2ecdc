"""Random streams and p-values, shared by every analysis."""

import hashlib
import json
from dataclasses import dataclass

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.core.notes import Notes


@dataclass(frozen=True)
class Streams:
    """The random generators of one unit, such as an industry in one analysis.

    A draw's generator depends on the seed, the unit's names and the draw's number alone. Results
    therefore ignore workers, shard sizes and the selection of other units.
    """

    entropy: int

    @classmethod
    def of(cls, seed: int, *names: str) -> "Streams":
        digest = hashlib.sha256(json.dumps([seed, *names]).encode()).digest()
        return cls(int.from_bytes(digest[:16]))

    def draw(self, number: int) -> np.random.Generator:
        sequence = np.random.SeedSequence(self.entropy, spawn_key=(number,))
        return np.random.Generator(np.random.PCG64(sequence))


def upper_p_value(observed: float, null: FloatArray) -> float:
    """Monte Carlo p-value where larger is extreme. A draw that differs by rounding is a tie."""
    extreme = np.count_nonzero(null >= observed - 1e-9 * max(1.0, abs(observed)))
    return float((1 + extreme) / (1 + len(null)))


def q_values(p_values: FloatArray, tests: int | None = None) -> FloatArray:
    """Benjamini-Hochberg q-values over the p-values that are present.

    `tests` is their number, if some that have p = 1 are not listed.
    """
    p = np.asarray(p_values, dtype=float)
    present = np.count_nonzero(~np.isnan(p))
    order = np.argsort(p)[:present]
    scaled = np.minimum(p[order] * (tests or present) / np.arange(1, present + 1), 1)
    # Rounding error must not lift a q past the level that it equals, as 0.05 * 6 / 6 would.
    scaled = np.where(scaled > 1e-4, np.maximum(np.round(scaled, 14), p[order]), scaled)
    q = np.full(len(p), np.nan)
    q[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q


def warn_of_few_draws(analysis: str, draws: int, alpha: float, notes: Notes) -> None:
    if draws and 1 / (draws + 1) > alpha:
        notes.warn(analysis, f"With {draws} draws, no p-value can be as low as alpha, {alpha:g}.")
