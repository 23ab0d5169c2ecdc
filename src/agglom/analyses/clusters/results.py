"""The result tables of `clusters/`."""

from agglom.core.results import (
    INDUSTRY,
    INDUSTRY_NAME,
    NOTE,
    OTHER,
    Q_VALUE,
    REGION,
    ResultTable,
    integer,
    number,
    text,
    truth,
)

_CLUSTER = integer("cluster", "The cluster's number; 1 explains most")
_ESSENTIAL = truth("essential", "Whether the cluster is essential")
_AGGLOMERATION = integer("agglomeration", "The number of its set of touching clusters")
_EXTENT = number("global_extent", "The containment's share of the map's area")
_DENSITY = number("local_density", "The essential clusters' share of the containment's area")

SUMMARY = ResultTable(
    "summary.csv",
    "One row an industry.",
    INDUSTRY,
    INDUSTRY_NAME,
    integer("n", "Plants"),
    integer("clusters", "Clusters in its scheme", or_empty=True),
    number("bic", "The scheme's BIC"),
    number("bic_gain", "Its gain over the empty scheme"),
    number("share_in_clusters", "The share of the plants that lie in clusters"),
    number("p_value", "Of the gain, against random plants"),
    Q_VALUE,
    integer("essential_clusters", "Essential clusters", or_empty=True),
    _EXTENT,
    _DENSITY,
    text("pattern", "Which of the four patterns these two make"),
    number("d_index", "The D-index"),
    integer("agglomerations", "Sets of touching clusters", or_empty=True),
    number("criterion_gain", "The gain under the study's `criterion`"),
    number("spacing", "The mean distance to the nearest other agglomeration, in km"),
    number("spacing_null", "Its mean among random agglomerations"),
    number("spacing_p", "Of wider spacing than random"),
    number("spacing_q", "Its q"),
    NOTE,
)
MEMBERS = ResultTable(
    "members.csv",
    "The regions of each cluster.",
    *(INDUSTRY, REGION, _CLUSTER, _ESSENTIAL, _AGGLOMERATION),
    integer("plants", "The industry's plants in the region"),
)
CLUSTERS = ResultTable(
    "clusters.csv",
    "One row a cluster.",
    *(INDUSTRY, _CLUSTER, _ESSENTIAL, _AGGLOMERATION),
    integer("regions", "Its regions"),
    integer("plants", "The industry's plants in it"),
    number("economic_area", "In km²"),
    number("bic_increment", "What it adds to the BIC of the clusters before it"),
    number("cumulative_share", "Of the clustered plants, up to this cluster"),
    text("label", "From the names of its leading regions, with a code if those names recur"),
    number("location_quotient", "Its share of the industry over its share of all plants"),
    number("p_value", "Of its gain as the only cluster, against each draw's largest such gain"),
)
CONTAINMENTS = ResultTable("containments.csv", "Each containment's regions.", INDUSTRY, REGION)
PATTERNS = ResultTable(
    "thresholds.csv",
    "The pattern at four pairs of thresholds.",
    *(INDUSTRY, number("mu", "μ"), number("zeta", "ζ"), _EXTENT, _DENSITY),
)
PAIRS = ResultTable(
    "pairs.csv",
    "Coordination, if the study has `pairs`. `industry` has the fewer agglomerations.",
    INDUSTRY,
    OTHER,
    number("distance", "The mean distance to the other's nearest agglomeration, in km"),
    number("null_distance", "Its mean for random agglomerations"),
    number("p_value", "Of lying closer than random"),
    Q_VALUE,
    NOTE,
)

TABLES = (SUMMARY, MEMBERS, CLUSTERS, CONTAINMENTS, PATTERNS, PAIRS)
