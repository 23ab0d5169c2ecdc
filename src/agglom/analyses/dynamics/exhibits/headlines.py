"""The headlines on dynamics: the gap between regions, its drift, and the part of neighbours."""

import pandas as pd

from agglom.analyses.dynamics.methods.drift import least_p
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.phrases import counted
from agglom.core.results import Tables
from agglom.report.wording import level, p_is


def headlines_of(tables: Tables, settings: Dynamics) -> list[str]:
    summary = tables["summary"].astype(object).iloc[0]
    sentences = [
        _gap(summary, tables["positions"]),
        _drift(summary, len(tables["moran"]), settings),
        _neighbours(summary, tables, settings.alpha),
    ]
    return [sentence for sentence in sentences if sentence]


def how_tested(settings: Dynamics) -> str:
    return (
        "Regions are ranked anew each year, and count equally. Chance means random walks with the "
        f"same shocks, or random neighbours, at the {level(settings.alpha)} level."
    )


def _richest_over_poorest(positions: pd.DataFrame, year: int, column: str) -> float | None:
    """A column's mean in the richest quarter of regions, over that in the poorest."""
    ranked = positions[positions["year"] == year].sort_values("y", kind="stable")[column]
    quarter = len(ranked) // 4
    poorest = ranked.head(quarter).mean()
    richest = ranked.tail(quarter).mean()
    return float(richest / poorest) if poorest > 0 else None


def _times(ratio: float) -> str:
    return f"{ratio:,.2f} times" if ratio < 2 else f"{ratio:,.1f} times"


def _gap(summary: pd.Series, positions: pd.DataFrame) -> str:
    first = summary["first_year"]
    last = summary["last_year"]
    before, after = (_richest_over_poorest(positions, year, "y") for year in (first, last))
    if before is None or after is None:
        return ""
    return (
        f"The richest quarter of {counted(summary['regions'], 'region')} had {_times(before)} the "
        f"income of the poorest quarter in {first}, and {_times(after)} in {last}."
    )


def _drift(summary: pd.Series, periods: int, settings: Dynamics) -> str:
    p_value = summary["p_drift"]
    now = summary["spread"]
    if p_value <= settings.alpha:
        years = counted(settings.horizon * settings.forecast_steps, "year")
        return (
            "Incomes drift beyond chance; if that continues, the income range of the middle half "
            f"of regions goes from {now:.0%} of the median to about "
            f"{summary['forecast_spread']:.0%} in {years}."
        )
    if pd.isna(p_value) or least_p(periods, settings.flips) > settings.alpha:
        return ""
    return (
        f"No drift in incomes stands out from chance ({p_is(p_value)}); in {summary['last_year']}, "
        f"the income range of the middle half of regions was {now:.0%} of the median."
    )


def _neighbours(summary: pd.Series, tables: Tables, alpha: float) -> str:
    year = summary["last_year"]
    ratio = _richest_over_poorest(tables["positions"], year, "wy")
    if ratio is None or ratio <= 1 or not tables["moran"]["p_value"].iloc[-1] <= alpha:
        return ""
    return (
        f"Rich regions tend to have rich neighbours: in {year}, neighbours of the richest quarter "
        f"had {_times(ratio)} the income of the poorest quarter's neighbours."
    )
