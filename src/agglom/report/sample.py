"""The sentences of a methods text on what was studied."""

import pandas as pd

from agglom.core.phrases import listed
from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import Strata
from agglom.report.names import Names
from agglom.report.references import cite
from agglom.report.wording import industries

_MOST_NAMED = 10
Q_VALUES = f"Many tests are allowed for by the q-values of {cite('benjamini1995')}."


def each_stratum(results: Tables, by: str | None) -> str:
    if not by:
        return ""
    names = Strata.of(results).names
    values = listed(names) if len(names) <= _MOST_NAMED else f"{len(names):,} values"
    return f"Each {by} ({values}) is analysed against its own reference."


def industries_studied(results: Tables, measure: str, names: Names) -> str:
    """Those of the summary that have the measure."""
    selected = results["summary"].sort_values(measure).drop_duplicates([STRATUM, "industry"])
    rows = selected.dropna(subset=measure)
    if rows.empty:
        return "No industry could be measured."
    counts = rows[STRATUM].value_counts()
    plants = rows.groupby(STRATUM)["n"].sum()
    each = " in each stratum" if len(counts) > 1 else ""
    text = (
        f"We study {_from(counts)}{industries(counts.max())} with {_from(plants)}"
        f"{names.counted(plants.max())}{each}. The smallest has {names.counted(rows['n'].min())}."
    )
    if len(rows) < len(selected):
        text += " Others could not be measured, and the results say why."
    return text


def _from(values: pd.Series) -> str:
    return f"{values.min():,} to " if values.nunique() > 1 else ""
