import libpysal
import numpy as np
import pandas as pd
import pytest

import agglom
from tests import planted

QUICK = {"bootstrap": 0, "forecast_draws": 1, "forecast_steps": 1, "lattice": 12, "cores": 1}


def walks(random, pull):
    """Each row of the map shares a shock."""
    logs = [random.normal(0, 0.2, 49)]
    while len(logs) < 25:
        shocks = random.normal(0, 0.015, 49) + random.normal(0, 0.015, 7).repeat(7)
        logs.append((1 - pull) * logs[-1] + shocks)
    return planted.panel_of(np.exp(np.transpose(logs)))


def test_random_walks_show_no_drift_and_mean_reversion_does(random):
    def estimate(pull, seed):
        return agglom.estimate_dynamics(
            walks(random, pull), planted.grid_map(7), flips=59, permutations=0, seed=seed, **QUICK
        )

    null = [estimate(0, seed) for seed in range(30)]
    assert sum(walk.summary["p_drift"].item() <= 0.05 for walk in null) <= 4
    assert (
        np.mean([walk.field.dropna(subset="p_drift")["significant"].mean() for walk in null]) < 0.09
    )
    assert all(estimate(0.05, seed).summary["p_drift"].item() <= 0.05 for seed in range(3))


def test_the_markov_chains_reproduce_giddy():
    incomes = pd.read_csv(libpysal.examples.get_path("usjoin.csv")).drop(
        columns=["Name", "STATE_FIPS"]
    )
    weights = libpysal.io.open(libpysal.examples.get_path("states48.gal")).read()
    panel = incomes.assign(region=weights.id_order)
    result = agglom.estimate_dynamics(panel, links=weights, flips=0, permutations=99, **QUICK)
    stays = result.markov.query("from_class == 1 and to_class == 1").set_index("lag_class")[
        "probability"
    ]
    assert (stays[1], stays[2]) == pytest.approx((0.963415, 0.798319), abs=1e-6)
    statistics = result.summary[["markov_lr", "markov_q"]].iloc[0].tolist()
    assert statistics == pytest.approx([170.659, 200.624], abs=1e-3)
