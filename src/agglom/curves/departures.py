"""Where each curve first leaves its band, and the rankings that follow from that."""

import numpy as np
import pandas as pd

from agglom.curves.densities import GRID_POINTS, RATIOS

BY_TRUST = ("L", "K", "M", "m")
"""The estimators, in the order in which findings rely on them."""
_NO_WIDTH = 1e-5
"""A band narrower than this share of the curve's peak counts as having no width."""


def estimators_in(summary: pd.DataFrame) -> list[str]:
    return [name for name in BY_TRUST if (summary["estimator"] == name).any()]


def is_oversmoothed(summary: pd.DataFrame) -> pd.Series:
    """Whether each row's curve is too smooth to show short distances."""
    return (summary["estimator"] == "L") & (summary["bandwidth"] > summary["max_distance"])


def departures(summary: pd.DataFrame, curves: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The tested rows, with the first stretch outside the band: from `start` to `end`.

    `furthest` is the last distance above the band.

    `side` is shared by an industry's K and L, and by its M and m: it is that of the earliest
    departure among them, preferring curves that can show short distances. One estimator's late
    excess then cannot hide another's early shortfall. `fixed` marks a curve that every draw
    repeats, as when the industry holds all the sites.
    """
    rows = _with_stretches(summary.dropna(subset="gamma"), curves)
    rows = rows.assign(
        oversmoothed=is_oversmoothed(rows), of_neighbours=rows["estimator"].isin(RATIOS)
    )
    family = [*keys, "of_neighbours"]
    leaving = rows.assign(trust=rows["estimator"].map(BY_TRUST.index))
    leaving = leaving[leaving["first_departure"] != ""]
    earliest = leaving.sort_values(["oversmoothed", "start", "trust"]).drop_duplicates(family)
    sides = earliest[family].assign(side=earliest["first_departure"], decides=earliest["estimator"])
    return rows.merge(sides, how="left", on=family)


def leading(rows: pd.DataFrame, estimator: str) -> pd.DataFrame:
    """The rows of `departures` that first leave the band upwards, the largest Γ first."""
    upwards = (rows["first_departure"] == "above") & (rows["side"] == "above")
    found = rows[upwards & (rows["estimator"] == estimator)]
    return found.sort_values("gamma", ascending=False, kind="stable")


def _with_stretches(rows: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    def by_row(values: pd.Series) -> np.ndarray:
        """The curves are stored in the order of their rows."""
        return values.fillna(0).to_numpy().reshape(len(rows), GRID_POINTS)

    above = by_row(curves["observed"] > curves["global_high"])
    below = by_row(curves["observed"] < curves["global_low"])
    sides = above.astype(int) - below.astype(int)
    grids = by_row(curves["distance"])
    each = np.arange(len(rows))
    first = np.argmax(sides != 0, axis=1)
    first_side = sides[each, first]
    after_first = np.arange(GRID_POINTS) > first[:, None]
    ended = after_first & (sides != first_side[:, None])
    last = np.where(ended.any(axis=1), ended.argmax(axis=1), GRID_POINTS) - 1
    widest = by_row(curves["global_high"] - curves["global_low"]).max(axis=1)
    highest = by_row(curves["observed"].abs()).max(axis=1)
    return rows.assign(
        start=grids[each, first],
        end=grids[each, last],
        furthest=np.where(sides > 0, grids, 0).max(axis=1),
        fixed=(widest <= _NO_WIDTH * highest) & ~sides.any(axis=1),
    )
