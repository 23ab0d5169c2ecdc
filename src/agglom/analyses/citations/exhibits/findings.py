"""The sentences on citations."""

import pandas as pd

from agglom.analyses.citations.settings import Citations
from agglom.curves.departures import departures
from agglom.report.curves.findings import Subjects, curve_findings
from agglom.report.curves.ranking import by_mean_ratio, ranking_finding
from agglom.report.view import View

CASE = ["controls", "distance_type"]


def main_case(view: View[Citations]) -> pd.DataFrame:
    """The `departures` of the first kind of controls and of distance that tested a class."""
    rows = departures(view["summary"], view["curves"], ["class", *CASE])
    return in_case_of(rows, rows)


def in_case_of(table: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The part of a table with the controls and the distance of the first of these rows."""
    return table.merge(rows[CASE].head(1))


def findings(view: View[Citations]) -> list[str]:
    settings = view.settings
    rows = main_case(view)
    controls, distance = rows.iloc[0][CASE] if len(rows) else ("", "")
    case = f"{controls} controls, {distance} distance"
    subjects = Subjects(
        keys=["class"],
        noun="patent class",
        plural="patent classes",
        more="more citations",
        fewer="fewer citations",
        against=f"among similar patents that do not cite ({case})",
        label="class {}".format,
    )
    ranking = by_mean_ratio(in_case_of(view["summary"], rows), settings.alpha)
    found = []
    for end in in_case_of(view["scales"], rows)["range"]:
        found.append(ranking_finding(ranking, "class " + ranking["class"], subjects.plural, end))
    found += curve_findings(rows, subjects, settings, ranking[ranking["may_lead"]].head(1))
    return found
