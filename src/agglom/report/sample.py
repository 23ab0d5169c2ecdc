"""The sentences of a methods text on what was studied."""

from typing import Any

import pandas as pd

from agglom.core.phrases import listed
from agglom.core.results import STRATUM
from agglom.report.references import cite
from agglom.report.view import View
from agglom.report.wording import industries

_MOST_NAMED = 10
Q_VALUES = f"Many tests are allowed for by the q-values of {cite('benjamini1995')}."


def each_stratum(view: View[Any]) -> str:
    if not view.by:
        return ""
    names = view.strata.names
    values = listed(names) if len(names) <= _MOST_NAMED else f"{len(names):,} values"
    return f"Each {view.by} ({values}) is analysed against its own reference."


def industries_studied(view: View[Any], measure: str) -> str:
    """A sentence on the number and size of the summary's industries that have the measure."""
    names = view.names
    selected = view["summary"].sort_values(measure).drop_duplicates([STRATUM, "industry"])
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
    """The start of a range, such as "12 to ", or nothing if all the values are equal."""
    return f"{values.min():,} to " if values.nunique() > 1 else ""
