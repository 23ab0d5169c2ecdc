"""The columns that the tests of establishments and of citations share."""

from agglom.core.results import NOTE, Q_VALUE, number, text, truth, unpublished, unreserved

ESTIMATOR = text("estimator", "The estimator, such as `K` or `L`")
DISTANCE = number("distance", "In km")
GAMMA = number("gamma", "Γ: the area above the upper global band", heading="Γ")
FIRST_DISTANCE = number(
    "first_distance",
    "Where the curve is first above the band, in km",
    heading="First distance (km)",
)
P_VALUE = number(
    "p_value", "Of the global test for an excess of pairs at any distance", heading="p"
)
VERDICT = (
    number("bandwidth", "The estimator's bandwidth, in km"),
    number("binwidth", "The L-density's bin width, in km"),
    number("max_distance", "The end of the tested range, in km"),
    GAMMA,
    number("psi", "Ψ: the area below the lower global band, and 0 if `localized`"),
    truth("localized", "Whether Γ > 0", or_empty=True),
    FIRST_DISTANCE,
    P_VALUE,
    Q_VALUE,
    NOTE,
    number("p_dispersed", "Of the global test for a lack of pairs at any distance"),
    number("q_dispersed", "The q-value of `p_dispersed`"),
    text("first_departure", "`above`, `below` or empty: where the curve first leaves the band"),
    *unpublished(text("unit_note", "The notes of all its estimators, without the routine ones")),
)
SERIES = (
    number("observed", "The observed curve"),
    number("null_mean", "The mean of the draws"),
    number("local_low", "The α quantile of the draws"),
    number("local_high", "Their 1 − α quantile"),
    number("global_low", "The lower global band"),
    number("global_high", "The upper global band"),
)
CURVE = (ESTIMATOR, DISTANCE, *SERIES)

MEAN_RATIO = unreserved(
    number("mean_ratio", "The ratio's mean over the range, its half, and so on to its 64th"),
    number("mean_ratio_low", "The lower end of the 95% interval of `mean_ratio`", heading="Low"),
    number("mean_ratio_high", "The upper end of the 95% interval of `mean_ratio`", heading="High"),
)
RATIO = unreserved(
    number("ratio", "`share` over `null_share`. Chance gives 1"),
    number("se", "Its standard error"),
    number("low", "The lower end of the 95% interval of `ratio`"),
    number("high", "The upper end of the 95% interval of `ratio`"),
    NOTE,
)
