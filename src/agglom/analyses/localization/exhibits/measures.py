"""The main figures of localization, for comparing alternatives."""

from functools import partial

import numpy as np

from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.exhibits.rankings import PAIR
from agglom.analyses.localization.settings import Localization
from agglom.core.results import grouped
from agglom.curves.scales import Scales
from agglom.report.measures import Measure, as_spares, in_each_stratum, is_significant
from agglom.report.view import View
from agglom.report.wording import km


def measures(view: View[Localization]) -> list[Measure]:
    scales = Scales.of(view)
    found = []
    for distance in scales.listed:
        at_distance = _changes(view, distance)
        at_distance += in_each_stratum(view, partial(_median_ratio, distance=distance))
        found += at_distance if distance == scales.focus else as_spares(at_distance)
    return found + in_each_stratum(view, _levels)


def _median_ratio(view: View[Localization], distance: float) -> list[Measure]:
    ratios = view["ratios"].set_index("industry")
    name = f"Ratio within {km(distance)} km of the median industry"
    return [Measure.median(name, ratios.loc[ratios["distance"] == distance, "ratio"])]


def _levels(view: View[Localization]) -> list[Measure]:
    summary = view["summary"].set_index("industry")
    mean_ratios = summary.loc[~summary.index.duplicated(), "mean_ratio"]
    found = [Measure.median("Mean ratio of the median industry", mean_ratios)]
    for estimator, rows in grouped(summary, "estimator").items():
        found.append(Measure.count(f"Industries localized by {estimator}", rows["localized"]))
    if "pairs" in view:
        pairs = view["pairs"].drop_duplicates(PAIR)
        codes = [repr(sorted(pair)) for pair in zip(pairs["industry"], pairs["other"], strict=True)]
        passes = is_significant(pairs["q_shift"].set_axis(codes), view.settings.alpha)
        found.append(Measure.count("Co-localized pairs, by q", passes))
    return found


def _changes(view: View[Localization], distance: float) -> list[Measure]:
    change = MainChange.of(view, distance)
    if not change:
        return []
    span = f"within {km(distance)} km, {change.first} to {change.second}"
    rows = change.rows.set_index("industry")
    overall = np.nan if change.overall is None else 100 * (change.overall["factor"] - 1)
    is_changed = is_significant(rows["q_value"], view.settings.alpha)
    directions = np.sign(rows["log_change"]) * is_changed.astype(int)
    return [
        Measure(f"Change (%) in the ratio {span}", float(overall), rows["log_change"].to_dict()),
        Measure.count(f"Industries that changed {span}", directions),
    ]
