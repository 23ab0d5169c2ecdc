"""Income dynamics on data frames."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from agglom.analyses.dynamics.exhibits.presenter import PRESENTER
from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.estimate import estimate
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.core.errors import InputError
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.panel import clean_panel
from agglom.notebook.documenting import documented
from agglom.notebook.frames import links_from, reading, regions_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import settings_from, working

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class DynamicsResult(Result):
    """The tables of `dynamics/`."""

    summary: pd.DataFrame
    field: pd.DataFrame
    forecast: pd.DataFrame
    moran: pd.DataFrame
    rose: pd.DataFrame
    positions: pd.DataFrame
    markov: pd.DataFrame | None = None


@documented(Dynamics)
def estimate_dynamics(
    panel: pd.DataFrame,
    regions: pd.DataFrame | None = None,
    *,
    links: Any = None,
    seed: int = 1,
    cores: int | None = None,
    horizon: int = 10,
    years: tuple[int, int] | None = None,
    weights: Literal["rook", "queen", "knn", "links"] = "rook",
    neighbours: int = 5,
    lattice: int = 50,
    extent: tuple[float, float] | None = None,
    bandwidth_constant: float = 2.40,
    adaptive: bool = False,
    bootstrap: int = 300,
    resample: Literal["movements", "regions"] = "movements",
    min_support: int = 20,
    alpha: float = 0.05,
    significance: Literal["drift", "strict", "paper"] = "drift",
    flips: int = 999,
    permutations: int = 300,
    forecast_steps: int = 5,
    forecast_draws: int = 1000,
    **settings: Any,
) -> DynamicsResult:
    """Estimate, test and forecast movements in Moran space (Fiaschi et al. 2015).

    Parameters
    ----------
    panel
        `region`, `year` and `value`; or `region` and a column for each year.
    regions
        A GeoDataFrame of polygons with `region`, or centres for ``weights="knn"``.
    links
        `from` and `to`; a networkx graph; libpysal weights; a dict of neighbours; or an adjacency
        table. Without `regions`, these links alone define the neighbours.

    Returns
    -------
    DynamicsResult
        Its attributes are the result tables, such as `summary`, `field` and `forecast`.

    Examples
    --------
    >>> example = agglom.load_example()
    >>> result = agglom.estimate_dynamics(example.panel, example.panel_regions, flips=199)
    >>> result.summary
    """
    options = settings_from(
        Dynamics,
        "estimate_dynamics",
        horizon=horizon,
        years=years,
        weights=weights,
        neighbours=neighbours,
        lattice=lattice,
        extent=extent,
        bandwidth_constant=bandwidth_constant,
        adaptive=adaptive,
        bootstrap=bootstrap,
        resample=resample,
        min_support=min_support,
        alpha=alpha,
        significance=significance,
        flips=flips,
        permutations=permutations,
        forecast_steps=forecast_steps,
        forecast_draws=forecast_draws,
        **settings,
    )
    with working(seed, cores) as work:
        with reading(panel, "panel", PANEL, work.notes) as (cells, log):
            table = clean_panel(cells, log)
        shapes = None if regions is None else regions_from(regions, work.notes)
        prepared = prepare_panel(table, shapes, links_from(links, work.notes), options, work.notes)
        results = estimate(prepared, options, work)
    return DynamicsResult.of(PRESENTER, results, options, for_plots=options.alpha)


@documented()
def plot_dynamics(
    result: DynamicsResult,
    show: Literal["all", "significant", "spatial"] = "significant",
    *,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the local directional Moran scatter plot.

    Parameters
    ----------
    result
        From `estimate_dynamics`.
    show
        Which arrows: all, the significant ones, or those with significant spatial dependence.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> example = agglom.load_example()
    >>> result = agglom.estimate_dynamics(example.panel, example.panel_regions, flips=199)
    >>> axes = agglom.plot_dynamics(result, show="all")
    """

    from agglom.analyses.dynamics.exhibits.figures import draw_field, label_moran_space

    if show not in ("all", "significant", "spatial"):
        raise InputError(f"plot_dynamics: show is 'all', 'significant' or 'spatial', not {show!r}.")
    axes = axes_for(ax, 5.5, 5.5)
    label_moran_space(axes)
    draw_field(
        axes,
        {"field": result.field, "positions": result.positions},
        show,
        result._for_plots or 0.05,
    )
    return axes
