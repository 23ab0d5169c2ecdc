"""The main figures of the citation tests, for comparing alternatives."""

from agglom.analyses.citations.exhibits.findings import in_case_of, main_case
from agglom.analyses.citations.settings import Citations
from agglom.core.results import grouped
from agglom.regional.comparing import ALL
from agglom.report.measures import Measure
from agglom.report.view import View
from agglom.report.wording import km


def measures(view: View[Citations]) -> list[Measure]:
    """Those of the case that the findings speak of, so that another case can be an alternative."""
    case = main_case(view)
    if case.empty:
        return []
    summary = in_case_of(view["summary"], case).set_index("class")
    ratios = in_case_of(view["ratios"], case)
    of_all = ratios[ratios["class"] == ALL]
    found = [
        Measure("Ratio of citations from the same place", float(ratio))
        for ratio in of_all.loc[of_all["distance"].isna(), "ratio"]
    ]
    focus = set(in_case_of(view["scales"], case)["focus"])
    for distance, ratio in of_all.dropna(subset="distance")[["distance", "ratio"]].to_numpy():
        name = f"Ratio of citations from within {km(distance)} km"
        found.append(Measure(name, float(ratio), spare=distance not in focus))
    mean_ratios = summary.loc[~summary.index.duplicated(), "mean_ratio"]
    found.append(Measure.median("Mean ratio of the median class", mean_ratios))
    for estimator, rows in grouped(summary, "estimator").items():
        found.append(Measure.count(f"Classes localized by {estimator}", rows["localized"]))
    return found
