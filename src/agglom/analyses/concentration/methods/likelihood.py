"""Maximum likelihood for the SEC model, with the EM correction for empty regions."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx

from agglom.analyses.concentration.methods.chebyshev import highest_point
from agglom.analyses.concentration.methods.space import Space
from agglom.analyses.concentration.methods.spectra import LOG_T, DeltaGrid, Spectrum, spectrum_at
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import sum_kernel

CENSORED_SHARE = 0.02
"""The correction applies when more of the regions than this are empty."""
EM_STEPS = 200
EM_TOLERANCE = 1e-4
_IN_SPAN = 1e-6
_MAX_INTERPOLATION_ERROR = 0.01
_ZOOMS = 3
_LEAST_GAIN = 1e-4
"""A spatial term that raises the log-likelihood by less is taken to be absent."""


@dataclass(frozen=True)
class Model:
    space: Space
    grid: DeltaGrid
    spectra: tuple[Spectrum, ...]

    @property
    def x(self) -> FloatArray:
        return self.space.x

    @property
    def xi(self) -> FloatArray:
        return self.space.xi

    def log_diagonal(self, at_delta: float) -> FloatArray:
        return self.grid.axis.weights(at_delta) @ [s.log_diagonal for s in self.spectra]

    def spillover_variance(self, at_delta: float) -> FloatArray:
        """The diagonal of W W′."""
        return np.exp(self.log_diagonal(at_delta)) * self.xi

    def project(self, residual: FloatArray, regions: IntArray) -> FloatArray:
        """These regions' part of the scaled residual, in each δ's eigenbasis."""
        scaled = residual / np.sqrt(self.xi)
        return np.array([_combine_rows(s.vectors, scaled, regions) for s in self.spectra])


@dataclass(frozen=True)
class LikelihoodMaximum:
    gamma: float
    psi: float
    loglik: float
    at_delta: float
    at_t: float
    """Positions on the two axes. -1 and 1 are their bounds."""
    interpolation_error: float = 0.0
    """How far interpolation in δ may have put the log-likelihood off."""
    best_node: float = 0.0
    """The position of the highest node of δ. A peak between nodes may be an interpolation error."""


@dataclass(frozen=True)
class Fit:
    estimate: LikelihoodMaximum
    residual: FloatArray
    """s − x, with the empty regions filled in if the correction applied."""
    projections: FloatArray
    steps: int
    converged: bool


def fit(model: Model, shares: FloatArray, correct_for_empty: bool) -> tuple[Model, Fit]:
    """The model whose grid of δ was used in the end, and the fit on it.

    Where spillovers swamp the local term, the likelihood turns rough in δ. Such an industry gets
    a finer grid, with new decompositions, close around its peak.
    """
    regions = len(shares)
    tolerance = _MAX_INTERPOLATION_ERROR * max(1, (regions / 1000) ** 2)
    nodes = 16 if regions <= 1000 else 8
    result = _fit_on_grid(model, shares, correct_for_empty)
    for _ in range(_ZOOMS):
        if result.estimate.interpolation_error <= tolerance:
            break
        grid = model.grid.around(result.estimate.best_node, nodes)
        spectra = tuple(spectrum_at(model.space, delta, with_delta=True) for delta in grid.deltas)
        model = Model(model.space, grid, spectra)
        result = _fit_on_grid(model, shares, correct_for_empty)
    return model, result


def _fit_on_grid(model: Model, shares: FloatArray, correct_for_empty: bool) -> Fit:
    residual = shares - model.x
    is_empty = shares <= 0
    needs_correction = correct_for_empty and np.mean(is_empty) > CENSORED_SHARE
    censored = is_empty & needs_correction
    empty = np.flatnonzero(censored)
    known = model.project(residual, np.flatnonzero(~censored))
    filled = _Projector(model, empty)
    projections = known + filled.project(residual)
    estimate = maximise(model, residual, projections)
    steps = 0
    converged = not len(empty)
    while not converged and steps < EM_STEPS:
        residual = np.where(censored, expected_when_empty(model, estimate), residual)
        projections = known + filled.project(residual)
        before = estimate
        estimate = maximise(model, residual, projections)
        steps += 1
        gamma_converged = abs(estimate.gamma - before.gamma) <= EM_TOLERANCE * estimate.gamma
        psi_converged = abs(estimate.psi - before.psi) <= EM_TOLERANCE * estimate.psi
        converged = gamma_converged and psi_converged
    return Fit(estimate, residual, projections, steps, converged)


class _Projector:
    """Projects the empty regions' values, reading the eigenvectors only for a new direction.

    Those values are a smooth function of three parameters, so a few directions span all steps.
    """

    def __init__(self, model: Model, regions: IntArray) -> None:
        self._model = model
        self._regions = regions
        self._scale = np.sqrt(model.xi)
        self._directions: list[tuple[FloatArray, FloatArray]] = []

    def project(self, residual: FloatArray) -> FloatArray:
        rest = np.zeros(len(residual))
        total = np.zeros((len(self._model.spectra), len(residual)))
        rest[self._regions] = (residual / self._scale)[self._regions]
        whole = np.linalg.norm(rest)
        for direction, projection in self._directions:
            along = direction @ rest
            rest -= along * direction
            total += along * projection
        size = np.linalg.norm(rest)
        if size > _IN_SPAN * whole:
            projection = self._model.project(rest / size * self._scale, self._regions)
            self._directions.append((rest / size, projection))
            total += size * projection
        return total


def maximise(model: Model, residual: FloatArray, projections: FloatArray) -> LikelihoodMaximum:
    """The peak of the concentrated log-likelihood (a10)."""
    regions = len(residual)
    t = np.exp(LOG_T.nodes)
    forms = [
        _quadratic_forms(z, s.values, t) for z, s in zip(projections, model.spectra, strict=True)
    ]
    log_gammas = np.log(np.array(forms) / regions)
    log_determinants = [spectrum.log_determinants for spectrum in model.spectra]
    surface = -(regions * log_gammas + log_determinants) / 2
    at_delta, at_t = highest_point(surface)
    across = model.grid.axis.weights(at_delta)
    along = LOG_T.weights(at_t)
    constant = -(regions * (np.log(2 * np.pi) + 1) + np.log(model.xi).sum()) / 2
    gamma_alone = float(np.mean(residual**2 / model.xi))
    alone = -regions * np.log(gamma_alone) / 2
    height = across @ surface @ along
    if height < alone + _LEAST_GAIN:
        return LikelihoodMaximum(
            gamma=gamma_alone, psi=0.0, loglik=float(constant + alone), at_delta=0.0, at_t=-1.0
        )
    gamma = np.exp(across @ log_gammas @ along)
    psi = gamma * np.exp(LOG_T.at(at_t) - model.log_diagonal(at_delta).mean())
    interpolation_error = model.grid.axis.interpolation_error(surface @ along)
    best_node = surface.max(axis=1).argmax()
    return LikelihoodMaximum(
        gamma=float(gamma),
        psi=float(psi),
        loglik=float(constant + height),
        at_delta=at_delta,
        at_t=at_t,
        interpolation_error=interpolation_error,
        best_node=float(model.grid.axis.positions[best_node]),
    )


def expected_when_empty(model: Model, estimate: LikelihoodMaximum) -> FloatArray:
    """E[s − x | s ≤ 0] (eq. 20). Through erfcx, the ratio neither overflows nor is 0/0."""
    spillovers = estimate.psi * model.spillover_variance(estimate.at_delta)
    sigma = np.sqrt(estimate.gamma * model.xi + spillovers)
    return -sigma * np.sqrt(2 / np.pi) / erfcx(model.x / sigma / np.sqrt(2))


@sum_kernel
def _combine_rows(matrix: FloatArray, weights: FloatArray, rows: IntArray) -> FloatArray:
    """`weights[rows] @ matrix[rows]`, without copying the rows."""
    total = np.zeros(matrix.shape[1])
    whole = len(rows) - len(rows) % 4
    for at in range(0, whole, 4):  # Four rows at a time keep the memory bus full.
        i = rows[at]
        j = rows[at + 1]
        k = rows[at + 2]
        m = rows[at + 3]

        a = matrix[i]
        b = matrix[j]
        c = matrix[k]
        d = matrix[m]

        wa = weights[i]
        wb = weights[j]
        wc = weights[k]
        wd = weights[m]
        for column in range(len(total)):
            total[column] += wa * a[column] + wb * b[column] + wc * c[column] + wd * d[column]
    for row in rows[whole:]:
        total += weights[row] * matrix[row]
    return total


@sum_kernel
def _quadratic_forms(projection: FloatArray, values: FloatArray, ts: FloatArray) -> FloatArray:
    """u′ (I + t A/g)⁻¹ u for each t."""
    forms = np.empty(len(ts))
    squares = projection**2
    quarter = len(values) // 4
    z = squares[: 4 * quarter].reshape(4, quarter)
    v = values[: 4 * quarter].reshape(4, quarter)
    for at, t in enumerate(ts):
        total = 0.0
        # A division costs as much as a dozen products, so four terms share one.
        for m in range(quarter):
            a = 1 + t * v[0, m]
            b = 1 + t * v[1, m]
            c = 1 + t * v[2, m]
            d = 1 + t * v[3, m]
            ab = a * b
            cd = c * d
            numerator = (z[0, m] * b + z[1, m] * a) * cd + (z[2, m] * d + z[3, m] * c) * ab
            total += numerator / (ab * cd)
        for m in range(4 * quarter, len(values)):
            total += squares[m] / (1 + t * values[m])
        forms[at] = total
    return forms
