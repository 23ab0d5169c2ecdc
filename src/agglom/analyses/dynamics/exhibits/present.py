"""The tables and figures of the dynamics."""

from functools import partial

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.exhibits.markov import markov_figure, markov_table
from agglom.analyses.dynamics.results import MORAN, ROSE
from agglom.analyses.dynamics.settings import Dynamics
from agglom.report.output import Output
from agglom.report.view import View


def exhibits(view: View[Dynamics], out: Output) -> None:
    settings = view.settings
    moran = view.for_print(MORAN, view["moran"])
    out.table("moran_by_year", moran, "Moran's I of relative income, with a one-sided p.")
    rose = view.for_print(ROSE, view["rose"])
    out.table("rose", rose, "Directions of first-to-last movements, anticlockwise from rising y.")
    out.table("markov", markov_table(view["markov"]), "Chances of moving between quintiles of y.")

    figure = partial(figures.field, view, "all")
    caption = "The expected movement at each point of the Moran scatter plot."
    out.figure("field", figure, caption=caption)
    replicates = settings.flips if settings.significance == "drift" else settings.bootstrap
    if replicates:
        figure = partial(figures.field, view, "significant", settings.alpha)
        caption = "The expected movements that are significant."
        out.figure("field_significant", figure, caption=caption)
    figure = partial(figures.forecast_densities, view, settings.forecast_years)
    caption = "The forecast distribution of relative values."
    out.figure("forecast", figure, caption=caption)
    figure = partial(figures.directional_scatter, view)
    caption = "First-to-last movements from a common origin, and their directions."
    out.figure("directional_scatter", figure, caption=caption)
    figure = partial(figures.moran_by_year, view)
    caption = "Moran's I in each year."
    out.figure("moran_by_year", figure, caption=caption)
    figure = partial(markov_figure, view["markov"])
    caption = "The chances of moving between quintiles."
    out.figure("markov", figure, caption=caption)
