import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.analyses.concentration.methods import spillovers
from agglom.analyses.concentration.methods.classic import ellison_glaeser
from agglom.analyses.concentration.methods.space import spatial_weights
from agglom.core.monte_carlo import Streams
from tests import planted


@pytest.fixture
def measure(random):
    space = planted.random_space(300, random)
    strata = spillovers.SizeClasses.of(space.x, random)
    given = strata, spillovers.closeness(space, strata), spillovers.between_form(space, strata, 1)

    def of(pull, n=2000):
        plants = random.multinomial(n, pull / pull.sum())
        return plants, spillovers.spillovers_of(
            plants, *given, space.x, 99, Streams(int(random.integers(1 << 40)))
        )

    return space, strata, of


def test_the_test_holds_its_size_and_finds_shared_effects(measure, random):
    space, _, of = measure
    smooth = spatial_weights(space.log_distances(), 2)
    pulls = {
        "random": lambda: space.x,
        "local effects": lambda: space.x * random.gamma(2, 1, 300),
        "large regions": lambda: space.x**1.3,
        "shared effects": lambda: space.x * np.exp(2 * smooth @ random.normal(size=300)),
    }
    rates = [np.mean([of(pull())[1].p_tau <= 0.05 for _ in range(300)]) for pull in pulls.values()]
    assert all(0.02 < rate < 0.085 for rate in rates[:3]) and rates[3] > 0.9


def test_the_split_follows_its_formulas(measure, random):
    space, strata, of = measure
    w = spatial_weights(space.log_distances(), 1)
    plants, found = of(space.x * random.gamma(3, 1, 300) * np.exp(6 * w @ random.normal(size=300)))
    x, n, s, eye = space.x, plants.sum(), plants / plants.sum(), np.eye(300)
    stratum = np.repeat(np.arange(30), 10)[np.argsort(strata.order)]
    k = w @ w.T * np.median(x * (1 - x)) / np.median(np.diag(w @ w.T))
    p, c, h = eye - x[:, None], eye - (stratum[:, None] == stratum) / 10, np.diag(1 / (x + 1 / 300))
    b, a = p @ k @ p.T, h @ c @ k @ c @ h * (1 - eye)
    a /= np.sum(a * b)
    q = ((s - x) @ a @ (s - x) + (2 * s @ a @ x - x @ a @ x) / n) / (1 - 1 / n)
    index, phi = ellison_glaeser(s, x, 1 / n), np.trace(b) / np.sum(x * (1 - x))
    beta = np.linalg.solve([[1, phi], [-x @ a @ x, 1]], [index, q])[1]
    assert 0 < phi * beta < index
    assert (found.eg_between, found.eg_within) == pytest.approx((phi * beta, index - phi * beta))


@pytest.mark.filterwarnings("ignore::agglom.DataWarning")
def test_without_the_fit_or_on_too_many_regions_the_spillovers_are_the_same(random, monkeypatch):
    table = pd.DataFrame(
        {"region": planted.grid_codes(7), "a": np.arange(49), "b": random.poisson(30, 49)}
    )

    def summary(**options):
        return agglom.fit_concentration(table, planted.grid_map(7), delta=1, **options).summary

    fitted, unfitted = summary(), summary(fit=False)
    monkeypatch.setattr("agglom.analyses.concentration.steps.measure.MAX_MODELLED", 40)
    for found in (unfitted, summary()):
        kept = ["p_tau", "eg_within", "eg_between", "eg_plants", "censored_share"]
        pd.testing.assert_frame_equal(found[kept], fitted[kept])
        assert found[["gamma_w", "lm_gamma"]].isna().all(axis=None)
    assert fitted["gamma_w"].notna().all() and fitted["p_tau"].notna().all()
