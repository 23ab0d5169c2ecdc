"""What the analysis of dynamics publishes."""

from functools import partial

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.exhibits.findings import findings_of
from agglom.analyses.dynamics.exhibits.headlines import headlines_of, how_tested
from agglom.analyses.dynamics.exhibits.markov import markov_figure, markov_table
from agglom.analyses.dynamics.exhibits.measures import measures_of
from agglom.analyses.dynamics.exhibits.methods_text import methods_of
from agglom.analyses.dynamics.exhibits.page import add_page
from agglom.analyses.dynamics.results import TABLES
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names


def present_dynamics(tables: Tables, settings: Dynamics, out: Exhibits) -> None:
    out.results(TABLES, tables, Names())
    add_page(tables, settings, out)
    moran = tables["moran"].set_axis(["Year", "Moran's I", "p"], axis=1)
    out.table("moran_by_year", moran, "Moran's I of relative income, with a one-sided p.")
    rose = tables["rose"].set_axis(
        ["From (degrees)", "To (degrees)", "Regions", "Expected", "p"], axis=1
    )
    out.table("rose", rose, "Directions of first-to-last movements, anticlockwise from rising y.")
    years = settings.horizon * settings.forecast_steps
    out.figure("moran_scatter", partial(figures.moran_scatter, tables))
    out.figure("movements", partial(figures.movement_vectors, tables))
    out.figure("local_mean", partial(figures.local_mean, tables))
    out.figure("field", partial(figures.field, tables, "all"))
    replicates = settings.flips if settings.significance == "drift" else settings.bootstrap
    if replicates:
        out.figure(
            "field_significant", partial(figures.field, tables, "significant", settings.alpha)
        )
    if settings.permutations:
        out.figure("spatial_dependence", partial(figures.field, tables, "spatial"))
    out.figure("forecast_positions", partial(figures.forecast_cloud, tables, years))
    out.figure("forecast", partial(figures.forecast_densities, tables, years))
    out.figure("directional_scatter", partial(figures.directional_scatter, tables))
    out.figure("moran_by_year", partial(figures.moran_by_year, tables))
    out.figure("markov", partial(markov_figure, tables["markov"]))
    out.table("markov", markov_table(tables["markov"]), "Chances of moving between quintiles of y.")
    out.methods(methods_of(tables, settings))
    out.measures(measures_of(tables, settings))
    out.headline(*headlines_of(tables, settings))
    out.how_tested(how_tested(settings))
    for sentence in findings_of(tables, settings):
        out.finding(sentence)
