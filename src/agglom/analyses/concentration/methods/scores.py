"""The two LM tests (appendix C)."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from agglom.analyses.concentration.methods.likelihood import Fit, Model
from agglom.analyses.concentration.methods.space import Space, spatial_weights
from agglom.core.arrays import FloatArray, IntArray

PROBED_ABOVE = 1000
"""Regions. On a smaller map, inverting W costs little more than probing it."""
_PROBES = 48
_TOLERANCE = 1e-4
"""Three standard errors of the probes' mean must be less than this share of the statistic."""
_SINGULAR = 1e-14


def lm_tau(model: Model, result: Fit, at_delta: float) -> float:
    """Eq. a16. In the eigenbasis, its form and its traces are sums."""
    sums = [
        (np.sum(s.values * z**2), s.values.sum(), np.sum(s.values**2))
        for s, z in zip(model.spectra, result.projections, strict=True)
    ]
    form, trace, trace_of_square = np.exp(model.grid.axis.weights(at_delta) @ np.log(sums))
    scale = np.mean(result.residual**2 / model.xi)
    return float(_statistic(form / scale, trace, trace_of_square, len(model.x)))


def lm_gamma(space: Space, delta: float, residuals: tuple[FloatArray, ...]) -> FloatArray:
    """Eq. a29 for each residual. NaN if W is singular.

    Nothing here is interpolated, since W can turn singular between two values of δ. W W′ is far
    worse conditioned than W, so it is never formed.
    """
    regions = len(space.x)
    found = np.full(len(residuals), np.nan)
    factors, pivots, _ = lapack.dgetrf(spatial_weights(space.log_distances(), delta).T, True)
    if not np.abs(np.diag(factors)).min() > _SINGULAR:
        return found
    root = _Root(factors, pivots, np.sqrt(space.xi)[:, None])
    forms = np.array([root.form(residual) for residual in residuals])
    if regions > PROBED_ABOVE:
        trace, trace_of_square = root.probed_traces()
        each = _statistic(forms[:, None], trace, trace_of_square, regions)
        mean = each.mean(axis=1)
        error = each.std(axis=1) / np.sqrt(_PROBES)
        found = np.where(3 * error < _TOLERANCE * mean, mean, np.nan)
    if np.isnan(found).any():
        exact_trace, exact_trace_of_square = root.traces()
        exact = _statistic(forms, exact_trace, exact_trace_of_square, regions)
        found = np.where(np.isnan(found), exact, found)
    return found


@dataclass(frozen=True)
class _Root:
    """R = W⁻¹ √Ξ, by the LU factors of W′. The test needs the traces of M = R R′ and of M²."""

    factors: FloatArray
    pivots: IntArray
    scale: FloatArray

    def times(self, columns: FloatArray) -> FloatArray:
        return lapack.dgetrs(self.factors, self.pivots, self.scale * columns, trans=1)[0]

    def transposed_times(self, columns: FloatArray) -> FloatArray:
        return self.scale * lapack.dgetrs(self.factors, self.pivots, columns)[0]

    def form(self, residual: FloatArray) -> float:
        whitened = self.times(residual[:, None] / self.scale)
        return float(np.sum(self.transposed_times(whitened) ** 2) / np.mean(whitened**2))

    def traces(self) -> tuple[float, float]:
        """The traces of M and of M²."""
        # The cancellation is all in the factorisation. What follows needs single precision only.
        single = self.factors.astype(np.float32)
        scales = np.diagflat(self.scale.astype(np.float32))
        root = lapack.sgetrs(single, self.pivots, scales.T, trans=1, overwrite_b=True)[0]
        trace = float(np.einsum("ij,ij", root, root, dtype=float))
        root /= np.float32(np.sqrt(trace))
        return trace, trace**2 * float(np.square(root @ root.T).sum(dtype=float))

    def probed_traces(self) -> tuple[FloatArray, FloatArray]:
        """Unbiased estimates of the traces of M and of M², one from each random probe.

        On a large map W is nearly singular, so a few directions hold nearly all of the traces.
        Those are summed exactly, and only the rest is left to chance.
        """
        starts, probes = np.random.default_rng(0).normal(size=(2, len(self.scale), _PROBES))
        leading = np.linalg.qr(self.times(self.transposed_times(starts)))[0]
        remainder = probes - leading @ (leading.T @ probes)
        once = self.transposed_times(np.hstack([leading, remainder]))
        first = np.sum(once**2, axis=0)
        second = np.sum(self.times(once) ** 2, axis=0)
        # The leading directions come first, and then the probes.
        trace = first[:_PROBES].sum() + first[_PROBES:]
        trace_of_square = second[:_PROBES].sum() + second[_PROBES:]
        return trace, trace_of_square


def _statistic(
    form: FloatArray, trace: FloatArray | float, trace_of_square: FloatArray | float, regions: int
) -> FloatArray:
    spread = trace_of_square - trace**2 / regions
    spread = np.where(spread > 1e-6 * trace_of_square, spread, np.nan)
    return (form - trace) ** 2 / (2 * spread)
