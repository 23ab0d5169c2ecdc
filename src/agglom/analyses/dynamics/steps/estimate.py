"""The vector field, its tests and its forecasts, as tables."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.methods import forecast
from agglom.analyses.dynamics.methods.field import (
    Design,
    Lattice,
    is_degenerate,
    kernel_matrix,
    kernels_for,
    mean_steps,
)
from agglom.analyses.dynamics.methods.inference import (
    bootstrap_tails,
    permutation_tails,
    permuted_morans,
    permuted_roses,
    tails,
    two_sided_p,
)
from agglom.analyses.dynamics.methods.space import Panel, rose_counts
from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.panel import periods_in
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.core.notes import Notes
from agglom.shards.work import Shard, Shared, Work, blocks

SECTORS = 8
MIN_REGIONS = 10
"""Resampling fewer regions than this says nothing about a point."""

Repeat = Callable[..., Sequence[Any]]


def estimate(
    prepared: dict[str, pd.DataFrame], settings: Dynamics, work: Work
) -> dict[str, pd.DataFrame]:
    panel = panel_from(prepared, settings.horizon)
    design = _design(panel, settings)
    shared, movements = Shared(panel), len(panel.movements().origin)
    _warn_of_weak_tests(panel, settings, work.notes)

    def repeat(name: str, function: Any, draws: int, size: float, *arguments: Any) -> Sequence[Any]:
        given = shared, *arguments, Streams.of(work.seed, "dynamics", name)
        return work.runner.map(
            name, [Shard(function, (*given, cut)) for cut in blocks(draws, size, 5e6)]
        )

    field = _field(panel, design, settings, repeat, max(movements, 30_000))
    z = panel.positions().reshape(-1, 2)
    years = prepared["values"]["year"].unique()
    null_morans = repeat("Moran's I", permuted_morans, settings.permutations, 5000)
    return {
        "field": field,
        **_forecasts(panel, design, settings, repeat, work.notes),
        "moran": _morans(panel, years, null_morans),
        "positions": prepared["values"].assign(y=z[:, 0], wy=z[:, 1]),
        "rose": _rose(panel, repeat("rose", permuted_roses, settings.permutations, 5000, SECTORS)),
        "summary": _summary(panel, years, design),
    }


def panel_from(prepared: dict[str, pd.DataFrame], horizon: int) -> Panel:
    years, pairs = prepared["values"]["year"].unique(), prepared["neighbours"]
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


def _design(panel: Panel, settings: Dynamics) -> Design:
    z = panel.positions().reshape(-1, 2)
    ranges = [settings.extent or (axis.min(), axis.max()) for axis in z.T]
    lattice = Lattice(*(np.linspace(low, high, settings.lattice) for low, high in ranges))
    design = Design(lattice, settings.bandwidth_constant, settings.adaptive)
    if np.isnan(mean_steps(panel.movements(), design)).all():
        raise InputError(
            f"dynamics: no movement is near any lattice point. y runs from {z[:, 0].min():.2f} to "
            f"{z[:, 0].max():.2f}. Change 'extent', or raise 'lattice' or 'bandwidth_constant'."
        )
    return design


def _level(settings: Dynamics) -> float:
    return settings.alpha / (1 if settings.significance == "paper" else 2)


def _warn_of_weak_tests(panel: Panel, settings: Dynamics, notes: Notes) -> None:
    for name in ("bootstrap", "permutations"):
        if (draws := getattr(settings, name)) and 2 / (draws + 1) > _level(settings):
            notes.warn("dynamics", f"With {name}: {draws}, no arrow can be significant.")
    if settings.bootstrap and settings.resample == "movements" and panel.lag > 1:
        notes.warn(
            "dynamics",
            "A region's movements overlap in time, so resampling them calls too many arrows "
            "significant. 'resample: regions' is more cautious.",
        )


def _field(
    panel: Panel, design: Design, settings: Dynamics, repeat: Repeat, size: int
) -> pd.DataFrame:
    movements = panel.movements()
    weights = kernel_matrix(kernels_for(movements.origin, design), design.lattice)
    support, per_region = np.diff(weights.indptr), len(movements.origin) // len(panel.y)
    table = pd.DataFrame(design.lattice.points(), columns=["y", "wy"])
    table[["dy", "dwy"]] = mean_steps(movements, design) / panel.horizon
    table["support"] = support.astype(np.int64)
    sources = np.split(weights.indices // per_region, weights.indptr[1:-1])
    table["regions"] = [len(np.unique(own)) for own in sources]
    by_region, as_published = settings.resample == "regions", settings.significance == "paper"
    counts = {
        "": repeat("bootstrap", bootstrap_tails, settings.bootstrap, size, design, by_region),
        "_spatial": repeat("permutations", permutation_tails, settings.permutations, size, design),
    }
    supported = support >= (1 if as_published else max(settings.min_support, 1))
    verdicts = {}
    for kind, parts in counts.items():
        p = two_sided_p(sum(parts, np.zeros((3, len(table), 2), np.int64)))
        p[~supported] = np.nan
        if by_region and not kind:
            p[table["regions"] < MIN_REGIONS] = np.nan
        table[[f"p{kind}_dy", f"p{kind}_dwy"]] = p
        verdicts[f"significant{kind}"] = (p <= _level(settings)).any(axis=1)
    return table.assign(**verdicts)


def _forecasts(
    panel: Panel, design: Design, settings: Dynamics, repeat: Repeat, notes: Notes
) -> dict[str, pd.DataFrame]:
    steps, grid = settings.forecast_steps, forecast.income_grid(panel)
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
    if (lost := 1 - np.trapezoid(table["forecast"], grid)) > 0.01:
        message = f"{lost:.0%} of the forecast density lies beyond its grid, 0 to {grid[-1]:.2f}."
        notes.warn("dynamics", message)
    ends = pd.DataFrame(np.concatenate([part.positions for part in parts]), columns=["y", "wy"])
    return {"forecast": pd.DataFrame(table), "forecast_positions": ends}


def _morans(panel: Panel, years: np.ndarray, parts: Sequence[Any]) -> pd.DataFrame:
    table = pd.DataFrame({"year": years, "moran_i": panel.moran_by_period(), "p_value": np.nan})
    if len(parts):
        p_values = list(map(upper_p_value, table["moran_i"], np.concatenate(parts).T))
        table["p_value"] = np.where(table["moran_i"].notna(), p_values, np.nan)
    return table


def _rose(panel: Panel, parts: Sequence[Any]) -> pd.DataFrame:
    counts, edges = rose_counts(panel, SECTORS), np.linspace(0, 360, SECTORS + 1)
    null = np.concatenate([np.empty((0, SECTORS)), *parts])
    table = {"from_degrees": edges[:-1], "to_degrees": edges[1:], "count": counts}
    expected = null.mean(axis=0) if len(null) else np.nan
    return pd.DataFrame(table).assign(expected=expected, p_value=two_sided_p(tails(null - counts)))


def _summary(panel: Panel, years: np.ndarray, design: Design) -> pd.DataFrame:
    movements = len(panel.movements().origin)
    row = {"regions": len(panel.y), "first_year": years[0], "last_year": years[-1]}
    row |= {"horizon": panel.horizon, "movements": movements}
    return pd.DataFrame([row | {"bandwidth": design.bandwidth_constant * movements ** (-1 / 6)}])
