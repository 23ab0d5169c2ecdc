"""The vector field, its tests and its forecasts, as tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.methods import forecast
from agglom.analyses.dynamics.methods.drift import least_p
from agglom.analyses.dynamics.methods.field import (
    Design,
    Lattice,
    is_degenerate,
    mean_steps,
)
from agglom.analyses.dynamics.methods.inference import (
    permuted_morans,
    permuted_roses,
    tails,
    two_sided_p,
)
from agglom.analyses.dynamics.methods.markov import (
    homogeneity,
    permuted_ratios,
    probabilities,
    transitions,
)
from agglom.analyses.dynamics.methods.space import Panel, rose_counts
from agglom.analyses.dynamics.results import MARKOV, SUMMARY
from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.field import Repeat, field_table, warn_of_weak_tests
from agglom.analyses.dynamics.steps.panel import periods_in
from agglom.core.arrays import IntArray
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.shards.work import Shard, Shared, Work, blocks

SECTORS = 8


def estimate(
    prepared: dict[str, pd.DataFrame], settings: Dynamics, work: Work
) -> dict[str, pd.DataFrame]:
    panel = panel_from(prepared, settings.horizon)
    design = design_of(panel, settings)
    shared = Shared(panel)
    warn_of_weak_tests(panel, settings, work.notes)

    def repeat(name: str, function: Any, draws: int, size: float, *arguments: Any) -> Sequence[Any]:
        streams = Streams.of(work.seed, "dynamics", name)
        cuts = blocks(draws, size, 5e6)
        shards = [Shard(function, (shared, *arguments, streams, cut)) for cut in cuts]
        return work.runner.map(name, shards)

    field, p_drift = field_table(panel, design, settings, repeat)
    z = panel.positions().reshape(-1, 2)
    moves = transitions(panel)
    years = prepared["values"]["year"].unique()
    null_morans = repeat("Moran's I", permuted_morans, settings.permutations, 5000)
    markov_cost = max(panel.y.size / 4, 5000)
    null_ratios = repeat("Markov", permuted_ratios, settings.permutations, markov_cost)
    forecasts, spreads = _forecasts(panel, design, settings, repeat, work.notes)
    positions = prepared["values"].assign(y=z[:, 0], wy=z[:, 1])
    figures = {
        "p_drift": p_drift,
        "least_p_drift": least_p(len(years), settings.flips),
        "first_gap": _richest_over_poorest(positions, years[0], "y"),
        "last_gap": _richest_over_poorest(positions, years[-1], "y"),
        "neighbours_gap": _richest_over_poorest(positions, years[-1], "wy"),
    }
    figures |= _markov_test(moves, null_ratios) | spreads
    null_roses = repeat("rose", permuted_roses, settings.permutations, 5000, SECTORS)
    return {
        "field": field,
        **forecasts,
        "moran": _morans(panel, years, null_morans),
        "positions": positions,
        "rose": _rose(panel, null_roses),
        "markov": _markov(moves),
        "summary": SUMMARY.of([_sizes(panel, years, design) | figures]),
    }


def panel_from(prepared: Tables, horizon: int) -> Panel:
    years = prepared["values"]["year"].unique()
    pairs = prepared["neighbours"]
    values = prepared["values"]["value"].to_numpy().reshape(-1, len(years))
    start = np.searchsorted(pairs["region"], np.arange(len(values) + 1))
    lag = periods_in(horizon, years, "panel")
    panel = Panel(values / values.mean(axis=0), start, pairs["neighbour"].to_numpy(), lag, horizon)
    if is_degenerate(panel.movements().origin):
        raise InputError(
            "panel: y and Wy lie on one line, so no field can be estimated. The values may all be "
            "equal, or every region may neighbour every other."
        )
    return panel


def design_of(panel: Panel, settings: Dynamics) -> Design:
    z = panel.positions().reshape(-1, 2)
    axes = []
    for values in z.T:
        low, high = settings.extent or (values.min(), values.max())
        axes.append(np.linspace(low, high, settings.lattice))
    lattice = Lattice(*axes)
    design = Design(lattice, settings.bandwidth_constant, settings.adaptive)
    if np.isnan(mean_steps(panel.movements(), design)).all():
        raise InputError(
            f"dynamics: no movement is near any lattice point. y runs from {z[:, 0].min():.2f} to "
            f"{z[:, 0].max():.2f}. Change 'extent', or raise 'lattice' or 'bandwidth_constant'."
        )
    return design


def _forecasts(
    panel: Panel, design: Design, settings: Dynamics, repeat: Repeat, notes: Notes
) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    """The forecast's two tables, and the summary's spreads of income now and at its end."""
    steps = settings.forecast_steps
    grid = forecast.income_grid(panel)
    size = max(10_000, 4 * steps * len(panel.y))
    parts = list(
        repeat("forecast", forecast.simulate, settings.forecast_draws, size, design, steps)
    )
    densities = np.concatenate([part.densities for part in parts])
    low, high = np.quantile(densities, [0.025, 0.975], axis=0)
    table = {
        "y": grid,
        "current": forecast.densities(panel.y[:, -1][None], grid)[0],
        "forecast": densities.mean(axis=0),
        "low": low,
        "high": high,
        "stochastic_kernel": forecast.stochastic_kernel_forecast(panel, steps),
    }
    lost = 1 - np.trapezoid(table["forecast"], grid)
    if lost > 0.01:
        message = f"{lost:.0%} of the forecast density lies beyond its grid, 0 to {grid[-1]:.2f}."
        notes.warn("dynamics", message)
    positions = np.concatenate([part.positions for part in parts])
    ends = pd.DataFrame(positions, columns=["y", "wy"])
    forecast_spreads = np.concatenate([part.spreads for part in parts])
    spreads = {
        "spread": float(forecast.relative_spread(panel.y[:, -1])),
        "forecast_spread": float(np.median(forecast_spreads)),
    }
    return {"forecast": pd.DataFrame(table), "forecast_positions": ends}, spreads


def _richest_over_poorest(positions: pd.DataFrame, year: int, column: str) -> float:
    """A column's mean in the richest quarter of regions, over that in the poorest."""
    ranked = positions[positions["year"] == year].sort_values("y", kind="stable")[column]
    quarter = len(ranked) // 4
    poorest = ranked.head(quarter).mean()
    richest = ranked.tail(quarter).mean()
    return float(richest / poorest) if poorest > 0 else np.nan


def _morans(panel: Panel, years: np.ndarray, parts: Sequence[Any]) -> pd.DataFrame:
    table = pd.DataFrame({"year": years, "moran_i": panel.moran_by_period(), "p_value": np.nan})
    if len(parts):
        null_by_year = np.concatenate(parts).T
        p_values = [
            upper_p_value(observed, null)
            for observed, null in zip(table["moran_i"], null_by_year, strict=True)
        ]
        table["p_value"] = np.where(table["moran_i"].notna(), p_values, np.nan)
    return table


def _rose(panel: Panel, parts: Sequence[Any]) -> pd.DataFrame:
    counts = rose_counts(panel, SECTORS)
    edges = np.linspace(0, 360, SECTORS + 1)
    null = np.concatenate([np.empty((0, SECTORS)), *parts])
    table = {"from_degrees": edges[:-1], "to_degrees": edges[1:], "count": counts}
    expected = null.mean(axis=0) if len(null) else np.nan
    p_values = two_sided_p(tails(null - counts))
    return pd.DataFrame(table).assign(expected=expected, p_value=p_values)


def _markov(counts: IntArray) -> pd.DataFrame:
    """The pooled matrix, and then one for each class of Wy."""
    every = np.concatenate([counts.sum(axis=0)[None], counts])
    lag, start, end = np.indices(every.shape).reshape(3, -1)
    table = {
        "lag_class": np.where(lag > 0, lag, np.nan),
        "from_class": start + 1,
        "to_class": end + 1,
    }
    return MARKOV.of(
        pd.DataFrame(table).assign(count=every.ravel(), probability=probabilities(every).ravel())
    )


def _markov_test(counts: IntArray, parts: Sequence[Any]) -> dict[str, float]:
    ratio, pearson = homogeneity(counts)
    p_value = upper_p_value(ratio, np.concatenate(parts)) if len(parts) else np.nan
    return {"markov_lr": ratio, "markov_q": pearson, "markov_p": p_value}


def _sizes(panel: Panel, years: np.ndarray, design: Design) -> dict[str, Any]:
    movements = len(panel.movements().origin)
    row = {"regions": len(panel.y), "first_year": years[0], "last_year": years[-1]}
    row |= {"horizon": panel.horizon, "movements": movements}
    return row | {"bandwidth": design.bandwidth_constant * movements ** (-1 / 6)}
