"""The result tables of `clusters/`."""

import pandas as pd

from agglom.core.results import (
    FROM,
    INDUSTRY,
    INDUSTRY_NAME,
    NOTE,
    OTHER,
    Q_VALUE,
    REGION,
    REGION_NAME,
    STRATA,
    STRATUM_NAME,
    TO,
    UNITS,
    ResultTable,
    integer,
    number,
    text,
    truth,
    unpublished,
    unreserved,
)

THRESHOLDS = ((0.03, 0.8), (0.03, 0.9), (0.05, 0.8), (0.05, 0.9))
"""The (μ, ζ) of the panels of Mori and Smith's Figure 7.4."""

_CLUSTER = integer("cluster", "The cluster's number; 1 explains most", heading="Rank")
_ESSENTIAL = truth("essential", "Whether the cluster is essential")
_AGGLOMERATION = integer("agglomeration", "The number of its set of touching clusters")
_EXTENT = number("global_extent", "The containment's share of the map's area")
_DENSITY = number("local_density", "The essential clusters' share of the containment's area")

SUMMARY = ResultTable(
    "summary.csv",
    "One row an industry.",
    INDUSTRY,
    INDUSTRY_NAME,
    integer("n", "Plants", heading="n"),
    integer("clusters", "Clusters in its whole scheme, chance ones included", or_empty=True),
    number("bic", "The scheme's BIC"),
    number("bic_gain", "Its gain over the empty scheme"),
    number("share_in_clusters", "The share of the plants in the whole scheme"),
    number("p_value", "Of the gain, against random plants", heading="p"),
    Q_VALUE,
    integer("essential_clusters", "Essential clusters", or_empty=True, heading="Essential"),
    _EXTENT,
    _DENSITY,
    text("pattern", "Which of the four patterns these two make, for the whole scheme"),
    number("d_index", "The D-index", heading="D"),
    integer("agglomerations", "Sets of touching clusters", or_empty=True),
    number("criterion_gain", "The gain under the study's `criterion`"),
    number(
        "spacing",
        "The mean distance to the nearest other agglomeration, in km",
        heading="Spacing (km)",
    ),
    number("spacing_null", "Its mean among random agglomerations", heading="At random (km)"),
    number("spacing_p", "Of wider spacing than random", heading="p"),
    number("spacing_q", "The q-value of `spacing_p`"),
    NOTE,
    *unreserved(
        integer("significant_clusters", "Its significant clusters", or_empty=True),
        number("share_in_significant", "The share of the plants that lie in them"),
        truth(
            "pattern_holds",
            "Whether they hold most plants of the essential clusters, and make the same pattern "
            "alone. If not, the extent, density and pattern mostly reflect the number of plants",
            or_empty=True,
        ),
    ),
)
MEMBERS = ResultTable(
    "members.csv",
    "The regions of each cluster.",
    INDUSTRY,
    REGION,
    _CLUSTER,
    _ESSENTIAL,
    _AGGLOMERATION,
    integer("plants", "The industry's plants in the region", heading=UNITS),
    REGION_NAME,
)
CLUSTERS = ResultTable(
    "clusters.csv",
    "One row a cluster.",
    INDUSTRY,
    _CLUSTER,
    _ESSENTIAL,
    _AGGLOMERATION,
    integer("regions", "Its regions"),
    integer("plants", "The industry's plants in it", heading=UNITS),
    number("economic_area", "In km²"),
    number("bic_increment", "What it adds to the BIC of the clusters before it"),
    number("cumulative_share", "Of the clustered plants, up to this cluster"),
    text(
        "label",
        "From the names of its leading regions, with a code if those names recur",
        heading="Cluster",
    ),
    number(
        "location_quotient",
        "Its share of the industry over its share of all plants",
        heading="Quotient",
    ),
    number(
        "p_value",
        "Of its gain as the only cluster, against each draw's largest such gain",
        heading="p",
    ),
    *unreserved(
        truth(
            "significant",
            "Whether p is at most α and, under `reference: plants`, the quotient is above 1",
            or_empty=True,
        )
    ),
)
CONTAINMENTS = ResultTable("containments.csv", "Each containment's regions.", INDUSTRY, REGION)
PATTERNS = ResultTable(
    "thresholds.csv",
    "The pattern at four pairs of thresholds.",
    INDUSTRY,
    number("mu", "μ"),
    number("zeta", "ζ"),
    _EXTENT,
    _DENSITY,
)
PAIRS = ResultTable(
    "pairs.csv",
    "Coordination, if the study has `pairs`. `industry` has the fewer agglomerations.",
    INDUSTRY,
    OTHER,
    number("distance", "The mean distance to the other's nearest agglomeration, in km"),
    number("null_distance", "Its mean for random agglomerations"),
    number("p_value", "Of lying closer than random", heading="p"),
    Q_VALUE,
    NOTE,
)
_DISTRICT = integer("district", "The district's number; 1 explains most")
DISTRICTS = ResultTable(
    "districts.csv",
    "By periods: the significant clusters of the mean over all periods, followed through each.",
    *unreserved(
        INDUSTRY,
        _DISTRICT,
        text("label", "From the names of its leading regions"),
        integer("plants", "The industry's plants in it", heading=UNITS),
        number("expected", "The industry's plants times the district's share of all plants"),
        number("location_quotient", "`plants` over `expected`", heading="Quotient"),
    ),
)
DISTRICT_MEMBERS = ResultTable(
    "district_members.csv",
    "The regions of each district.",
    *unreserved(INDUSTRY, _DISTRICT, REGION, REGION_NAME),
)
DISTRICT_CHANGES = ResultTable(
    "district_changes.csv",
    "Whether a district's quotient changed between two periods.",
    *unreserved(
        INDUSTRY,
        _DISTRICT,
        FROM,
        TO,
        number("quotient_from", "Its `location_quotient` in the earlier period", heading="Before"),
        number("quotient_to", "The same in the later one", heading="After"),
        number(
            "p_value",
            "Of no change, two-sided. It is conservative where plants survive",
            heading="p",
        ),
        number("q_value", "Its q, among the districts of the same two periods", heading="q"),
        NOTE,
    ),
    *unpublished(
        truth("from_own_size", "Whether it changed only as the industry grew or shrank everywhere")
    ),
)

TABLES = (
    SUMMARY,
    MEMBERS,
    CLUSTERS,
    CONTAINMENTS,
    PATTERNS,
    PAIRS,
    DISTRICTS,
    DISTRICT_MEMBERS,
    DISTRICT_CHANGES,
)

_POSITION = integer("position", "The region's row on the map")
CELLS = ResultTable(
    "cells",
    "Each industry's plants by region.",
    INDUSTRY,
    _POSITION,
    integer("plants", "The industry's plants there"),
)
TERRITORY = ResultTable(
    "territory",
    "The regions in which a stratum is searched.",
    _POSITION,
    number("economic_area", "In km²"),
)
VERDICT_SHARES = ResultTable(
    "verdict_shares",
    "How common clusters are in each stratum.",
    STRATUM_NAME,
    number("with_clusters", "The percentage of industries", heading="Industries with clusters"),
    number("median_share", "The median percentage of their plants in clusters"),
)
SECOND_PATTERNS = ResultTable(
    "second_patterns",
    "With `figures.paper`: each scheme's pattern at `figures.second_zeta`.",
    INDUSTRY,
    integer("essential_clusters", "Essential clusters"),
    _EXTENT,
    _DENSITY,
)
SECOND_CONTAINMENTS = ResultTable("second_containments", "Their regions.", INDUSTRY, REGION)
UNPUBLISHED = (STRATA, CELLS, TERRITORY, VERDICT_SHARES, SECOND_PATTERNS, SECOND_CONTAINMENTS)


def shown(clusters: pd.DataFrame) -> pd.DataFrame:
    """The significant clusters, or all if none was tested."""
    return clusters[clusters["significant"].fillna(True)]


def real_schemes(summary: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Those that are not spurious, the greatest gain first."""
    real = summary[(summary["clusters"].fillna(0) > 0) & ~(summary["p_value"] > alpha)]
    return real.sort_values("bic_gain", ascending=False, kind="stable")
