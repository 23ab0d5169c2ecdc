"""The result tables of `localization/`."""

from agglom.core.results import (
    FROM,
    INDUSTRY,
    INDUSTRY_NAME,
    NOTE,
    OTHER,
    STRATA,
    STRATUM_NAME,
    TO,
    ResultTable,
    integer,
    number,
    text,
    truth,
    unpublished,
    unreserved,
)
from agglom.curves.results import CURVE, DISTANCE, ESTIMATOR, MEAN_RATIO, RATIO, VERDICT

_GROUP = text("group", "The value of the column that `groups` names")
_HOW_MUCH = (
    *MEAN_RATIO,
    *unreserved(number("largest_site_share", "The share of its plants on its fullest site")),
)
_RATIO = (
    DISTANCE,
    integer("n", "Plants", heading="n"),
    number("share", "The share of their pairs within the distance, weighted if the test is"),
    number("null_share", "The same among the plants of the reference"),
    *RATIO,
    *unpublished(truth("one_address", "Whether over a quarter of the plants share a site")),
)
_INDUSTRY_OR_ALL = text("industry", "The industry's code. Empty for all industries together")
_DISTANCE_OR_MEAN = number("distance", "In km. Empty for the mean ratio")
_TEST = (
    number("se", "Its standard error"),
    number("p_value", "Of no change, two-sided"),
    number(
        "q_value", "Its q, among the industries of the same comparison and distance", heading="q"
    ),
)
PARTS_OF_CHANGE = {
    "exit": "the plants that left the industry",
    "growth": "the changed sizes of those that stayed, if weighted",
    "moves": "their moves",
    "entry": "the plants that entered it",
    "reference": "the change in `null_share`",
}

SUMMARY = ResultTable(
    "summary.csv",
    "One row for each industry and estimator.",
    INDUSTRY,
    INDUSTRY_NAME,
    ESTIMATOR,
    integer("n", "Plants", heading="n"),
    *VERDICT,
    *_HOW_MUCH,
    *unpublished(truth("scaled", "Whether its bands are scaled from draws of fewer plants")),
)
CURVES = ResultTable("curves.parquet", "Each curve and its bands.", INDUSTRY, *CURVE)
BY_DISTANCE = ResultTable(
    "by_distance.csv",
    "Each tested industry, up to each of `distances`.",
    INDUSTRY,
    ESTIMATOR,
    DISTANCE,
    number("gamma", "Γ up to this distance. Empty beyond the tested range"),
    number("psi", "Ψ up to this distance, even if the industry is localized"),
    number("share", "The share of its pairs of plants that are at most this far apart"),
    number("null_share", "The same among the sites that the draws use"),
)
GROUPS = ResultTable(
    "groups.csv",
    "With `groups`: each group against its industry's sites.",
    INDUSTRY,
    INDUSTRY_NAME,
    _GROUP,
    ESTIMATOR,
    integer("n", "The group's plants", heading="n"),
    *VERDICT,
    *_HOW_MUCH,
)
GROUP_CURVES = ResultTable("group_curves.parquet", "The groups' curves.", INDUSTRY, _GROUP, *CURVE)
PAIRS = ResultTable(
    "pairs.csv",
    "With `pairs`: co-localization. M and m are those of `industry` towards `other`.",
    INDUSTRY,
    OTHER,
    ESTIMATOR,
    integer("n", "Plants of both", heading="n"),
    *VERDICT,
    *unreserved(
        number(
            "neighbour_ratio",
            "One's share of the other's neighbours within the focus distance, over its share of "
            "any plant's. The smaller of the two directions",
            heading="Ratio",
        ),
        number(
            "p_shift",
            "Of that, against shifts of either industry with its clusters intact",
            heading="p",
        ),
        number("q_shift", "The q-value of `p_shift`", heading="q"),
    ),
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
    discloses_input=True,
)
RATIOS = ResultTable(
    "ratios.csv",
    "Each industry's pair ratio, at `distances` and at the focus distance.",
    INDUSTRY,
    *_RATIO,
)
GROUP_RATIOS = ResultTable(
    "group_ratios.csv", "The same for each group, against its industry.", INDUSTRY, _GROUP, *_RATIO
)
CHANGES = ResultTable(
    "changes.csv",
    "With `by`: how the pair ratio differs between two strata.",
    *unreserved(
        _INDUSTRY_OR_ALL,
        FROM,
        TO,
        _DISTANCE_OR_MEAN,
        number("share_from", "`share` in the stratum `from`"),
        number("share_to", "`share` in the stratum `to`"),
        number("null_share_from", "`null_share` in the stratum `from`"),
        number("null_share_to", "`null_share` in the stratum `to`"),
        number("ratio_from", "`ratio` in the stratum `from`", heading="Ratio before"),
        number("ratio_to", "`ratio` in the stratum `to`", heading="Ratio after"),
        number("log_change", "The logarithm of `ratio_to` over `ratio_from`"),
        *_TEST,
        *(number(name, f"Its part due to {cause}") for name, cause in PARTS_OF_CHANGE.items()),
        *(number(f"se_{name}", f"The standard error of `{name}`") for name in PARTS_OF_CHANGE),
        NOTE,
    ),
    *unpublished(
        number("factor", "`ratio_to` over `ratio_from`"),
        number("low", "The lower end of the 95% interval of `factor`"),
        number("high", "The upper end of the 95% interval of `factor`"),
        truth("unmatched", "Whether plants cannot be followed between the two periods"),
        truth("resized", "Whether the industry's plants changed fivefold between the periods"),
    ),
)
TRENDS = ResultTable(
    "trends.csv",
    "With three periods or more: the line through the logarithms of the pair ratio.",
    *unreserved(_INDUSTRY_OR_ALL, _DISTANCE_OR_MEAN, number("slope", "A year"), *_TEST, NOTE),
)

TABLES = (
    SUMMARY,
    RATIOS,
    CHANGES,
    TRENDS,
    CURVES,
    BY_DISTANCE,
    GROUPS,
    GROUP_RATIOS,
    GROUP_CURVES,
    PAIRS,
    PAIR_CURVES,
    PLANTS,
)

SCALES = ResultTable(
    "scales",
    "The distances at which ratios are given.",
    DISTANCE,
    number("range", "The end of the tested range, in km"),
    number("focus", "The distance that the findings speak of, in km"),
)
OVERALL = ResultTable(
    "overall",
    "With `by`: the mean pair ratio of the industries that every stratum has enough of.",
    _DISTANCE_OR_MEAN,
    number("ratio", "The mean ratio"),
    number("low", "The lower end of its 95% interval"),
    number("high", "The upper end of its 95% interval"),
    integer("industries", "The industries in the mean"),
)
VERDICT_SHARES = ResultTable(
    "verdict_shares",
    "The percentage of each stratum's industries that are localized.",
    STRATUM_NAME,
    *(number(name, f"By the estimator {name}", optional=True) for name in "LKMm"),
)
EGK = ResultTable(
    "egk",
    "With `pairs`: Ellison, Glaeser and Kerr's index.",
    INDUSTRY,
    OTHER,
    number("egk", "The index", heading="EGK"),
    text("areas", "What it is computed on"),
)
UNPUBLISHED = (STRATA, SCALES, OVERALL, VERDICT_SHARES, EGK)
