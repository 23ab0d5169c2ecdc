"""The result tables that the tests of establishments and of citations share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.monte_carlo import q_values
from agglom.core.notes import Notes
from agglom.core.results import ResultTable
from agglom.curves.bands import Verdict
from agglom.curves.bandwidths import Adjustment, Choice, Rules
from agglom.curves.densities import ESTIMATORS, GRID_POINTS, Smoothing
from agglom.curves.results import SERIES
from agglom.curves.settings import DensityTest

NO_SPREAD = "The distances have no spread, here or in null draws, so no bandwidth exists."
TOO_WIDE = (
    "The L bandwidth exceeds the tested range, so this curve is close to a straight line and "
    "tells nothing of short distances. Read K, or set l_bandwidth."
)
_ADJUSTMENTS = {
    Adjustment.FROM_NULL_DRAW: (
        "All distances are equal, as on one site, so the widths come from a null draw."
    ),
    Adjustment.K_RAISED: ("The K bandwidth was raised to the least that this range allows."),
    Adjustment.BINS_WIDENED: "The bin width was raised to the least that this range allows.",
    Adjustment.BINS_NARROWED: "The bin width was lowered to fit the given L bandwidth.",
    Adjustment.K_BELOW_STEP: (
        "The K bandwidth is below the grid step. Lower max_distance to resolve it."
    ),
    Adjustment.L_CAPPED: "The L bandwidth was lowered to its cap (l_bandwidth_cap).",
}
_FIGURES = (
    "gamma",
    "psi",
    "localized",
    "first_distance",
    "p_value",
    "p_dispersed",
    "first_departure",
)


def rules_of(settings: DensityTest) -> Rules:
    return Rules(**{field.name: getattr(settings, field.name) for field in fields(Rules)})


def warn_if_range_too_long(analysis: str, end: float | None, longest: float, notes: Notes) -> None:
    """Warn of a tested range far beyond the longest distance that the data can hold."""
    if end and end > 2 * longest:
        notes.alert(
            analysis,
            f"max_distance is {end:,g} km, but no two sites are more than "
            f"{math.ceil(longest):,} km apart. It is in km, not in metres. "
            "Leave it out to test up to the median distance.",
        )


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

    def add(
        self,
        unit: Mapping[str, Any],
        choice: Choice,
        verdicts: Mapping[str, Verdict],
        notes: Mapping[str, str] | None = None,
    ) -> None:
        """`notes` has a further remark for some of the estimators."""
        notes = notes or {}
        cautions = []
        for estimator in verdicts:
            cautions += _remarks(choice, estimator, with_routine=False)
            cautions.append(notes.get(estimator, ""))
        unit_note = _joined(cautions)
        for estimator, verdict in verdicts.items():
            row = dict(unit, estimator=estimator, unit_note=unit_note)
            row |= {name: getattr(verdict, name) for name in _FIGURES}
            row |= _widths(choice.smoothing, estimator)
            row["note"] = _joined([*_remarks(choice, estimator), notes.get(estimator, "")])
            self._rows.append(row)
            self._curves.append(([row[key] for key in self._keys], choice.smoothing.grid, verdict))

    def skip(
        self, unit: Mapping[str, Any], note: str, estimators: Sequence[str] = ESTIMATORS
    ) -> None:
        blank = {"note": note, "unit_note": note, "first_departure": ""}
        self._rows += [{**unit, "estimator": name, **blank} for name in estimators]

    def summary(self) -> pd.DataFrame:
        """One row for each unit and estimator. Each family of tests has its own q-values."""
        table = self._declared.of(self._rows)
        for p, q in (("p_value", "q_value"), ("p_dispersed", "q_dispersed")):
            table[q] = table.groupby(self._families)[p].transform(q_values)
        return table

    def curves(self) -> pd.DataFrame:
        keys = [unit for unit, _, _ in self._curves]
        units = pd.DataFrame(keys, columns=self._keys, dtype="str")
        table = units.loc[units.index.repeat(GRID_POINTS)].reset_index(drop=True)
        table["distance"] = np.ravel([grid for _, grid, _ in self._curves])
        verdicts = [verdict for _, _, verdict in self._curves]
        for series in SERIES:
            table[series.name] = np.ravel([getattr(verdict, series.name) for verdict in verdicts])
        return table


def _widths(smoothing: Smoothing, estimator: str) -> dict[str, float]:
    bandwidths = {
        "K": smoothing.k_bandwidth,
        "L": smoothing.l_bandwidth,
        "m": smoothing.k_bandwidth,
    }
    return {
        "bandwidth": bandwidths.get(estimator, np.nan),
        "binwidth": smoothing.binwidth if estimator in ESTIMATORS else np.nan,
        "max_distance": smoothing.max_distance,
    }


def _remarks(choice: Choice, estimator: str, with_routine: bool = True) -> list[str]:
    """The sentences on the widths that bear on this estimator."""
    if estimator == "M":
        return []
    left_out = {Adjustment.K_RAISED, Adjustment.K_BELOW_STEP} if estimator == "L" else set()
    if estimator != "L" or not with_routine:
        left_out.add(Adjustment.L_CAPPED)
    remarks = [_ADJUSTMENTS[code] for code in choice.adjustments if code not in left_out]
    if estimator == "L" and choice.smoothing.l_bandwidth > choice.smoothing.max_distance:
        remarks.append(TOO_WIDE)
    return remarks


def _joined(remarks: list[str]) -> str:
    """The distinct remarks in one string, without the empty ones."""
    return " ".join(dict.fromkeys(filter(None, remarks)))
