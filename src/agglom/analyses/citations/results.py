"""The result tables of `citations/`."""

from agglom.core.results import ResultTable, integer, number, text, truth
from agglom.curves.results import (
    CURVE,
    DISTANCE,
    ESTIMATOR,
    FIRST_DISTANCE,
    GAMMA,
    MEAN_RATIO,
    P_VALUE,
    RATIO,
    VERDICT,
)

_CASE = (
    text("controls", "`class` or `subclass`"),
    text("distance_type", "`minimum` or `median`"),
)
_UNIT = (text("class", "The originating patents' class"), *_CASE)
_MEASURES = {
    "histogram": "The histogram",
    "rings": "Citations for each pair of patents, by distance rings",
    "kernel": "The K-density without reflection",
    "nadaraya_watson": "Citations for each pair, by the Nadaraya-Watson estimator",
    "local_linear": "The same by local linear regression",
    "k": "The K-density",
    "l": "The L-density",
}
RATES = ("rings", "nadaraya_watson", "local_linear")
"""The measures that need all pairs of patents."""

SUMMARY = ResultTable(
    "summary.csv",
    "One row for each class, case and estimator.",
    *_UNIT,
    ESTIMATOR,
    integer("n", "Citations", heading="n"),
    *VERDICT,
    *MEAN_RATIO,
)
RATIOS = ResultTable(
    "ratios.csv",
    "How much likelier citations are to come from nearby than their controls.",
    text("class", "The originating patents' class. Empty for all tested classes together"),
    *_CASE,
    number("distance", "In km. Empty for inventors in the same place"),
    integer("n", "Citations", heading="n"),
    number("share", "The share of them that come from within the distance"),
    number("null_share", "The mean share of their controls that do"),
    *RATIO,
)
CURVES = ResultTable("curves.parquet", "Each curve and its bands.", *_UNIT, *CURVE)
ROBUSTNESS = ResultTable(
    "robustness.csv",
    "The L test under other bandwidths.",
    *_UNIT,
    text("rule", "`cv` or `rule_of_thumb`"),
    integer("ratio", "The bandwidth spans more than this many bins"),
    number("bandwidth", "In km"),
    number("binwidth", "In km"),
    truth("iterated", "Whether the bins were narrowed"),
    GAMMA,
    truth("localized", "Whether Γ > 0"),
    FIRST_DISTANCE,
    P_VALUE,
)
ACCOUNT = ResultTable(
    "account.csv",
    "What each step drops.",
    text("unit", "What is counted"),
    text("step", "The reason"),
    integer("dropped", "By this step"),
    integer("left", "After it"),
)
POOLED = ResultTable(
    "pooled.csv",
    "All classes together.",
    *_CASE,
    DISTANCE,
    *(
        field
        for name, meaning in _MEASURES.items()
        for field in (
            number(name, meaning),
            number(f"{name}_control", "Its counterfactual"),
            number(f"gamma_{name}", "Their difference"),
        )
    ),
    *(number(f"se_gamma_{name}", f"The sampling error of `gamma_{name}`") for name in RATES),
    number("k_bandwidth", "In km"),
    number("l_bandwidth", "In km"),
    number("binwidth", "In km"),
    truth("pairs_sampled", "Whether pairs of patents were sampled, and not all counted"),
)

TABLES = (SUMMARY, RATIOS, CURVES, ROBUSTNESS, ACCOUNT, POOLED)

DESCRIBED_DRAWS = 50
SCALES = ResultTable(
    "scales",
    "The distances at which each case's ratios are given.",
    *_CASE,
    number("range", "The end of the range, in km"),
    number("focus", "The distance that the findings speak of, in km"),
)
SIZES = ResultTable(
    "sizes",
    "The sample, in all and with each kind of control.",
    text("sample", "All, or the kind of control"),
    integer("originating", "Originating patents"),
    integer("citations", "Citations"),
    integer("controls", "Controls", or_empty=True),
)
MATCHES = ResultTable(
    "matches",
    "How inventors were located.",
    text("method", "The way"),
    integer("inventors", "Inventors located in that way"),
    number("share", "Their share of all"),
)
DISTANCES = ResultTable(
    "distances",
    f"Distances in km: actual, and over {DESCRIBED_DRAWS} draws.",
    *_CASE,
    text("sample", "Actual or drawn"),
    number("min", "The shortest"),
    number("max", "The longest"),
    number("mean", "The mean"),
    number("sd", "The standard deviation", heading="SD"),
    number("skewness", "The skewness"),
    *(number(f"p{percent}", "A percentile") for percent in (1, 5, 10, 25, 50)),
)
UNPUBLISHED = (SCALES, SIZES, MATCHES, DISTANCES)
