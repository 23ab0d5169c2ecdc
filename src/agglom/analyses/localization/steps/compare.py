"""The step that compares the strata."""

import pandas as pd

from agglom.core.results import STRATUM, Tables
from agglom.curves.departures import departures, estimators_in
from agglom.regional.strata import Strata


def compare_strata(results: Tables, strata: Strata) -> dict[str, pd.DataFrame]:
    return {"strata": strata.table(), "verdict_shares": _verdict_shares(results)}


def _verdict_shares(results: Tables) -> pd.DataFrame:
    """The percentage of each stratum's tested industries that each estimator finds localized."""
    summary = results["summary"]
    estimators = estimators_in(results["summary"])
    rows = departures(summary, results["curves"], [STRATUM, "industry"]).query("~fixed")
    shares = rows.astype({"localized": float}).groupby([STRATUM, "estimator"])["localized"].mean()
    table = 100 * shares.unstack().reindex(index=summary[STRATUM].unique(), columns=estimators)
    return table.rename_axis(index="name", columns=None).reset_index()
