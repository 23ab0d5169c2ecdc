"""The main figures of concentration, for comparing alternatives."""

import numpy as np

from agglom.analyses.concentration.settings import LEVEL, Concentration
from agglom.report.measures import Measure, in_each_stratum, is_significant
from agglom.report.view import View


def measures(view: View[Concentration]) -> list[Measure]:
    return _changes(view) + in_each_stratum(view, _levels)


def _levels(view: View[Concentration]) -> list[Measure]:
    summary = view["summary"].set_index("industry")
    return [
        Measure.median("Median Ellison-Glaeser index", summary["eg_plants"]),
        Measure.count("Industries whose index is clearly above 0", summary["eg_low"].dropna() > 0),
        Measure.count("Industries with spillovers", is_significant(summary["p_tau"], LEVEL)),
    ]


def _changes(view: View[Concentration]) -> list[Measure]:
    rows = view.main_comparison("changes", tested_by="se")
    if rows.empty:
        return []
    span = f"{rows.iloc[0]['from']} to {rows.iloc[0]['to']}"
    rows = rows.set_index("industry")
    is_changed = is_significant(rows["q_value"], LEVEL)
    directions = np.sign(rows["change"]) * is_changed.astype(int)
    return [
        Measure.median(f"Median change in the index, {span}", rows["change"]),
        Measure.count(f"Industries whose index changed, {span}", directions),
    ]
