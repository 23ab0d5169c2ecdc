"""Employment by region and industry. Withheld jobs are unknown, and never zero."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
import pandas as pd

from agglom.core.arrays import FloatArray, Mask
from agglom.core.results import STRATUM
from agglom.inputs.cells.codes import each
from agglom.regional.industries import cut_to


def with_covered_jobs(counts: pd.DataFrame, digits: int | None) -> pd.DataFrame:
    """Jobs that a code withholds are in its parent's, so they are known once the two are merged."""
    if not digits or "employment" not in counts or counts["employment"].notna().all():
        return counts
    place = [*counts.columns.intersection([STRATUM]), "position"]
    withheld = counts[counts["employment"].isna()]
    parents = counts[counts["partial"] & counts["employment"].notna()]
    published = pd.MultiIndex.from_frame(parents[[*place, "industry"]])
    covered = np.zeros(len(withheld), bool)
    for length in range(digits, int(withheld["industry"].str.len().max())):
        above = each(withheld["industry"], partial(cut_to, digits=length))
        covered |= pd.MultiIndex.from_frame(withheld[place].assign(industry=above)).isin(published)
    employment = counts["employment"].mask(counts.index.isin(withheld.index[covered]), 0)
    return counts.assign(employment=employment)


@dataclass(frozen=True)
class Jobs:
    """One stratum's."""

    of_region: FloatArray
    """All that are published, by industry or only within a total."""
    share_of_industry: pd.Series
    """Of all jobs, over the regions in which the industry's are known."""
    lacks_some: Mask
    """The regions in which an industry's jobs are withheld."""
    lacks_total: Mask
    """Those of them with no total that holds them, so that `of_region` is short."""

    @classmethod
    def of(cls, cells: pd.DataFrame, regions: int) -> Self | None:
        """From one row for each `position` and `industry`. None if there are no jobs."""
        if "employment" not in cells or not cells["employment"].sum() > 0:
            return None
        of_region = np.bincount(cells["position"], cells["employment"].fillna(0), regions).astype(
            float
        )
        unseen = pd.Series(of_region[cells["position"]], cells.index).where(
            cells["employment"].isna(), 0
        )
        among = of_region.sum() - unseen.groupby(cells["industry"]).sum()
        known = cells.groupby("industry")["employment"].sum()
        withheld = cells["employment"].isna() & ~cells["partial"]
        only_in_totals = cells["employment"].where(cells["partial"]).fillna(0)
        lacks_some = np.bincount(cells["position"], withheld, regions) > 0
        has_total = np.bincount(cells["position"], only_in_totals, regions) > 0
        shares = (known / among).where(known > 0)
        return cls(of_region, shares, lacks_some, lacks_some & ~has_total)

    def quotients(self, cells: pd.DataFrame) -> pd.Series:
        """Each cell's share of its region's jobs, over its industry's share."""
        totals = np.where(self.of_region > 0, self.of_region, np.nan)[cells["position"]]
        return cells["employment"] / totals / cells["industry"].map(self.share_of_industry)
