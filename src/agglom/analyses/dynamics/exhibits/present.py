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
    moran = view.for_print(MORAN, view["moran"], list(view["moran"]))
    out.table("moran_by_year", moran, "Moran's I of relative income, with a one-sided p.")
    rose = view.for_print(ROSE, view["rose"], list(view["rose"]))
    out.table("rose", rose, "Directions of first-to-last movements, anticlockwise from rising y.")
    out.table("markov", markov_table(view["markov"]), "Chances of moving between quintiles of y.")

    out.figure("field", partial(figures.field, view, "all"))
    replicates = settings.flips if settings.significance == "drift" else settings.bootstrap
    if replicates:
        out.figure("field_significant", partial(figures.field, view, "significant", settings.alpha))
    out.figure("forecast", partial(figures.forecast_densities, view, settings.forecast_years))
    out.figure("directional_scatter", partial(figures.directional_scatter, view))
    out.figure("moran_by_year", partial(figures.moran_by_year, view))
    out.figure("markov", partial(markov_figure, view["markov"]))
