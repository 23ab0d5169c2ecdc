"""The classic shift-share of each region's growth."""

import numpy as np

from agglom.core.arrays import FloatArray, IntArray


def shift_share(
    region: IntArray, industry: IntArray, before: FloatArray, after: FloatArray, regions: int
) -> dict[str, FloatArray]:
    """Each region's change and its three parts. The arrays have one entry a cell.

    The codes that either period lacks altogether are pooled into one industry. A revision of the
    classification would otherwise look like the death of some, and make every mix negative.
    """
    in_both = (np.bincount(industry, before) > 0) & (np.bincount(industry, after) > 0)
    industry = np.where(in_both[industry], industry, len(in_both))
    then = np.bincount(industry, before)
    now = np.bincount(industry, after)
    growth = now.sum() / then.sum() - 1
    of_industry = np.divide(now, then, out=np.ones(len(then)), where=then > 0) - 1

    def by_region(values: FloatArray) -> FloatArray:
        return np.bincount(region, values, regions).astype(float)

    change = by_region(after - before)
    national = growth * by_region(before)
    mix = by_region(before * (of_industry[industry] - growth))
    return {"change": change, "national": national, "mix": mix, "local": change - national - mix}
