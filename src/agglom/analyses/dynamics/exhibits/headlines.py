"""The headlines on dynamics: the gap between regions, its drift, and the part of neighbours."""

import pandas as pd

from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.phrases import counted
from agglom.report.view import View
from agglom.report.wording import level, p_is


def headlines(view: View[Dynamics]) -> dict[str, str]:
    summary = view["summary"].astype(object).iloc[0]
    return {
        "gap": _gap(summary),
        "drift": _drift(summary, view.settings),
        "neighbours": _neighbours(view, summary),
    }


def how_tested(view: View[Dynamics]) -> str:
    return (
        "Regions are ranked anew each year, and count equally. Chance means random walks with the "
        f"same shocks, or random neighbours, at the {level(view.settings.alpha)} level."
    )


def _times(ratio: float) -> str:
    return f"{ratio:,.2f} times" if ratio < 2 else f"{ratio:,.1f} times"


def _gap(summary: pd.Series) -> str:
    first = summary["first_year"]
    last = summary["last_year"]
    before = summary["first_gap"]
    after = summary["last_gap"]
    if pd.isna(before) or pd.isna(after):
        return ""
    return (
        f"The richest quarter of {counted(summary['regions'], 'region')} had {_times(before)} the "
        f"income of the poorest quarter in {first}, and {_times(after)} in {last}."
    )


def _drift(summary: pd.Series, settings: Dynamics) -> str:
    p_value = summary["p_drift"]
    now = summary["spread"]
    if p_value <= settings.alpha:
        years = counted(settings.forecast_years, "year")
        return (
            "Incomes drift beyond chance; if that continues, the income range of the middle half "
            f"of regions goes from {now:.0%} of the median to about "
            f"{summary['forecast_spread']:.0%} in {years}."
        )
    if pd.isna(p_value) or summary["least_p_drift"] > settings.alpha:
        return ""
    return (
        f"No drift in incomes stands out from chance ({p_is(p_value)}); in {summary['last_year']}, "
        f"the income range of the middle half of regions was {now:.0%} of the median."
    )


def _neighbours(view: View[Dynamics], summary: pd.Series) -> str:
    year = summary["last_year"]
    ratio = summary["neighbours_gap"]
    is_significant = view["moran"]["p_value"].iloc[-1] <= view.settings.alpha
    if not (ratio > 1 and is_significant):
        return ""
    return (
        f"Rich regions tend to have rich neighbours: in {year}, neighbours of the richest quarter "
        f"had {_times(ratio)} the income of the poorest quarter's neighbours."
    )
