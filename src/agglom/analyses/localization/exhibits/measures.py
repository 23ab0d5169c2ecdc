"""The main figures of localization, for comparing alternatives."""

import numpy as np

from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables, grouped
from agglom.curves.scales import Scales
from agglom.report.measures import Measure, as_spares, in_each_stratum, is_significant
from agglom.report.wording import km


def measures_of(results: Tables, settings: Localization) -> list[Measure]:
    scales = Scales.of(results)
    measures = []
    for distance in scales.listed:
        at_distance = _at_distance(results, distance, settings.alpha)
        measures += at_distance if distance == scales.focus else as_spares(at_distance)
    return measures + in_each_stratum(results, lambda tables: _levels(tables, settings.alpha))


def _at_distance(results: Tables, distance: float, alpha: float) -> list[Measure]:
    def median_ratio(tables: Tables) -> list[Measure]:
        ratios = tables["ratios"].set_index("industry")
        name = f"Ratio within {km(distance)} km of the median industry"
        return [Measure.median(name, ratios.loc[ratios["distance"] == distance, "ratio"])]

    refocused = {**results, "scales": results["scales"].assign(focus=distance)}
    ratios = {name: results[name] for name in ("strata", "summary", "ratios")}
    return [*_changes(refocused, alpha), *in_each_stratum(ratios, median_ratio)]


def _levels(tables: Tables, alpha: float) -> list[Measure]:
    summary = tables["summary"].set_index("industry")
    mean_ratios = summary.loc[~summary.index.duplicated(), "mean_ratio"]
    measures = [Measure.median("Mean ratio of the median industry", mean_ratios)]
    for estimator, rows in grouped(summary, "estimator").items():
        measures.append(Measure.count(f"Industries localized by {estimator}", rows["localized"]))
    if "pairs" in tables:
        pairs = tables["pairs"].drop_duplicates(["industry", "other"])
        codes = [repr(sorted(pair)) for pair in zip(pairs["industry"], pairs["other"], strict=True)]
        q_values = pairs["q_shift"].set_axis(codes)
        measures.append(Measure.count("Co-localized pairs, by q", is_significant(q_values, alpha)))
    return measures


def _changes(results: Tables, alpha: float) -> list[Measure]:
    change = MainChange.of(results)
    if not change:
        return []
    span = f"within {km(change.distance)} km, {change.first} to {change.second}"
    rows = change.rows.set_index("industry")
    overall = np.nan if change.overall is None else 100 * (change.overall["factor"] - 1)
    directions = np.sign(rows["log_change"]) * is_significant(rows["q_value"], alpha)
    return [
        Measure(f"Change (%) in the ratio {span}", float(overall), rows["log_change"].to_dict()),
        Measure.count(f"Industries that changed {span}", directions),
    ]
