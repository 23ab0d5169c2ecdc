"""Which rows of a table of establishments are the same plant, as in two years."""

import numpy as np
import pandas as pd

from agglom.core.arrays import IntArray, Mask
from agglom.core.notes import Notes
from agglom.core.results import STRATUM
from agglom.inputs.cells.codes import has_repeats
from agglom.inputs.rows import label_of
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.regions import sites_of

UNMATCHED = -1
_SAME_PLACE = 0.005
"""A share of the diagonal of all plants' extent. Two geocodings of a plant seldom differ more."""


def same_plants(plants: pd.DataFrame, over_time: bool, notes: Notes) -> IntArray:
    """A number that the rows of one plant share, whatever the order of the rows.

    A plant that has only one row is UNMATCHED. `x` and `y` must be the plants' own.
    """
    columns = plants.columns.intersection([STRATUM, LISTED, "id", "x", "y", "crs", "region"])
    rows = plants[columns].reset_index(drop=True)
    if STRATUM not in rows:
        rows[STRATUM] = ""
    numbers = np.full(len(rows), UNMATCHED)
    has_id = (rows["id"] != "").to_numpy() if "id" in rows else np.zeros(len(rows), bool)
    by_id = False
    if has_id.any():
        by_id = _ids_follow_plants(rows[has_id], label_of(plants), over_time, notes)
        key = ["id"] if by_id else [STRATUM, "id"]
        _number_recurring(numbers, rows[has_id], key)
    if over_time and "x" in rows:
        unmatched = ~has_id if by_id else numbers == UNMATCHED
        _number_recurring(numbers, rows[unmatched & _has_site_of_its_own(rows)], ["x", "y"])
    return numbers


def _number_recurring(numbers: IntArray, rows: pd.DataFrame, key: list[str]) -> None:
    """Give further numbers to the rows whose key recurs."""
    if "id" in key and not has_repeats(rows["id"]):
        return
    recurring = rows[rows.duplicated(key, keep=False)]
    numbers[recurring.index] = numbers.max() + 1 + recurring.groupby(key).ngroup()


def _ids_follow_plants(rows: pd.DataFrame, label: str, over_time: bool, notes: Notes) -> bool:
    """Whether most ids that recur in another stratum stay in their place. Row numbers do not."""
    if rows[STRATUM].nunique() < 2:
        return False
    place = list(rows.columns.intersection(["x", "y", "region"]))
    rows = rows.sort_values(["id", STRATUM, *place]).drop_duplicates(["id", STRATUM])
    later = np.flatnonzero(rows["id"].duplicated())
    if not len(later):
        return False
    stayed = np.zeros(len(later), bool)
    if "x" in rows and rows["x"].count():
        sites = sites_of(rows)
        diagonal = np.linalg.norm(np.nanmax(sites.xyz, axis=0) - np.nanmin(sites.xyz, axis=0))
        stayed = sites[later].to(sites[later - 1]) <= _SAME_PLACE * diagonal
    elif "region" in rows:
        stayed = rows["region"].to_numpy()[later] == rows["region"].to_numpy()[later - 1]
    if stayed.mean() > 0.5:
        return True
    say = notes.warn if over_time else notes.inform
    say(
        label,
        f"Of the ids that recur in another stratum, {stayed.mean():.0%} stay in their place. So "
        "they are taken for row numbers, and match no plant with another.",
    )
    return False


def _has_site_of_its_own(rows: pd.DataFrame) -> Mask:
    """Which rows are alone at their coordinates, in their stratum.

    None count if most plants share coordinates: those are then postcodes, and identify no plant.
    """
    once_each = rows[rows[LISTED] < 0] if LISTED in rows else rows
    alone = ~once_each.duplicated([STRATUM, "x", "y"], keep=False) & once_each["x"].notna()
    if alone.mean() <= 0.5:
        return np.zeros(len(rows), bool)
    return alone.reindex(rows.index, fill_value=False).to_numpy()
