"""Each alternative's main figures beside the study's, and how far the two agree."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.core.results import (
    NOTE,
    STRATUM,
    ResultTable,
    integer,
    number,
    text,
    truth,
    unpublished,
)
from agglom.report.measures import Measure
from agglom.report.parts import Part

ALTERNATIVES = ResultTable(
    "alternatives.csv",
    "With `alternatives`: each one's main figures, and its agreement with the study.",
    text("alternative", "Its name"),
    text("analysis", "The analysis"),
    text("measure", "What the figure is"),
    number("value", "In the alternative"),
    number("main_value", "In the study itself"),
    integer("units", "The industries, pairs, classes or regions that both have", or_empty=True),
    number("rank_correlation", "Spearman's, of the values behind a median, over three or more"),
    number("verdict_agreement", "The share of the verdicts behind a count that are the same"),
    NOTE,
    *unpublished(
        truth("leading", "Whether the page and the LaTeX table show the figure"),
        truth("unchanged", "Whether the alternative has the study's results"),
    ),
)
_FEWEST_RANKED = 3
_UNCHANGED = "The alternative does not change this analysis."


@dataclass(frozen=True)
class AlternativePart:
    """One analysis of an alternative."""

    part: Part
    unchanged: bool
    """Whether its results are the study's."""
    same_by: bool
    """Whether its strata are values of the study's own `by`."""


def agreement(
    study: Mapping[str, Part], alternatives: Mapping[str, Mapping[str, AlternativePart]]
) -> pd.DataFrame:
    """The declared table, with the stratum first."""
    rows = [
        {"alternative": name, "analysis": analysis} | row
        for name, parts in alternatives.items()
        for analysis, part in parts.items()
        for row in _rows(study.get(analysis), part)
    ]
    table = ALTERNATIVES.of(rows)
    table.insert(0, STRATUM, pd.Series([row[STRATUM] for row in rows], dtype="str"))
    return table


def _rows(main: Part | None, alternative: AlternativePart) -> Iterator[dict[str, Any]]:
    of_study = {(measure.name, measure.stratum): measure for measure in _measures(main)}
    for measure in _measures(alternative.part):
        counterpart = of_study.get((measure.name, measure.stratum))
        if measure.stratum and not alternative.same_by:
            counterpart = None  # The size class 1 is not the year 1.
        if measure.spare and (counterpart is None or counterpart.spare):
            continue
        row = {"measure": measure.name, "value": measure.value, "leading": measure.leading}
        row |= {STRATUM: measure.stratum}
        row |= _beside(measure, counterpart)
        if alternative.unchanged:
            row |= {"note": _UNCHANGED, "unchanged": True}
        yield row


def _measures(part: Part | None) -> list[Measure]:
    return [Measure(**measure) for measure in part.measures] if part else []


def _beside(measure: Measure, main: Measure | None) -> dict[str, Any]:
    if main is None:
        return {"note": "The study has no such figure."}
    row: dict[str, Any] = {"main_value": main.value, "note": ""}
    ours = measure.scores or measure.verdicts
    theirs = main.scores or main.verdicts
    if not ours and not theirs:
        return row | {"note": "It could not be measured."} if pd.isna(measure.value) else row
    both = pd.DataFrame([(ours[unit], theirs[unit]) for unit in ours if unit in theirs])
    row["units"] = len(both)
    if both.empty:
        row["note"] = "No code has a figure in both."
    elif measure.verdicts:
        row["verdict_agreement"] = (both[0] == both[1]).mean()
    elif len(both) < _FEWEST_RANKED or both.nunique().min() < 2:
        row["note"] = "Too few different values to rank."
    else:
        row["rank_correlation"] = both.rank().corr().iloc[0, 1]
    return row
