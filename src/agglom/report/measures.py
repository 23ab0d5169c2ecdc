"""An analysis's main figures, by which a study is compared with its alternatives."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import pandas as pd

from agglom.report.view import Settings, View


@dataclass(frozen=True)
class Measure:
    """One figure, and what lies behind it for each industry, class or region."""

    name: str
    value: float
    scores: dict[str, float] = field(default_factory=dict)
    """What the units are ranked by."""
    verdicts: dict[str, int] = field(default_factory=dict)
    """Of the units that were tested. 0 is no finding."""
    stratum: str = ""
    leading: bool = True
    """Whether the page and the LaTeX table show it. They leave out all strata but one."""
    spare: bool = False
    """It is compared only if the other study has it as a main figure. Another range moves the focus
    distance, so the figures at the other distances are kept as spares."""

    @classmethod
    def median(cls, name: str, scores: pd.Series) -> Self:
        """The series has the units' codes as its index."""
        scores = scores.dropna().astype(float)
        return cls(name, float(scores.median()), scores=scores.to_dict())

    @classmethod
    def count(cls, name: str, verdicts: pd.Series) -> Self:
        """How many units have a finding. Those that were not tested are missing."""
        verdicts = verdicts.dropna().astype(int)
        found = float((verdicts != 0).sum()) if len(verdicts) else float("nan")
        return cls(name, found, verdicts=verdicts.to_dict())


def is_significant(p_values: pd.Series, level: float) -> pd.Series:
    """The verdicts of those that have a p or a q."""
    return p_values.dropna() <= level


def as_spares(measures: list[Measure]) -> list[Measure]:
    return [replace(measure, spare=True) for measure in measures]


def in_each_stratum(
    view: View[Settings], measures_of: Callable[[View[Settings]], list[Measure]]
) -> list[Measure]:
    measures = []
    for stratum, part in view.by_stratum.items():
        is_leading = stratum == view.strata.leading
        for measure in measures_of(part):
            measures.append(replace(measure, stratum=stratum, leading=is_leading))
    return measures
