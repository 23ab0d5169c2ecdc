"""Which industries, groups and pairs lead in one stratum."""

import numpy as np
import pandas as pd

from agglom.analyses.localization.settings import Localization
from agglom.report.curves.ranking import by_mean_ratio
from agglom.report.view import View

KEYS = {"summary": ["industry"], "groups": ["industry", "group"]}
PAIR = ["industry", "other"]
_CROWDED = "many on one site"
_RATIOS = {"summary": "ratios", "groups": "group_ratios"}


def ranked(view: View[Localization], kind: str = "summary") -> pd.DataFrame:
    """The rows of `summary` or of `groups`, as `by_mean_ratio` ranks them."""
    keys = KEYS[kind]
    ratios = view[_RATIOS[kind]]
    crowded = ratios[ratios["one_address"]].set_index(keys).index
    is_crowded = view[kind].set_index(keys).index.isin(crowded)
    cautions = pd.Series(np.where(is_crowded, _CROWDED, ""), view[kind].index, "str")
    return by_mean_ratio(view[kind], view.settings.alpha, cautions)


def ranked_pairs(view: View[Localization]) -> pd.DataFrame:
    """Each tested pair once. Those that pass the false discovery control lead, by their effect."""
    rows = view["pairs"].dropna(subset="p_shift")
    either_order = pd.DataFrame(np.sort(rows[PAIR].to_numpy(), axis=1), rows.index)
    rows = rows[~either_order.duplicated()]
    ratios = view["ratios"]
    crowded = set(ratios.loc[ratios["one_address"], "industry"])
    is_crowded = rows[PAIR].isin(crowded).any(axis=1)
    is_significant = (rows["q_shift"] <= view.settings.alpha) & (rows["neighbour_ratio"] > 1)
    cautions = np.select([is_crowded, ~is_significant], [_CROWDED, "may be chance"], "")
    rows = rows.assign(caution=pd.Series(cautions, rows.index, "str"), may_lead=cautions == "")
    return rows.sort_values(["may_lead", "neighbour_ratio"], ascending=False, kind="stable")
