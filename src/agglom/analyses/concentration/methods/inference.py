"""The reported indexes and their standard errors (appendix C)."""

from dataclasses import dataclass, replace

import numpy as np

from agglom.analyses.concentration.methods.likelihood import LikelihoodMaximum, Model, fit
from agglom.analyses.concentration.methods.scores import lm_tau
from agglom.analyses.concentration.methods.spectra import DELTA_BOUNDS, LOG_T
from agglom.core.arrays import FloatArray


@dataclass(frozen=True)
class Indexes:
    gamma_w: float
    psi: float
    tau: float
    delta: float
    loglik: float
    converged: bool
    em_steps: int
    se_gamma_w: float
    se_psi: float
    se_tau: float
    se_delta: float
    lm_tau: float
    lm_delta: float
    eg_bias: float
    """By how much spillovers inflate the Ellison-Glaeser index (eq. 22)."""
    bounds: tuple[str, ...]
    residual: FloatArray


def estimate_indexes(
    model: Model, shares: FloatArray, correct_for_empty: bool, fixed: float | None
) -> Indexes:
    """One industry's indexes. `fixed` is a given δ, or None to estimate it."""
    full_model = model
    model, result = fit(full_model, shares, correct_for_empty)
    if result.estimate.psi == 0 and model is not full_model:
        model = full_model
        projections = model.project(result.residual, np.arange(len(shares)))
        result = replace(result, projections=projections)
    best = result.estimate
    spatial = best.psi > 0

    if fixed:
        delta = fixed
        at_lm = best.at_delta
    elif spatial:
        delta = model.grid.delta_at(best.at_delta)
        at_lm = best.at_delta
    else:
        delta = np.nan
        at_lm = model.grid.position_of(1.0)

    bounds = []
    if not spatial:
        bounds.append("τ is 0")
    if best.at_t == 1:
        bounds.append("γ is near 0")
    if not fixed and delta in DELTA_BOUNDS:
        bounds.append("δ is at a limit")

    spillovers = model.spillover_variance(best.at_delta)
    tau = best.psi / best.gamma * np.median(spillovers) / np.median(model.xi)
    relative_errors = np.full(4, np.nan) if bounds else _relative_errors(model, best)
    errors = relative_errors * [best.gamma, best.psi, tau, delta]
    return Indexes(
        gamma_w=best.gamma,
        psi=best.psi,
        tau=float(tau),
        delta=delta if spatial else np.nan,
        loglik=best.loglik,
        converged=result.converged,
        em_steps=result.steps,
        se_gamma_w=errors[0],
        se_psi=errors[1],
        se_tau=errors[2],
        se_delta=errors[3],
        lm_tau=lm_tau(model, result, at_lm),
        lm_delta=1.0 if np.isnan(delta) else delta,
        eg_bias=float(best.psi * spillovers.sum() / model.xi.sum()),
        bounds=tuple(bounds),
        residual=result.residual,
    )


def _relative_errors(model: Model, best: LikelihoodMaximum) -> FloatArray:
    """The standard errors of ln γ, ln ψ, ln τ and ln δ."""
    tables = [spectrum.information for spectrum in model.spectra]
    delta_weights = model.grid.axis.weights(best.at_delta)
    t_weights = LOG_T.weights(best.at_t)
    matrix = np.einsum("d,t,dtab->ab", delta_weights, t_weights, tables)
    scale = np.exp(-np.diag(matrix) / 2)
    np.fill_diagonal(matrix, 1)
    if np.linalg.eigvalsh(matrix)[0] < 1e-7:
        return np.full(4, np.nan)
    covariance = np.linalg.inv(matrix) * np.outer(scale, scale)
    slope = _kappa_slope(model, best.at_delta) if len(scale) == 3 else 0
    gradients = np.array([[1, 0, 0], [1, 1, 0], [0, 1, slope], [0, 0, 1]])[:, : len(scale)]
    variances = np.einsum("ia,ab,ib->i", gradients, covariance, gradients)
    return np.sqrt(np.where(variances > 0, variances, np.nan))


def _kappa_slope(model: Model, at_delta: float) -> float:
    """The elasticity of κ_w in δ, through which δ enters τ."""
    ends = np.clip([at_delta - 1e-6, at_delta + 1e-6], -1, 1)
    log_kappas = [np.log(np.median(model.spillover_variance(end))) for end in ends]
    log_deltas = np.log([model.grid.delta_at(end) for end in ends])
    return float((log_kappas[1] - log_kappas[0]) / (log_deltas[1] - log_deltas[0]))
