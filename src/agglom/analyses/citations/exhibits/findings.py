"""The sentences on citations."""

import pandas as pd

from agglom.analyses.citations.settings import Citations
from agglom.core.results import Tables
from agglom.curves.departures import departures
from agglom.report.curves.findings import Voice, curve_findings


def main_case(results: Tables) -> pd.DataFrame:
    """The `departures` of the first kind of controls and of distance that tested a class."""
    case = ["controls", "distance_type"]
    rows = departures(results["summary"], results["curves"], ["class", *case])
    return rows.merge(rows[case].head(1))


def findings_of(results: Tables, settings: Citations) -> list[str]:
    rows = main_case(results)
    controls, distance = rows.iloc[0][["controls", "distance_type"]] if len(rows) else ("", "")
    against = f"similar patents that do not cite ({controls} controls, {distance} distance)"
    voice = Voice(
        ["class"],
        "patent class",
        "patent classes",
        "more citations",
        "fewer citations",
        f"among {against}",
        "class {}".format,
    )
    return curve_findings(rows, voice, settings)
