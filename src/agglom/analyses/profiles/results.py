"""The result tables of `profiles/`."""

from agglom.core.results import (
    FROM,
    INDUSTRY,
    NOTE,
    REGION,
    REGION_NAME,
    STRATA,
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
from agglom.regional.memberships import MEMBERSHIPS_TABLE

IN_NO_TOTAL = "Some jobs are withheld and in no total, so its job quotients are too high."

REGIONS = ResultTable(
    "regions.csv",
    "One row a region.",
    *unreserved(
        REGION,
        REGION_NAME,
        integer(
            "plants", "Its plants. Empty if the counts have only jobs", or_empty=True, heading=UNITS
        ),
        number("specialisation", "Ellison-Glaeser over its industries. Random plants give 0"),
        number("krugman", "Krugman's index. It is high in every small region"),
        number("diversity", "The number of equal industries that would be as varied"),
        integer("specialities", "Its industries with q at most 0.05", or_empty=True),
        number("employment", "Its published jobs, if the data have any"),
        number("krugman_employment", "Krugman's index on jobs, over the industries that are known"),
        number("employment_known", "The share of `employment` that is known by industry"),
        NOTE,
    ),
    *unpublished(truth("lacks_total", "Whether some of its jobs are withheld and in no total")),
)
INDUSTRIES = ResultTable(
    "industries.parquet",
    "Each cell with a plant or a job. A region's specialities come first, the strongest on top.",
    *unreserved(
        REGION,
        text("region_name", "Its name, or else its code"),
        INDUSTRY,
        text("industry_name", "Its name, if the study has `industry_names`"),
        integer("plants", "Empty if the counts have only jobs", or_empty=True, heading=UNITS),
        number(
            "location_quotient",
            "The industry's share of the region over its share of all",
            heading="Quotient",
        ),
        number("low", "The lower end of the 95% interval of `location_quotient`"),
        number("high", "The upper end of the 95% interval of `location_quotient`"),
        number("excess", "The plants beyond the region's share"),
        number("p_value", "Of having so many plants by chance"),
        number("q_value", "Its q, among all industries in the region", heading="q"),
        number("employment", "Empty if it is withheld or not given"),
        number("employment_quotient", "The quotient on jobs. It has no test", heading="On jobs"),
    ),
    *unpublished(
        number("strength", "The evidence for a speciality: on plants, unless there are only jobs"),
        number("strength_on_jobs", "The same on jobs"),
    ),
)
SHIFT_SHARE = ResultTable(
    "shift_share.csv",
    "By periods: each region's growth, in three parts that add up to it.",
    *unreserved(
        REGION,
        FROM,
        TO,
        text("measure", "`plants` or `employment`"),
        number("change", "In plants or jobs"),
        number("national", "What it would be at the growth of all regions"),
        number("mix", "What its industries add, by growing faster or slower everywhere"),
        number("local", "The rest"),
        NOTE,
    ),
    *unpublished(truth("partly_known", "Whether some of its jobs are left out as withheld")),
)

TABLES = (REGIONS, INDUSTRIES, SHIFT_SHARE)
UNPUBLISHED = (STRATA, MEMBERSHIPS_TABLE)
