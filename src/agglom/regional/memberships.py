"""The areas that a region lies in. One analysis finds them, and another reports them."""

import pandas as pd

from agglom.core.results import INDUSTRY, REGION, ResultTable, number, text

MEMBERSHIPS = "memberships"
"""The table's name, in the stage that an analysis declares as its `memberships_stage`."""
MEMBERSHIPS_TABLE = ResultTable(
    MEMBERSHIPS,
    "One row for each region and area that it lies in.",
    REGION,
    INDUSTRY,
    text("label", "The area's name"),
    number("location_quotient", "Of the industry in the area"),
    text("kind", "What the area is, such as `cluster`"),
)


def memberships(members: pd.DataFrame, kind: str) -> pd.DataFrame:
    """From rows with the `region`, and the `industry`, `label` and quotient of an area."""
    return members[["region", "industry", "label", "location_quotient"]].assign(kind=kind)
