"""The headlines on citations: how much likelier they are to come from nearby."""

import pandas as pd

from agglom.analyses.citations.exhibits.findings import CASE, in_case_of, main_case
from agglom.analyses.citations.settings import Citations
from agglom.curves.precision import is_imprecise
from agglom.regional.comparing import ALL
from agglom.report.curves.ranking import by_mean_ratio
from agglom.report.names import cuttable
from agglom.report.view import View
from agglom.report.wording import interval, km, percent, times


def headlines(view: View[Citations]) -> dict[str, str]:
    case = main_case(view)
    scales = in_case_of(view["scales"], case)
    if scales.empty:
        return {}
    focus = scales["focus"].iloc[0]
    within = f"within {km(focus)} km"
    ratios = in_case_of(view["ratios"], case)
    ratios = ratios[~is_imprecise(ratios["low"], ratios["high"])]
    near = ratios[ratios["distance"] == focus]
    same_place = ratios[ratios["distance"].isna()]
    ranking = by_mean_ratio(in_case_of(view["summary"], case), view.settings.alpha)
    return {
        "near": _of_all_classes(near, within),
        "same_place": _of_all_classes(same_place, "the same place"),
        "leader": _leader(view, ranking, near, within),
    }


def how_tested(view: View[Citations]) -> str:
    rows = main_case(view)
    if rows.empty:
        return ""
    controls, distance = rows.iloc[0][CASE]
    return (
        f"A similar patent has the citing one's {controls} and date, and does not cite. Distance "
        f"is the {distance} between two patents' inventors."
    )


def _of_all_classes(ratios: pd.DataFrame, where: str) -> str:
    rows = ratios[ratios["class"] == ALL]
    if rows.empty:
        return ""
    row = rows.iloc[0]
    return (
        f"Citations are {times(row['ratio'])} times as likely as similar patents to come from "
        f"{where}: {percent(row['share'])} against {percent(row['null_share'])} "
        f"({interval(row['low'], row['high'])} times)."
    )


def _leader(view: View[Citations], ranking: pd.DataFrame, near: pd.DataFrame, within: str) -> str:
    first = ranking.loc[ranking["may_lead"], ["class"]].head(1)
    leader = first.merge(near[near["low"] > 1])
    if leader.empty or len(ranking) == 1:
        return ""
    top = leader.iloc[0]
    return view.names.headline(
        f"in class {cuttable(top['class'])}, citations are {times(top['ratio'])} times as likely "
        f"as similar patents to come from {within} ({interval(top['low'], top['high'])})."
    )
