"""Which industries, groups and pairs lead in one stratum."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.steps.magnitudes import ONE_ADDRESS
from agglom.core.results import Tables
from agglom.report.curves.ranking import by_mean_ratio

KEYS = {"summary": ["industry"], "groups": ["industry", "group"]}
_CROWDED = "many on one site"
_RATIOS = {"summary": "ratios", "groups": "group_ratios"}


def at_one_address(ratios: pd.DataFrame) -> pd.DataFrame:
    return ratios[ratios["note"].str.contains(ONE_ADDRESS, regex=False)]


def ranked(tables: Tables, alpha: float, kind: str = "summary") -> pd.DataFrame:
    ratios = tables[_RATIOS[kind]]
    keys = KEYS[kind]
    crowded = at_one_address(ratios)[keys]
    is_crowded = tables[kind].set_index(keys).index.isin(crowded.set_index(keys).index)
    cautions = pd.Series(np.where(is_crowded, _CROWDED, ""), tables[kind].index, "str")
    return by_mean_ratio(tables[kind], alpha, cautions)


def ranked_pairs(tables: Tables, alpha: float) -> pd.DataFrame:
    """Each tested pair once. Those that pass the false discovery control lead, by their effect."""
    rows = tables["pairs"].dropna(subset="p_shift")
    either_order = pd.DataFrame(np.sort(rows[["industry", "other"]].to_numpy(), axis=1), rows.index)
    rows = rows[~either_order.duplicated()]
    crowded = set(at_one_address(tables["ratios"])["industry"])
    is_significant = (rows["q_shift"] <= alpha) & (rows["neighbour_ratio"] > 1)
    is_crowded = rows[["industry", "other"]].isin(crowded).any(axis=1)
    cautions = np.select([is_crowded, ~is_significant], [_CROWDED, "may be chance"], "")
    rows = rows.assign(caution=pd.Series(cautions, rows.index, "str"), may_lead=cautions == "")
    return rows.sort_values(["may_lead", "neighbour_ratio"], ascending=False, kind="stable")
