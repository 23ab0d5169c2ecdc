"""Income dynamics on data frames."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from agglom.analyses.dynamics.exhibits.findings import findings_of
from agglom.analyses.dynamics.settings import Dynamics
from agglom.analyses.dynamics.steps.estimate import estimate
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.core.errors import InputError
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.panel import clean_panel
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


def estimate_dynamics(
    panel: pd.DataFrame,
    regions: pd.DataFrame | None = None,
    *,
    links: Any = None,
    seed: int = 1,
    cores: int | None = None,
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
        As for `find_clusters`. Without `regions` they are all the neighbours.
    seed, cores
        As for `localization_test`.
    **settings
        Any key of the `dynamics` section, such as ``horizon=5`` or ``adaptive=True``.
    """
    options = settings_from(Dynamics, settings, "estimate_dynamics")
    with working(seed, cores) as work:
        with reading(panel, "panel", PANEL, work.notes) as (cells, log):
            table = clean_panel(cells, log)
        shapes = None if regions is None else regions_from(regions, work.notes)
        prepared = prepare_panel(table, shapes, links_from(links, work.notes), options, work.notes)
        results = estimate(prepared, options, work)
        return DynamicsResult.of(results, findings_of(results, options), for_plots=options.alpha)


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
    ax
        The matplotlib axes to draw on. By default, those of a new figure.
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
