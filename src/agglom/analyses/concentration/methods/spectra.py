"""One eigendecomposition for each δ on a grid. It serves every industry and every EM step.

With A = Ξ^(-1/2) W W′ Ξ^(-1/2), the scaled residual u = Ξ^(-1/2) e has covariance γ (I + t A/g).
Here g is the geometric mean of A's diagonal, which makes t a version of τ that is smooth in δ. All
else is smooth in ln t and in δ too, so it is tabulated at Chebyshev nodes and interpolated.
"""

from dataclasses import dataclass

import numpy as np

from agglom.analyses.concentration.methods.chebyshev import Axis
from agglom.analyses.concentration.methods.space import Space, spatial_weights
from agglom.core.arrays import FloatArray

DELTA_BOUNDS = (0.01, 4.0)
_SHIFT = 0.3
LOG_T = Axis(np.log(1e-7), np.log(1e9), 128)


@dataclass(frozen=True)
class Spectrum:
    """The eigendecomposition at one δ, and the tables that follow from it."""

    values: FloatArray
    vectors: FloatArray
    """Of A/g. The vectors are columns, in single precision to halve what a step reads."""
    log_diagonal: FloatArray
    """Of A."""
    log_determinants: FloatArray
    """Of I + t A/g, at each node of `LOG_T`."""
    information: FloatArray
    """At each node, on (ln γ, ln ψ/γ, ln δ): logs on the diagonal, and correlations off it."""


@dataclass(frozen=True)
class DeltaGrid:
    """Nodes in ln(δ + 0.3), the scale on which the likelihood proved smoothest on real maps."""

    low: float
    high: float
    size: int

    @classmethod
    def of(cls, fixed: float | None) -> "DeltaGrid":
        if fixed:
            return cls(fixed, fixed, 1)
        low, high = DELTA_BOUNDS
        return cls(low, high, 32)

    @property
    def axis(self) -> Axis:
        return Axis(np.log(self.low + _SHIFT), np.log(self.high + _SHIFT), self.size)

    @property
    def deltas(self) -> list[float]:
        return [float(delta) for delta in np.exp(self.axis.nodes) - _SHIFT]

    def delta_at(self, position: float) -> float:
        if abs(position) == 1 or self.size == 1:
            return self.high if position > 0 else self.low
        return float(np.exp(self.axis.at(position)) - _SHIFT)

    def position_of(self, delta: float) -> float:
        return float(np.interp(np.log(delta + _SHIFT), [self.axis.low, self.axis.high], [-1, 1]))

    def around(self, position: float, size: int) -> "DeltaGrid":
        """A finer grid near one position."""
        low, high = np.clip([position - size / 80, position + size / 80], -1, 1)
        return DeltaGrid(self.delta_at(low), self.delta_at(high), size)


def spectrum_at(space: Space, delta: float, with_delta: bool) -> Spectrum:
    """`with_delta` adds δ to the information matrix, for a fit that estimates it."""
    logs = space.log_distances()
    scale = space.xi[:, None] ** -0.5
    root = spatial_weights(logs, delta)
    logs = logs - np.einsum("ij,ij->i", root, logs)[:, None]
    root *= scale
    log_diagonal = np.log(np.einsum("ij,ij->i", root, root))
    root /= np.exp(log_diagonal.mean() / 2)
    values, vectors = np.linalg.eigh(root @ root.T)
    values = np.maximum(values, 0)
    single = np.ascontiguousarray(vectors, dtype=np.float32)
    slope = None
    del vectors
    if with_delta:
        logs *= -delta * root  # Now the derivative of the root in ln δ.
        slope = (single.T @ logs.astype(np.float32)) @ (single.T @ root.astype(np.float32)).T
        del logs, root
        slope = (slope + slope.T).astype(float)
    stretched = np.outer(np.exp(LOG_T.nodes), values)
    determinants = np.log1p(stretched).sum(axis=1)
    information = _information(stretched, slope)
    return Spectrum(values, single, log_diagonal, determinants, information)


def _information(stretched: FloatArray, slope: FloatArray | None) -> FloatArray:
    """Eq. a19 in the eigenbasis, where only the derivative in δ is not diagonal."""
    spatial = stretched / (1 + stretched)
    scores = [np.ones_like(spatial), spatial]
    damping = np.exp(LOG_T.nodes)[:, None] / (1 + stretched)
    if slope is not None:
        scores.append(damping * np.diag(slope))
    matrix = np.einsum("atm,btm->tab", scores, scores) / 2
    if slope is not None:
        matrix[:, 2, 2] = np.sum((damping @ slope**2) * damping, axis=1) / 2
    at = np.arange(len(scores))
    diagonal = np.maximum(matrix[:, at, at], 1e-300)
    matrix /= np.sqrt(diagonal)[:, :, None] * np.sqrt(diagonal)[:, None, :]
    matrix[:, at, at] = np.log(diagonal)
    return matrix
