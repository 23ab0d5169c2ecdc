"""The areas that a region lies in. One analysis finds them, and another tells of them."""

import pandas as pd

MEMBERSHIPS = "memberships"
"""The table's name, in the stage that an analysis declares as its `memberships_stage`."""


def memberships(members: pd.DataFrame, kind: str) -> pd.DataFrame:
    """From rows with the `region`, and the `industry`, `label` and quotient of an area."""
    return members[["region", "industry", "label", "location_quotient"]].assign(kind=kind)
