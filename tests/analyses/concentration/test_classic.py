import numpy as np
import pytest

from agglom.analyses.concentration.methods import classic
from agglom.core.indexes import krugman


def test_indexes_of_a_worked_example():
    s, x = np.array([0.5, 0.5, 0, 0]), np.full(4, 0.25)
    assert krugman(s, x) == 1
    assert classic.locational_gini(s, x) == pytest.approx(0.5)
    assert classic.locational_gini(x, x) == pytest.approx(0)
    assert classic.ellison_glaeser(s, x, 0.1) == pytest.approx((1 / 3 - 0.1) / 0.9)
    assert classic.coagglomeration(np.array([s, s[::-1]]), x)[0, 1] == pytest.approx(-1 / 3)


def test_on_random_plants_ellison_glaeser_is_zero_and_its_z_is_standard(random):
    x, sizes = random.dirichlet(np.ones(30)), random.dirichlet(np.ones(40))
    shares = [np.bincount(random.choice(30, 40, p=x), sizes, 30) for _ in range(5000)]
    herfindahl, fourths = np.sum(sizes**2), np.sum(sizes**4)
    gammas = [classic.ellison_glaeser(s, x, herfindahl) for s in shares]
    scores = [classic.ellison_glaeser_z(s, x, herfindahl, fourths) for s in shares]
    assert np.mean(gammas) == pytest.approx(0, abs=1e-3)
    assert (np.mean(scores), np.std(scores)) == pytest.approx((0, 1), abs=0.05)
