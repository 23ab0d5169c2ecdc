"""The sentences on dynamics. Each stays true if it is quoted alone."""

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.phrases import counted, listed
from agglom.report.view import View
from agglom.report.wording import format_number, level, p_is, some, too_few_draws


def findings(view: View[Dynamics]) -> list[str]:
    settings = view.settings
    row = view["summary"].astype(object).iloc[0]
    scope = f"{counted(row['regions'], 'region')} from {row['first_year']} to {row['last_year']}"
    return [
        _drift(row, view["field"], len(view["moran"]), settings, scope),
        _bootstrap(view["field"], settings),
        _neighbours(row, view["moran"], settings),
        _forecast(row, settings),
    ]


def _drift(
    row: pd.Series, field: pd.DataFrame, periods: int, settings: Dynamics, scope: str
) -> str:
    p = row["p_drift"]
    if np.isnan(p):
        cause = "no point has enough movements and replicates" if settings.flips else "flips is 0"
        return f"The relative incomes of {scope} were not tested for drift: {cause}."
    least = row["least_p_drift"]
    if p > settings.alpha and least > settings.alpha:
        return (
            f"The relative incomes of {scope} cannot be tested for drift at the "
            f"{level(settings.alpha)} level: with {periods} periods and {settings.flips:,} flips, "
            f"the least p is about {format_number(least)}, and theirs is {format_number(p)}."
        )
    chance = f"random walks with the same shocks ({p_is(p)})"
    if p > settings.alpha:
        return (
            f"The relative incomes of {scope} show no significant drift: their movements cannot "
            f"be told from those of {chance}."
        )
    text = f"The relative incomes of {scope} drift: their movements differ from those of {chance}."
    marked = field[field["p_drift_family"] <= settings.alpha]
    tested = field["p_drift"].count()
    if marked.empty:
        return f"{text} No single arrow stands out once all {tested:,} tests are allowed for."
    inward = int((marked["excess_dy"] * (1 - marked["y"]) > 0).sum())
    where = "each" if inward == len(marked) else some(inward)
    return (
        f"{text} Of {counted(tested, 'arrow')} tested, {some(len(marked), 'stands', 'stand')} out "
        f"even allowing for their number; at {where} of those, income moves more towards "
        "the mean than in random walks."
    )


def _bootstrap(field: pd.DataFrame, settings: Dynamics) -> str:
    tested = field["p_dy"].count()
    if settings.significance == "drift" or not tested:
        return ""
    marked = some(int(field["significant"].sum()))
    return (
        f"The bootstrap marks {marked} of {counted(tested, 'arrow')}, "
        "which is no evidence of drift: it also marks arrows in random walks."
    )


def _neighbours(row: pd.Series, moran: pd.DataFrame, settings: Dynamics) -> str:
    ends = []
    for year in (moran.iloc[0], moran.iloc[-1]):
        if pd.notna(year["moran_i"]):
            value = f"{year['moran_i']:z.2f} in {year['year']:.0f}".replace("-", "−")
            test = f" (one-sided {p_is(year['p_value'])})" if pd.notna(year["p_value"]) else ""
            ends.append(value + test)
    text = f"Moran's I of income, the likeness of neighbours, was {listed(ends)}." if ends else ""
    p = row["markov_p"]
    if np.isnan(p):
        return text
    if few := too_few_draws(settings.permutations, settings.alpha, "test of neighbours"):
        return f"{text} {few}".strip()
    verb = "differ" if p <= settings.alpha else "do not differ significantly"
    return (
        f"{text} The chances of moving between income quintiles {verb} with the neighbours' income "
        f"({p_is(p)}, against random neighbours)."
    ).strip()


def _forecast(row: pd.Series, settings: Dynamics) -> str:
    years = counted(settings.forecast_years, "year")
    caution = "" if row["p_drift"] <= settings.alpha else ", though no drift is established"
    return (
        f"If the movements of {row['first_year']} to {row['last_year']} go on, the interquartile "
        f"range of income goes from {row['spread']:.0%} of the median to about "
        f"{row['forecast_spread']:.0%} in {years}{caution}."
    )
