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
    """The counts with 0 for withheld jobs that a parent code publishes, and `digits` merges in."""
    if not digits or "employment" not in counts or counts["employment"].notna().all():
        return counts
    place = [*counts.columns.intersection([STRATUM]), "position"]
    withheld = counts[counts["employment"].isna()]
    parents = counts[counts["partial"] & counts["employment"].notna()]
    published = pd.MultiIndex.from_frame(parents[[*place, "industry"]])
    covered = np.zeros(len(withheld), bool)
    for length in range(digits, int(withheld["industry"].str.len().max())):
        parent_codes = each(withheld["industry"], partial(cut_to, digits=length))
        parent_cells = pd.MultiIndex.from_frame(withheld[place].assign(industry=parent_codes))
        covered |= parent_cells.isin(published)
    is_covered = counts.index.isin(withheld.index[covered])
    employment = counts["employment"].mask(is_covered, 0)
    return counts.assign(employment=employment)


@dataclass(frozen=True)
class Jobs:
    """The employment of one stratum."""

    of_region: FloatArray
    """Each region's published jobs, whether by industry or only within a total."""
    share_of_industry: pd.Series
    """Each industry's share of all jobs, over the regions in which its own are known."""
    lacks_some: Mask
    """The regions in which an industry's jobs are withheld."""
    lacks_total: Mask
    """Those regions, if no total holds the withheld jobs, so that `of_region` is too low."""

    @classmethod
    def of(cls, cells: pd.DataFrame, regions: int) -> Self | None:
        """From one row for each `position` and `industry`. None if there are no jobs."""
        if "employment" not in cells or not cells["employment"].sum() > 0:
            return None
        position = cells["position"]
        jobs = cells["employment"]
        of_region = np.bincount(position, jobs.fillna(0), regions).astype(float)

        # An industry's share leaves out the regions in which its jobs are withheld.
        region_total = pd.Series(of_region[position], cells.index)
        left_out = region_total.where(jobs.isna(), 0)
        among = of_region.sum() - left_out.groupby(cells["industry"]).sum()
        known = cells.groupby("industry")["employment"].sum()
        shares = (known / among).where(known > 0)

        withheld = jobs.isna() & ~cells["partial"]
        only_in_totals = jobs.where(cells["partial"]).fillna(0)
        lacks_some = np.bincount(position, withheld, regions) > 0
        has_total = np.bincount(position, only_in_totals, regions) > 0
        return cls(of_region, shares, lacks_some, lacks_some & ~has_total)

    def quotients(self, cells: pd.DataFrame) -> pd.Series:
        """Each cell's share of its region's jobs, over its industry's share."""
        totals = np.where(self.of_region > 0, self.of_region, np.nan)[cells["position"]]
        return cells["employment"] / totals / cells["industry"].map(self.share_of_industry)
