"""The result tables of `dynamics/`."""

from agglom.core.results import REGION, ResultTable, integer, number, truth, unpublished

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
    number("p_drift", "Of no drift anywhere"),
    number("markov_lr", "The likelihood ratio of one transition matrix for all classes of Wy"),
    number("markov_q", "Pearson's statistic of the same"),
    number("markov_p", "The p of `markov_lr`, against random neighbours"),
    number("spread", "The interquartile range of y over its median, in the last year"),
    number("forecast_spread", "The median of the same over the simulated paths"),
    *unpublished(
        number("least_p_drift", "The least `p_drift` that these periods and flips can give"),
        number("first_gap", "The richest quarter's mean y over the poorest's, in the first year"),
        number("last_gap", "The same in the last year"),
        number("neighbours_gap", "The same of their Wy, in the last year"),
    ),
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
    number("p_drift", "Of no drift at this point"),
    number("p_drift_family", "The same, allowing for all the points that are tested"),
    number("excess_dy", "`dy` less its mean without drift"),
    number("excess_dwy", "The same of `dwy`"),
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
    number("moran_i", "Moran's I of y", heading="Moran's I"),
    number("p_value", "One-sided, against random neighbours", heading="p"),
)
ROSE = ResultTable(
    "rose.csv",
    "Directions of first-to-last movements, anticlockwise from rising y.",
    number("from_degrees", "Where the sector begins", heading="From (degrees)"),
    number("to_degrees", "Where it ends", heading="To (degrees)"),
    integer("count", "Regions", heading="Regions"),
    number("expected", "The mean count with random neighbours"),
    number("p_value", "Two-sided", heading="p"),
)
POSITIONS = ResultTable(
    "positions.csv",
    "One row for each region and year.",
    REGION,
    _YEAR,
    number("value", "As it was read"),
    _Y,
    _WY,
    discloses_input=True,
)

MARKOV = ResultTable(
    "markov.csv",
    "Moves between the quintiles of y in consecutive periods. Class 1 is the poorest.",
    integer("lag_class", "The quintile of Wy at the start, or empty for all", or_empty=True),
    integer("from_class", "The quintile of y at the start"),
    integer("to_class", "At the end"),
    integer("count", "Moves"),
    number("probability", "Their share of the moves from that class"),
)

TABLES = (SUMMARY, FIELD, FORECAST, MORAN, ROSE, POSITIONS, MARKOV)

FORECAST_POSITIONS = ResultTable("forecast_positions", "Where simulated paths end.", _Y, _WY)
UNPUBLISHED = (FORECAST_POSITIONS,)
