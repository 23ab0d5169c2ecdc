"""The SEC model, on simulated regions and on the US counties."""

import numpy as np
from scipy import optimize, stats

from agglom.analyses.concentration.methods.inference import estimate_indexes
from agglom.analyses.concentration.steps.measure import space_of
from agglom.core.notes import Notes
from benchmarks.measure import main, real_data, seconds
from tests import planted
from tests.literal.concentration import Dense
from tests.public_data import us_counties


def paper() -> None:
    """686 regions and 184 industries with δ estimated and censoring on, on one core"""
    random = np.random.default_rng(1)
    space = planted.random_space(686, random)
    dense, fits = Dense.of(space), []
    truths = zip(
        random.uniform(0.001, 0.01, 184),
        random.uniform(0.2, 3, 184),
        random.uniform(0.3, 2, 184),
        strict=True,
    )
    shares = [np.maximum(dense.simulate(*truth, random), 0) for truth in truths]

    def fit_all(industries: list[np.ndarray]) -> None:
        model = planted.model_of(space)
        fits[:] = [estimate_indexes(model, industry, True, None) for industry in industries]

    fit_all(shares[:1])
    ours, theirs, gaps = seconds(fit_all, shares), [], []
    for industry, fit in zip(shares[:3], fits, strict=False):
        theirs.append(seconds(dense.fit_with_em, industry))
        height = dense.log_likelihood(fit.residual, fit.gamma_w, fit.psi, fit.delta)
        gaps.append(height - dense.highest(fit.residual))
    scaled = 184 * np.mean(theirs)
    print(f"{np.mean(np.equal(shares, 0)):.0%} of cells are empty. agglom: {ours:.1f} s")
    print(
        f"dense Cholesky, 3 industries timed and scaled: {scaled:,.0f} s, {scaled / ours:.0f} times"
    )
    print(f"our log-likelihood less the best of nine dense starts: {np.round(gaps, 3)}")


def counties() -> None:
    """what interpolation costs the log-likelihood on 3,108 counties, for 12 random industries"""
    data = us_counties(real_data())
    used = data.counts.plants() > 0
    space = space_of(data.regions, data.counts, used, Notes())
    model, dense = planted.model_of(space), Dense.of(space)
    for code in np.random.default_rng(1).choice(data.counts.selection, 12, replace=False):
        plants = data.counts.plants(code)[used]
        fit = estimate_indexes(model, plants / plants.sum(), True, None)
        height = dense.log_likelihood(fit.residual, fit.gamma_w, fit.psi, fit.lm_delta)
        peak = -dense.climb(fit.residual, (np.log(fit.tau or 1), fit.lm_delta)).fun
        print(
            f"{code}: reported less dense {fit.loglik - height:+.3f}; "
            f"a dense optimiser started there gains {peak - height:+.3f}",
            flush=True,
        )


def _gamma_for(dense: Dense, empty: float, tau: float) -> float:
    """The γ at which this share of regions is expected to be empty."""
    unit = np.diag(dense.covariance(1, dense.psi_of(1, tau, 1), 1))
    return optimize.brentq(
        lambda g: stats.norm.cdf(-dense.x / np.sqrt(g * unit)).mean() - empty, 1e-9, 1e6
    )


def censoring() -> None:
    """the median bias of the estimates in 200 samples on 300 regions, at δ = 1"""
    random = np.random.default_rng(1)
    space = planted.random_space(300, random)
    dense, model = Dense.of(space), planted.model_of(space, 1)
    for tau in (0, 1):
        for share in (0.1, 0.495):  # One half is reached only in the limit.
            gamma = _gamma_for(dense, share, tau)
            samples = [np.maximum(dense.simulate(gamma, tau, 1, random), 0) for _ in range(200)]
            for name, correct in (("em", True), ("none", False)):
                fits = [estimate_indexes(model, industry, correct, 1) for industry in samples]
                ratio, found = np.median([(fit.gamma_w / gamma, fit.tau) for fit in fits], axis=0)
                print(f"τ = {tau}, {share:.0%} empty, {name}: γ {ratio - 1:+.0%}, τ {found:.2f}")


if __name__ == "__main__":
    main(paper, counties, censoring)
