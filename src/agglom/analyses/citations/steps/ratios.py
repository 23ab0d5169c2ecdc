"""The citation ratios of every class and case, and of all classes together."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.citations.methods.ratios import Ratios, citation_ratios, nearness
from agglom.analyses.citations.results import RATIOS
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, Measured
from agglom.core.results import Tables
from agglom.curves.precision import TOO_FEW, is_imprecise
from agglom.curves.scales import Scales
from agglom.regional.comparing import ALL
from agglom.shards.work import Work

_KEYS = ["class", "controls", "distance_type"]
_MEANS = {"mean_ratio": "ratio", "mean_ratio_low": "low", "mean_ratio_high": "high"}
_SAME_PLACE = -2
_MEAN = -1


def with_ratios(
    summary: pd.DataFrame,
    measured: list[Measured],
    matched: list[Matched],
    classes: pd.DataFrame,
    settings: Citations,
    work: Work,
) -> Tables:
    """The summary with its mean ratios, the table `ratios`, and each case's `scales`."""
    matches_by = {matches.controls: matches for matches in matched}
    rows = []
    scale_rows = []
    means = {}
    for case in measured:
        keys = {"controls": case.controls, "distance_type": case.distance_type}
        values = case.distances.values
        if not len(values):
            continue
        end = settings.max_distance or float(np.median(values))
        if not end:
            continue
        scales = Scales.within(end, settings.focus_distance)
        scale_rows.append(keys | {"range": end, "focus": scales.focus})
        listed = classes[classes["controls"] == case.controls]
        tested = listed[listed["tested"]]
        found = _of_classes(case, matches_by[case.controls], tested, scales, work)
        citations_by_class = [(ALL, tested["n"].sum())]
        citations_by_class += zip(listed["class"], listed["n"], strict=True)
        for code, n in citations_by_class:
            unit = {"class": code, **keys, "n": n}
            rows += [unit | row for row in _rows(found.get(code), scales)]
            if code in found:
                figures = {name: getattr(found[code], of)[_MEAN] for name, of in _MEANS.items()}
                means[code, case.controls, case.distance_type] = figures
    units = summary[_KEYS].itertuples(index=False, name=None)
    of_rows = pd.DataFrame([means.get(unit, {}) for unit in units], summary.index, list(_MEANS))
    return {
        "summary": summary.assign(**of_rows.astype(float).to_dict("series")),
        "ratios": RATIOS.of(rows),
        "scales": pd.DataFrame(scale_rows, columns=[*_KEYS[1:], "range", "focus"]),
    }


def _of_classes(
    case: Measured, matches: Matched, tested: pd.DataFrame, scales: Scales, work: Work
) -> dict[str, Ratios]:
    """The ratios of each tested class by its code, and those of all together under `ALL`."""
    near = nearness(case.distances, case.same_place, np.array(scales.measured))
    citing = matches.members.values[matches.members.start[:-1]]
    parts = {ALL: slice(None)}
    for code, n, end in zip(tested["class"], tested["n"], np.cumsum(tested["n"]), strict=True):
        if n:
            parts[code] = slice(end - n, end)

    def ratios_of(part: slice) -> Ratios:
        return citation_ratios(near[:, part], matches.cited[part], citing[part], scales.in_mean)

    return dict(zip(parts, work.locally(ratios_of, parts.values()), strict=True))


def _rows(ratios: Ratios | None, scales: Scales) -> list[dict[str, Any]]:
    """A row for the same place, which has no distance, and one for each listed distance."""
    rows = []
    for at in (_SAME_PLACE, *np.flatnonzero(scales.is_listed)):
        row: dict[str, Any] = {"distance": np.nan if at == _SAME_PLACE else scales.measured[at]}
        if ratios:
            row |= {name: values[at] for name, values in vars(ratios).items()}
        rows.append(row | {"note": _note(row)})
    return rows


def _note(row: dict[str, Any]) -> str:
    if "ratio" not in row:
        return "The class was not tested. Its note in summary.csv says why."
    if np.isnan(row["ratio"]):
        return "No control lies this close."
    if row["ratio"] == 0:
        return "No citation comes from this close, so only the upper limit tells anything."
    return TOO_FEW.format("citations") if is_imprecise(row["low"], row["high"]) else ""
