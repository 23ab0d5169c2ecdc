"""The result tables of `concentration/`."""

from agglom.core.results import (
    FROM,
    INDUSTRY,
    INDUSTRY_NAME,
    NOTE,
    OTHER,
    REGION,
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

JOBS_ONLY = (
    "Only the quotients, Gini, Krugman and coagglomeration on jobs are given. Ellison-Glaeser on "
    "plants, its interval, the test of spillovers and the model need plants."
)

SUMMARY = ResultTable(
    "summary.csv",
    "One row an industry.",
    INDUSTRY,
    INDUSTRY_NAME,
    integer("n", "Plants. Empty if the counts have only jobs", or_empty=True, heading="n"),
    number(
        "gamma_w",
        "The model's γ, within regions. It includes the sampling noise 1/n",
        heading="γ within",
    ),
    number("psi", "The model's ψ"),
    number("tau", "The model's τ: variance between regions over variance within them", heading="τ"),
    number("delta", "The distance decay δ", heading="δ"),
    number("loglik", "The log-likelihood"),
    number("censored_share", "The share of regions with no plant of the industry"),
    truth("converged", "Whether the EM correction converged", or_empty=True),
    number("lm_gamma", "The LM statistic of γ = 0"),
    number("p_gamma", "Its p. Sampling noise is part of γ, so random plants reject too"),
    number("lm_tau", "The LM statistic of τ = 0"),
    number(
        "p_tau",
        "The p of no spillovers, by permutations among regions of like size",
        heading="p between",
    ),
    number("eg_plants", "Ellison and Glaeser's index on plants", heading="EG plants"),
    number("eg_employment", "The same on employment", heading="EG employment"),
    number("moran_i", "Moran's I of s − x", heading="Moran's I"),
    *(
        number(f"se_{n}", f"The standard error of `{n}`")
        for n in ("gamma_w", "psi", "tau", "delta")
    ),
    truth("on_bound", "Whether an estimate lies on a bound", or_empty=True),
    integer("em_steps", "Steps of the EM correction", or_empty=True),
    number("lm_delta", "The δ of the LM tests"),
    number("eg_bias", "How much the fitted spillovers inflate Ellison-Glaeser (22)"),
    number("eg_plants_z", "The z-score of `eg_plants`"),
    number("eg_employment_z", "The z-score of `eg_employment`"),
    number("moran_pearson", "The correlation of s − x with its spatial lag"),
    number("gini", "The locational Gini index"),
    number("krugman", "Krugman's index"),
    number("q_gamma", "The q of `p_gamma`"),
    number("q_tau", "The q of `p_tau`"),
    NOTE,
    number(
        "eg_within",
        "The part of `eg_plants` that lies within regions, if that is positive",
        heading="EG within",
    ),
    number("eg_between", "The rest, which spills between regions", heading="EG between"),
    number("p_lm_tau", "The p of `lm_tau`. On counts it rejects far too often"),
    *unreserved(
        number("eg_low", "The lower end of the 95% interval of `eg_plants`", heading="Low"),
        number("eg_high", "The upper end of the 95% interval of `eg_plants`", heading="High"),
        number(
            "gini_employment", "The locational Gini index on jobs, if all are known", heading="Gini"
        ),
        number(
            "krugman_employment", "Krugman's index on jobs, if all are known", heading="Krugman"
        ),
    ),
    *unpublished(
        number("q_eg", "The q-value of `eg_plants_z`, one-sided"),
        truth("jobs_only", "Whether the counts have jobs and no plants"),
    ),
)
CHANGES = ResultTable(
    "changes.csv",
    "With `by`: how Ellison and Glaeser's index on plants differs between two strata.",
    *unreserved(
        INDUSTRY,
        FROM,
        TO,
        number("eg_from", "`eg_plants` in the stratum `from`"),
        number("eg_to", "The same in the stratum `to`"),
        number("change", "The second less the first"),
        number("se", "Its standard error"),
        number("p_value", "Of no change, two-sided"),
        number("q_value", "Its q, among the industries of the same comparison"),
        NOTE,
    ),
    *unpublished(
        number("low", "The lower end of the 95% interval of `change`"),
        number("high", "The upper end of the 95% interval of `change`"),
        truth("resized", "Whether the industry's plants changed fivefold between the periods"),
    ),
)
COAGGLOMERATION = ResultTable(
    "coagglomeration.csv",
    "Each pair of industries, in both orders.",
    INDUSTRY,
    OTHER,
    number("egk_plants", "Ellison, Glaeser and Kerr's index on plants"),
    number("egk_employment", "The same on employment, if there is any", optional=True),
)
MATRIX = ResultTable(
    "coagglomeration_matrix.csv",
    "`egk_plants` as a square table, with a further column for each industry.",
    text("industry code", "The industry's code"),
    open_ended=True,
)
QUOTIENTS = ResultTable(
    "location_quotients.parquet",
    "One row for each industry and region.",
    INDUSTRY,
    REGION,
    integer("plants", "The industry's plants in the region", or_empty=True),
    number("location_quotient", "s/x, on plants"),
    number("share_gap", "s − x"),
    *unreserved(
        number("employment", "Its jobs there, if there are any. Empty if withheld", optional=True),
        number("employment_quotient", "The quotient on jobs", optional=True),
    ),
)

TABLES = (SUMMARY, CHANGES, COAGGLOMERATION, MATRIX, QUOTIENTS)

MEDIANS = ResultTable(
    "medians",
    "The median industry of each stratum.",
    STRATUM_NAME,
    number("eg_plants", "The median `eg_plants`", heading="EG plants"),
    number("eg_within", "The median `eg_within`", heading="EG within, where EG > 0"),
    number("eg_between", "The median `eg_between`", heading="EG between, where EG > 0"),
)

PAPER_INDEXES = ("gamma_w", "eg_plants", "eg_employment", "tau", "moran_i", "delta")
"""Those of Di Giacinto and Pagnini's tables, which are made only with `figures.paper`."""
_GROUP = text("group", "The industries' group")
_INDEX = text("index", "A column of the summary")
_COUNT = integer("n", "Industries", heading="N")
INDUSTRY_GROUPS = ResultTable("industry_groups", "Each industry's group.", INDUSTRY, _GROUP)
DESCRIPTIVES = ResultTable(
    "descriptives",
    "Descriptive statistics of the indexes.",
    _GROUP,
    _INDEX,
    _COUNT,
    number("mean", "The mean"),
    number("sd", "The standard deviation", heading="SD"),
    number("median", "The median"),
    number("min", "The lowest"),
    number("max", "The highest"),
)
RANK_CORRELATIONS = ResultTable(
    "rank_correlations",
    "Rank correlations.",
    _GROUP,
    _INDEX,
    text("other_index", "Another column of the summary"),
    _COUNT,
    number("spearman", "Spearman's correlation"),
    number("p_value", "Of no correlation", heading="p"),
)
GROUP_TESTS = ResultTable(
    "group_tests",
    "Tests of equal means (Welch) and equal medians (Mood) between groups.",
    _INDEX,
    _GROUP,
    text("other_group", "The other group"),
    number("mean", "In the group"),
    number("other_mean", "In the other"),
    number("p_means", "Of equal means", heading="p means"),
    number("median", "In the group"),
    number("other_median", "In the other"),
    number("p_medians", "Of equal medians", heading="p medians"),
)
LATTICE = ResultTable(
    "lattice",
    "The model's two components, simulated on a lattice.",
    integer("row", "The cell's row"),
    integer("column", "Its column"),
    number("local", "The local component"),
    number("spread", "The global component"),
)
UNPUBLISHED = (
    STRATA,
    MEDIANS,
    INDUSTRY_GROUPS,
    DESCRIPTIVES,
    RANK_CORRELATIONS,
    GROUP_TESTS,
    LATTICE,
)
