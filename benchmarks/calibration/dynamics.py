"""The tests of dynamics, on simulated incomes of the 48 states and DC over 27 years."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.estimate import estimate, panel_from
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.core.notes import Notes
from agglom.notebook.frames import regions_from
from agglom.shards.work import Work
from benchmarks.calibration.rates import ALPHA, DRAWS, power, size
from benchmarks.measure import all_cores
from tests.public_data import us_states

YEARS = 27
SETTINGS = Dynamics(
    flips=DRAWS, permutations=DRAWS, bootstrap=0, forecast_draws=1, forecast_steps=1, lattice=25
)
OF_DRIFT = ["Drift, global", "Drift, any arrow, corrected for multiple testing", "Drift, one arrow"]
OF_SPACE = ["Moran's I", "Spatial Markov", "Rose, one sector", "Spatial dependence, one arrow"]


def dynamics() -> None:
    """drift, and the four tests of spatial dependence"""
    regions = regions_from(us_states(), Notes())
    cells = pd.MultiIndex.from_product([regions["region"], range(YEARS)], names=["region", "year"])
    blank = pd.DataFrame(
        {"value": np.random.default_rng(1).uniform(1, 2, len(cells))}, cells
    ).reset_index()
    prepared = prepare_panel(
        blank.assign(file="simulated", row=0, optional=False), regions, None, SETTINGS, Notes()
    )
    weights = panel_from(prepared, SETTINGS.horizon).weights().toarray()

    def incomes(
        random: np.random.Generator,
        shared: float = 0,
        reversion: float = 0,
        heavy_and_persistent: bool = False,
    ) -> np.ndarray:
        spread = np.linalg.inv(np.eye(len(weights)) - shared * weights)
        logs, growth = [spread @ random.normal(0, 0.15, len(weights))], np.zeros(len(weights))
        while len(logs) < YEARS:
            shocks = (
                random.standard_t(3, len(weights))
                if heavy_and_persistent
                else random.normal(size=len(weights))
            )
            growth = 0.3 * heavy_and_persistent * growth + 0.015 * spread @ shocks
            logs.append(logs[-1] + growth - reversion * (logs[-1] - logs[-1].mean()))
        return np.exp(np.transpose(logs))

    def rates(
        make: Callable[..., np.ndarray], trials: int, tests: list[str]
    ) -> dict[str, pd.Series]:
        skipped = {
            "flips": DRAWS if OF_DRIFT[0] in tests else 0,
            "permutations": DRAWS if OF_SPACE[0] in tests else 0,
        }
        settings = SETTINGS.model_copy(update=skipped)

        def trial(seed: int) -> list[float]:
            values = prepared["values"].assign(value=make(np.random.default_rng(seed)).ravel())
            found = estimate(prepared | {"values": values}, settings, replace(Work(), seed=seed))
            field, summary = found["field"], found["summary"].iloc[0]
            return [
                summary["p_drift"] <= ALPHA,
                field["p_drift_family"].min() <= ALPHA,
                field["significant"][field["p_drift"].notna()].mean(),
                found["moran"]["p_value"].iloc[-1] <= ALPHA,
                summary["markov_p"] <= ALPHA,
                (found["rose"]["p_value"] <= ALPHA).mean(),
                field["significant_spatial"][field["p_spatial_dy"].notna()].mean(),
            ]

        table = pd.DataFrame(all_cores().locally(trial, range(trials)), columns=OF_DRIFT + OF_SPACE)
        return {test: table[test].dropna() for test in tests}

    size("random walks", rates(incomes, 400, OF_DRIFT + OF_SPACE))
    size(
        "shared, persistent, heavy-tailed shocks",
        rates(lambda r: incomes(r, 0.7, heavy_and_persistent=True), 400, OF_DRIFT),
    )
    size("independent mean reversion", rates(lambda r: incomes(r, reversion=0.05), 400, OF_SPACE))
    power(
        "shared shocks, mean reversion of 2% a year",
        rates(lambda r: incomes(r, 0.6, 0.02), 50, OF_DRIFT + OF_SPACE),
    )
