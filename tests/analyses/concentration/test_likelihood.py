import numpy as np
import pytest

from agglom.analyses.concentration.methods import scores
from agglom.analyses.concentration.methods.inference import estimate_indexes
from agglom.analyses.concentration.methods.scores import lm_gamma
from agglom.analyses.replication.steps.experiments import sec_simulation
from agglom.shards.work import InlineRunner, Work
from tests import planted
from tests.literal.concentration import Dense


@pytest.fixture(scope="module")
def small():
    space = planted.random_space(90, np.random.default_rng(0))
    return planted.model_of(space), Dense.of(space)


@pytest.mark.parametrize("censored", [False, True])
@pytest.mark.parametrize(("tau", "delta"), [(0, 1), (0.5, 0.5), (3, 1.5), (30, 3), (1000, 1)])
def test_the_estimates_reach_the_dense_optimum(small, tau, delta, censored, random):
    model, dense = small
    shares = dense.simulate(0.01 / (1 + tau), tau, delta, random)
    fit = estimate_indexes(model, np.maximum(shares, 0) if censored else shares, censored, None)
    ours = dense.log_likelihood(fit.residual, fit.gamma_w, fit.psi, fit.delta)
    assert ours > dense.highest(fit.residual) - 0.05
    assert fit.loglik == pytest.approx(ours, abs=0.02)
    assert (fit.em_steps > 0) == censored
    if censored and fit.converged:
        filled = dense.filled_in(shares, fit.gamma_w, fit.psi, fit.delta)
        assert np.allclose(fit.residual, filled, rtol=2e-3)


@pytest.mark.parametrize("seed", range(8))
def test_a_ripple_of_the_interpolation_is_never_taken_for_the_peak(small, seed):
    # Where spillovers swamp the local term, the likelihood is rough in delta.
    model, dense = small
    shares = dense.simulate(1e-5, 3000, 0.6 + 0.2 * seed, np.random.default_rng(seed))
    fit = estimate_indexes(model, shares, False, None)
    ours = dense.log_likelihood(fit.residual, fit.gamma_w, fit.psi, fit.delta)
    assert ours > dense.highest(fit.residual) - 0.05


def test_parameters_are_recovered(random):
    space = planted.random_space(300, random)
    model, dense = planted.model_of(space), Dense.of(space)
    fits = [
        estimate_indexes(model, dense.simulate(1e-3, 2, 2, random), False, None) for _ in range(60)
    ]
    for name, truth in {"gamma_w": 1e-3, "tau": 2, "delta": 2}.items():
        assert np.nanmedian([getattr(fit, name) for fit in fits]) == pytest.approx(truth, rel=0.15)


def test_standard_errors_and_lm_tests_equal_the_dense_formulas(small, random):
    model, dense = small
    fit = estimate_indexes(model, dense.simulate(1e-3, 3, 2, random), False, None)
    assert not fit.bounds
    errors = dense.standard_errors(fit.gamma_w, fit.psi, fit.delta)
    assert [fit.se_gamma_w, fit.se_psi, fit.se_tau, fit.se_delta] == pytest.approx(errors, rel=0.01)
    local, spatial = np.diag(dense.xi), dense.spillovers(fit.delta)
    assert fit.lm_tau == pytest.approx(dense.score_test(fit.residual, local, spatial), rel=1e-3)
    ours = lm_gamma(model.space, fit.delta, (fit.residual,))[0]
    assert ours == pytest.approx(dense.score_test(fit.residual, spatial, local), rel=1e-3)
    assert fit.psi == pytest.approx(dense.psi_of(fit.gamma_w, fit.tau, fit.delta), rel=1e-3)


def test_probing_gives_the_dense_lm_statistic_or_gives_way_to_the_inverse(monkeypatch, random):
    space, probed = planted.random_space(300, random), []
    dense = Dense.of(space)
    for delta in (0.3, 1, 2, 4):
        residuals = tuple(dense.simulate(1e-3, tau, delta, random) - space.x for tau in (0, 1, 1e6))
        exact = lm_gamma(space, delta, residuals)
        with monkeypatch.context() as patch:
            patch.setattr(scores, "PROBED_ABOVE", 0)
            ours = lm_gamma(space, delta, residuals)
            assert list(ours) == [lm_gamma(space, delta, (residual,))[0] for residual in residuals]
        truth = [
            dense.score_test(residual, dense.spillovers(delta), np.diag(dense.xi))
            for residual in residuals
        ]
        assert ours == pytest.approx(truth, rel=1e-3)
        probed.extend(ours != exact)
    assert any(probed) and not all(probed)


def test_delta_is_empty_where_tau_is_zero(small):
    model, dense = small
    fits = (
        estimate_indexes(
            model, dense.simulate(1e-3, 0, 1, np.random.default_rng(seed)), False, None
        )
        for seed in range(30)
    )
    fit = next(fit for fit in fits if fit.tau == 0)
    assert np.isnan([fit.delta, fit.se_gamma_w]).all() and fit.lm_delta == 1 and fit.bounds


def test_table_d1_is_reproduced():
    table = sec_simulation(Work(runner=InlineRunner(2)))
    assert len(table) == 75
    assert (table["correlation"] - table["published"]).abs().mean() < 0.06
