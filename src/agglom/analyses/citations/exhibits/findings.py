"""The sentences on citations."""

import pandas as pd

from agglom.analyses.citations.settings import Citations
from agglom.core.results import Tables
from agglom.curves.departures import departures
from agglom.curves.precision import is_vague
from agglom.regional.comparing import ALL
from agglom.report.curves.findings import Subjects, curve_findings
from agglom.report.curves.ranking import by_mean_ratio, ranking_finding
from agglom.report.names import Names
from agglom.report.wording import interval, km, percent, times

CASE = ["controls", "distance_type"]


def main_case(results: Tables) -> pd.DataFrame:
    """The `departures` of the first kind of controls and of distance that tested a class."""
    rows = departures(results["summary"], results["curves"], ["class", *CASE])
    return in_case_of(rows, rows)


def in_case_of(table: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The part of a table with the controls and the distance of these rows."""
    return table.merge(rows[CASE].head(1))


def findings_of(results: Tables, settings: Citations) -> list[str]:
    rows = main_case(results)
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
    ranking = by_mean_ratio(in_case_of(results["summary"], rows), settings.alpha)
    found = []
    for end in in_case_of(results["scales"], rows)["range"]:
        found.append(ranking_finding(ranking, "class " + ranking["class"], subjects.plural, end))
    found += curve_findings(rows, subjects, settings, ranking[ranking["may_lead"]].head(1))
    return [sentence for sentence in found if sentence]


def headlines_of(results: Tables, settings: Citations, names: Names) -> list[str]:
    rows = main_case(results)
    scales = in_case_of(results["scales"], rows)
    if scales.empty:
        return []
    ratios = in_case_of(results["ratios"], rows)
    focus = scales["focus"].iloc[0]
    ratios = ratios[~is_vague(ratios["low"], ratios["high"])]
    near = ratios[ratios["distance"] == focus]
    within = f"within {km(focus)} km"
    sentences = [
        f"Citations are {times(row['ratio'])} times as likely as similar patents to come from "
        f"{where}: {percent(row['share'])} against {percent(row['null_share'])} "
        f"({interval(row['low'], row['high'])} times)."
        for where, part in ((within, near), ("the same place", ratios[ratios["distance"].isna()]))
        for row in part[part["class"] == ALL].to_dict("records")
    ]
    ranking = by_mean_ratio(in_case_of(results["summary"], rows), settings.alpha)
    leader = ranking.loc[ranking["may_lead"], ["class"]].head(1).merge(near[near["low"] > 1])
    if len(leader) and len(ranking) > 1:
        top = leader.iloc[0]
        claim = (
            f"citations are {times(top['ratio'])} times as likely as similar patents to come from "
            f"{within} ({interval(top['low'], top['high'])})."
        )
        sentences.append(names.headline(lambda code: f"in class {code}, {claim}", top["class"]))
    return sentences


def how_tested(results: Tables) -> str:
    rows = main_case(results)
    if rows.empty:
        return ""
    controls, distance = rows.iloc[0][CASE]
    return (
        f"A similar patent has the citing one's {controls} and date, and does not cite. Distance "
        f"is the {distance} between two patents' inventors."
    )
