import numpy as np
import pytest

from agglom.analyses.dynamics.methods import forecast
from agglom.analyses.dynamics.methods.field import Design, Lattice, mean_steps
from agglom.analyses.dynamics.methods.inference import (
    bootstrap_tails,
    permutation_tails,
    two_sided_p,
)
from agglom.analyses.dynamics.methods.space import Panel
from agglom.core.monte_carlo import Streams
from agglom.geography.network import queen_grid
from tests import planted
from tests.literal import dynamics as literal

LATTICE = Lattice(np.linspace(0.4, 1.8, 15), np.linspace(0.7, 1.3, 15))
DESIGN = Design(LATTICE, 2.4, False)
STREAMS = Streams(7)


@pytest.fixture
def panel(random):
    links, values = queen_grid(6).matrix(), planted.independent_incomes(36, 14, random)
    values[0] *= 3.5  # Far off the lattice, like the District of Columbia.
    return Panel(values / values.mean(axis=0), links.indptr, links.indices, 4, 4)


def dense(panel):
    return panel.y, panel.weights().toarray(), panel.lag, LATTICE.points(), 2.4


@pytest.mark.parametrize("adaptive", [False, True])
def test_the_field_equals_the_literal_formula(panel, adaptive):
    ours = mean_steps(panel.movements(), Design(LATTICE, 2.4, adaptive))
    np.testing.assert_allclose(ours, literal.field(*dense(panel), adaptive), atol=1e-11)
    assert np.isnan(ours).mean() < 0.8


def test_both_tests_equal_the_literal_ones_on_the_same_draws(panel):
    draws = range(40)
    tests = {
        literal.bootstrap_p: bootstrap_tails(panel, DESIGN, False, STREAMS, draws),
        literal.permutation_p: permutation_tails(panel, DESIGN, STREAMS, draws),
    }
    for slow, counts in tests.items():
        expected, valid = slow(*dense(panel), map(STREAMS.draw, draws)), counts[0] > 0
        np.testing.assert_allclose(two_sided_p(counts)[valid], expected[valid])


def test_the_forecast_equals_the_literal_one_on_the_same_draws(panel):
    grid, draws = forecast.income_grid(panel), range(20)
    expected = literal.forecast(*dense(panel), 3, grid, map(STREAMS.draw, draws))
    ours = forecast.simulate(panel, DESIGN, 3, STREAMS, draws).densities
    np.testing.assert_allclose(ours, expected, atol=1e-8)


def test_the_stochastic_kernel_keeps_a_stationary_distribution(random):
    links, values = queen_grid(40).matrix(), planted.independent_incomes(1600, 6, random, 0.8)
    panel = Panel(values / values.mean(axis=0), links.indptr, links.indices, 2, 2)
    grid, later = forecast.income_grid(panel), forecast.stochastic_kernel_forecast(panel, 3)
    assert np.trapezoid(later, grid) == pytest.approx(1, abs=0.01)
    assert np.sqrt(np.cov(grid, aweights=later)) == pytest.approx(panel.y[:, -1].std(), rel=0.15)
