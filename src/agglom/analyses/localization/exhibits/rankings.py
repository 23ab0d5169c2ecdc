"""Which industries, groups and pairs lead in one stratum."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.steps.magnitudes import ONE_ADDRESS
from agglom.core.results import Tables
from agglom.report.curves.ranking import by_mean_ratio

KEYS = {"summary": ["industry"], "groups": ["industry", "group"]}
_RATIOS = {"summary": "ratios", "groups": "group_ratios"}


def ranked(tables: Tables, alpha: float, kind: str = "summary") -> pd.DataFrame:
    ratios, keys = tables[_RATIOS[kind]], KEYS[kind]
    crowded = ratios.loc[ratios["note"].str.contains(ONE_ADDRESS, regex=False), keys]
    at_one_address = tables[kind].set_index(keys).index.isin(crowded.set_index(keys).index)
    doubts = pd.Series(np.where(at_one_address, "many on one site", ""), tables[kind].index, "str")
    return by_mean_ratio(tables[kind], alpha, doubts)


def ranked_pairs(pairs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """Each tested pair once. Those that pass the false discovery control lead, by their effect."""
    rows = pairs.dropna(subset="p_shift")
    either_order = pd.DataFrame(np.sort(rows[["industry", "other"]].to_numpy(), axis=1), rows.index)
    rows = rows[~either_order.duplicated()]
    rows = rows.assign(may_lead=(rows["q_shift"] <= alpha) & (rows["neighbour_ratio"] > 1))
    return rows.sort_values(["may_lead", "neighbour_ratio"], ascending=False, kind="stable")
