"""The result tables that the tests of establishments and of citations share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.monte_carlo import q_values
from agglom.core.results import ResultTable
from agglom.curves.bands import Verdict
from agglom.curves.bandwidths import Choice, Rules
from agglom.curves.densities import ESTIMATORS, GRID_POINTS
from agglom.curves.results import SERIES
from agglom.curves.settings import DensityTest

NO_SPREAD = "The distances have no spread, here or in null draws, so no bandwidth exists."


def rules_of(settings: DensityTest) -> Rules:
    return Rules(**settings.model_dump(include=set(Rules.__dataclass_fields__)))


class VerdictTables:
    """Collects a summary row and the curves for each unit and estimator."""

    def __init__(
        self, summary: ResultTable, keys: Sequence[str], families: Sequence[str] = ()
    ) -> None:
        self._declared = summary
        self._keys = [*keys, "estimator"]
        self._families = [*families, "estimator"]
        self._rows: list[dict[str, Any]] = []
        self._curves: list[tuple[list[str], np.ndarray, Verdict]] = []

    def add(self, unit: Mapping[str, Any], choice: Choice, verdicts: Sequence[Verdict]) -> None:
        smoothing = choice.smoothing
        bandwidths = smoothing.k_bandwidth, smoothing.l_bandwidth
        for estimator, bandwidth, verdict in zip(ESTIMATORS, bandwidths, verdicts, strict=True):
            names = ("gamma", "psi", "localized", "first_distance", "p_value")
            row = {**unit, "estimator": estimator, **{n: getattr(verdict, n) for n in names}}
            row |= {"bandwidth": bandwidth, "binwidth": smoothing.binwidth}
            row |= {"max_distance": smoothing.max_distance}
            relevant = [n for n in choice.notes if estimator == "K" or "The K " not in n]
            self._rows.append(row | {"note": " ".join([unit.get("note", ""), *relevant]).strip()})
            self._curves.append(([row[key] for key in self._keys], smoothing.grid, verdict))

    def skip(self, unit: Mapping[str, Any], note: str) -> None:
        self._rows += [{**unit, "estimator": name, "note": note} for name in ESTIMATORS]

    def summary(self) -> pd.DataFrame:
        """One row for each unit and estimator. Each family of tests has its own q-values."""
        table = self._declared.of(self._rows)
        table["q_value"] = table.groupby(self._families)["p_value"].transform(q_values)
        return table

    def curves(self) -> pd.DataFrame:
        units = pd.DataFrame([unit for unit, _, _ in self._curves], columns=self._keys, dtype="str")
        table = units.loc[units.index.repeat(GRID_POINTS)].reset_index(drop=True)
        table["distance"] = np.ravel([grid for _, grid, _ in self._curves])
        for name in (field.name for field in SERIES):
            table[name] = np.ravel([getattr(verdict, name) for _, _, verdict in self._curves])
        return table
