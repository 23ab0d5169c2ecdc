"""The step that compares the periods."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from agglom.analyses.profiles.methods.shift_share import shift_share
from agglom.analyses.profiles.results import SHIFT_SHARE
from agglom.core.results import Tables
from agglom.regional.counts import Counts
from agglom.regional.strata import PERIODS, Strata, for_each_comparison

_CELL = ["position", "industry", "partial"]


def compare_periods(counts: Mapping[str, Counts], strata: Strata, regions: pd.Series) -> Tables:
    if strata.kind != PERIODS or len(strata.names) < 2:
        return {}

    def growth(first: str, second: str) -> pd.DataFrame:
        earlier = counts[first].cells
        later = counts[second].cells
        measures = earlier.columns.drop(_CELL)
        tables = [_growth(earlier, later, measure, regions) for measure in measures]
        return pd.concat(tables)

    return {"shift_share": SHIFT_SHARE.of(for_each_comparison(strata, growth))}


def _growth(
    earlier: pd.DataFrame, later: pd.DataFrame, measure: str, regions: pd.Series
) -> pd.DataFrame:
    """Each region's shift-share of one measure. It is empty if either period has none of it."""
    before = earlier.set_index(_CELL)[measure].astype(float)
    after = later.set_index(_CELL)[measure].astype(float)
    every = before.index.union(after.index)
    both = {
        "before": before.reindex(every, fill_value=0),
        "after": after.reindex(every, fill_value=0),
    }
    cells = pd.DataFrame(both).reset_index()
    # A cell that is withheld in one period would seem to open or close, and so would what it leaves
    # in a total. Only what is known in both periods is compared.
    withheld = cells[["before", "after"]].isna().any(axis=1)
    incomplete = cells["position"].isin(cells.loc[withheld, "position"])
    known = cells[~withheld & ~(incomplete & cells["partial"])]
    if not (known["before"].sum() > 0 and known["after"].sum() > 0):
        return pd.DataFrame()
    industry, _ = pd.factorize(known["industry"])
    parts = shift_share(
        region=known["position"].to_numpy(),
        industry=industry,
        before=known["before"].to_numpy(),
        after=known["after"].to_numpy(),
        regions=len(regions),
    )
    table = pd.DataFrame(parts)
    table = table.assign(region=regions.to_numpy(), measure=measure, note="")

    lacking = np.unique(cells.loc[incomplete, "position"])
    published = cells.groupby("position")["before"].sum().reindex(lacking).fillna(0)
    compared = known.groupby("position")["before"].sum().reindex(lacking).fillna(0)
    table["partly_known"] = table.index.isin(lacking)
    table.loc[lacking, "note"] = [
        f"Only the industries whose jobs are known in both periods: {share:.0%} of the earlier "
        "published jobs."
        for share in (compared / published).fillna(0)
    ]
    nothing_known = np.setdiff1d(lacking, known["position"])
    table.loc[nothing_known, ["change", "national", "mix", "local"]] = np.nan
    return table
