"""The result tables of `localization/`."""

from agglom.core.results import INDUSTRY, INDUSTRY_NAME, OTHER, ResultTable, integer
from agglom.curves.results import CURVE, ESTIMATOR, VERDICT

SUMMARY = ResultTable(
    "summary.csv",
    "One row for each industry and estimator.",
    *(INDUSTRY, INDUSTRY_NAME, ESTIMATOR, integer("n", "Plants"), *VERDICT),
)
CURVES = ResultTable("curves.parquet", "Each curve and its bands.", INDUSTRY, *CURVE)
PAIRS = ResultTable(
    "pairs.csv",
    "Co-localization, if the study has `pairs`.",
    *(INDUSTRY, OTHER, ESTIMATOR, integer("n", "Plants of both"), *VERDICT),
)
PAIR_CURVES = ResultTable("pair_curves.parquet", "The pairs' curves.", INDUSTRY, OTHER, *CURVE)

TABLES = (SUMMARY, CURVES, PAIRS, PAIR_CURVES)
