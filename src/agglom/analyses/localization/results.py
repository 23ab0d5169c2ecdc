"""The result tables of `localization/`."""

from agglom.core.results import INDUSTRY, INDUSTRY_NAME, OTHER, ResultTable, integer, number, text
from agglom.curves.results import CURVE, DISTANCE, ESTIMATOR, VERDICT

_GROUP = text("group", "The value of the column that `groups` names")

SUMMARY = ResultTable(
    "summary.csv",
    "One row for each industry and estimator.",
    *(INDUSTRY, INDUSTRY_NAME, ESTIMATOR, integer("n", "Plants"), *VERDICT),
)
CURVES = ResultTable("curves.parquet", "Each curve and its bands.", INDUSTRY, *CURVE)
BY_DISTANCE = ResultTable(
    "by_distance.csv",
    "Each tested industry, up to each of `distances`.",
    *(INDUSTRY, ESTIMATOR, DISTANCE),
    number("gamma", "Γ up to this distance. Empty beyond the tested range"),
    number("psi", "Ψ up to this distance, even if the industry is localized"),
    number("share", "The share of its pairs of plants that are at most this far apart"),
    number("null_share", "The same among the sites that the draws use"),
)
GROUPS = ResultTable(
    "groups.csv",
    "With `groups`: each group against its industry's sites.",
    *(INDUSTRY, INDUSTRY_NAME, _GROUP, ESTIMATOR, integer("n", "The group's plants"), *VERDICT),
)
GROUP_CURVES = ResultTable("group_curves.parquet", "The groups' curves.", INDUSTRY, _GROUP, *CURVE)
PAIRS = ResultTable(
    "pairs.csv",
    "With `pairs`: co-localization. M and m are those of `industry` towards `other`.",
    *(INDUSTRY, OTHER, ESTIMATOR, integer("n", "Plants of both"), *VERDICT),
)
PAIR_CURVES = ResultTable("pair_curves.parquet", "The pairs' curves.", INDUSTRY, OTHER, *CURVE)
PLANTS = ResultTable(
    "plants.parquet",
    "With M: each plant's own M at each of `distances`.",
    text("id", "The plant's id, if it has one. With counts, the region"),
    INDUSTRY,
    *(number(name, "If the input has degrees", optional=True) for name in ("lon", "lat")),
    *(number(name, "If it has not", optional=True) for name in ("x", "y")),
    DISTANCE,
    number("m_value", "Empty if the plant has no neighbour that near"),
)

TABLES = (SUMMARY, CURVES, BY_DISTANCE, GROUPS, GROUP_CURVES, PAIRS, PAIR_CURVES, PLANTS)
