"""The main figures of concentration, for comparing alternatives."""

import numpy as np

from agglom.analyses.concentration.exhibits.findings import LEVEL, main_changes
from agglom.core.results import Tables
from agglom.report.measures import Measure, in_each_stratum, is_significant


def measures_of(results: Tables) -> list[Measure]:
    return [*_changes(results), *in_each_stratum(results, _levels)]


def _levels(tables: Tables) -> list[Measure]:
    summary = tables["summary"].set_index("industry")
    return [
        Measure.median("Median Ellison-Glaeser index", summary["eg_plants"]),
        Measure.count("Industries whose index is clearly above 0", summary["eg_low"].dropna() > 0),
        Measure.count("Industries with spillovers", is_significant(summary["p_tau"], LEVEL)),
    ]


def _changes(results: Tables) -> list[Measure]:
    rows = main_changes(results)
    if rows.empty:
        return []
    span = f"{rows.iloc[0]['from']} to {rows.iloc[0]['to']}"
    rows = rows.set_index("industry")
    directions = np.sign(rows["change"]) * is_significant(rows["q_value"], LEVEL)
    return [
        Measure.median(f"Median change in the index, {span}", rows["change"]),
        Measure.count(f"Industries whose index changed, {span}", directions),
    ]
