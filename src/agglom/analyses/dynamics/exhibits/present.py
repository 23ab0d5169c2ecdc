"""What the analysis of dynamics publishes."""

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.results import TABLES
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.errors import counted
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.packing import records

_REFERENCES = (
    "Fiaschi, Gianmoena and Parenti (2015), “Local Directional Moran Scatter Plot - LDMS”, "
    "University of Pisa discussion paper 197",
    "Rey, Murray and Anselin (2011), for the rose diagram",
)


def present_dynamics(tables: Tables, settings: Dynamics, out: Exhibits) -> None:
    out.results(TABLES, tables, Names())
    _add_page(tables, out)
    out.cite(*_REFERENCES)
    moran = tables["moran"].set_axis(["Year", "Moran's I", "p"], axis=1)
    out.table("moran_by_year", moran, "Moran's I of relative income, with a one-sided p.")
    rose = tables["rose"].set_axis(
        ["From (degrees)", "To (degrees)", "Regions", "Expected", "p"], axis=1
    )
    out.table("rose", rose, "Directions of first-to-last movements, anticlockwise from rising y.")
    years = settings.horizon * settings.forecast_steps
    out.figure("moran_scatter", figures.moran_scatter(tables))
    out.figure("movements", figures.movement_vectors(tables))
    out.figure("local_mean", figures.local_mean(tables))
    out.figure("field", figures.field(tables, "all"))
    if settings.bootstrap:
        out.figure("field_significant", figures.field(tables, "significant"))
    if settings.permutations:
        out.figure("spatial_dependence", figures.field(tables, "spatial"))
    out.figure("forecast_positions", figures.forecast_cloud(tables, years))
    out.figure("forecast", figures.forecast_densities(tables, years))
    out.figure("directional_scatter", figures.directional_scatter(tables))
    out.figure("moran_by_year", figures.moran_by_year(tables))
    out.finding(_field_finding(tables))
    now = tables["positions"].groupby("year")["y"].std(ddof=0).iloc[-1]
    later = tables["forecast_positions"]["y"].std(ddof=0)
    out.finding(
        f"If those dynamics last, the standard deviation of relative income goes from {now:.2f} to "
        f"about {later:.2f} in {years} years."
    )


def _add_page(tables: Tables, out: Exhibits) -> None:
    last = tables["positions"][tables["positions"]["year"] == tables["moran"]["year"].max()]
    shown = {"field": tables["field"].dropna(subset="dy"), "positions": last}
    shown |= {name: tables[name] for name in ("forecast", "moran")}
    out.page(__file__, {name: records(table) for name, table in shown.items()}, "Income dynamics")


def _field_finding(tables: Tables) -> str:
    row, moran, field = tables["summary"].iloc[0], tables["moran"], tables["field"]
    (first, before), (last, after) = (moran[["year", "moran_i"]].iloc[at] for at in (0, -1))
    text = (
        f"Across {counted(int(row['regions']), 'region')}, Moran's I of income went from "
        f"{before:.2f} in {first:.0f} to {after:.2f} in {last:.0f}."
    )
    if (moving := field[field["significant"]]).empty:
        return text
    inward = (moving["dy"] * (1 - moving["y"]) > 0).mean()
    return (
        f"{text} Of {counted(len(moving), 'significant arrow')}, estimated from "
        f"{int(row['movements']):,} movements, {inward:.0%} point towards the mean income."
    )
