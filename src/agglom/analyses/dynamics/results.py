"""The result tables of `dynamics/`."""

from agglom.core.results import REGION, ResultTable, integer, number, truth

_Y = number("y", "Income relative to the year's mean")
_WY = number("wy", "The neighbours' mean y")
_YEAR = integer("year", "The year")

SUMMARY = ResultTable(
    "summary.csv",
    "One row.",
    integer("regions", "Regions used"),
    integer("first_year", "The first year"),
    integer("last_year", "The last year"),
    integer("horizon", "The years that a movement spans"),
    integer("movements", "Movements"),
    number("bandwidth", "The kernel's h"),
)
FIELD = ResultTable(
    "field.csv",
    "One row a lattice point.",
    _Y,
    _WY,
    number("dy", "The expected yearly change in y"),
    number("dwy", "The same in Wy"),
    integer("support", "Movements with weight here"),
    integer("regions", "The regions that they come from"),
    number("p_dy", "The bootstrap's p of dy = 0"),
    number("p_dwy", "The same of dWy = 0"),
    number("p_spatial_dy", "The p of dy against random neighbours"),
    number("p_spatial_dwy", "The same of dWy"),
    truth("significant", "Whether the arrow is significant, by the study's `significance`"),
    truth("significant_spatial", "Whether random neighbours would give another arrow"),
)
FORECAST = ResultTable(
    "forecast.csv",
    "Densities of y.",
    _Y,
    number("current", "In the last year"),
    number("forecast", "The mean forecast"),
    number("low", "The 2.5% quantile of the simulated paths"),
    number("high", "Their 97.5% quantile"),
    number("stochastic_kernel", "The forecast from y alone"),
)
MORAN = ResultTable(
    "moran.csv",
    "One row a year.",
    _YEAR,
    number("moran_i", "Moran's I of y"),
    number("p_value", "One-sided, against random neighbours"),
)
ROSE = ResultTable(
    "rose.csv",
    "Directions of first-to-last movements, anticlockwise from rising y.",
    number("from_degrees", "Where the sector begins"),
    number("to_degrees", "Where it ends"),
    integer("count", "Regions"),
    number("expected", "The mean count with random neighbours"),
    number("p_value", "Two-sided"),
)
POSITIONS = ResultTable(
    "positions.csv",
    "One row for each region and year.",
    *(REGION, _YEAR, number("value", "As it was read"), _Y, _WY),
)

TABLES = (SUMMARY, FIELD, FORECAST, MORAN, ROSE, POSITIONS)
