"""How the pair ratios differ between strata: changes, trends, and all industries together."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.pair_ratio import (
    RatioEstimate,
    contrast,
    mean_of_industries,
)
from agglom.analyses.localization.results import CHANGES, TRENDS
from agglom.analyses.localization.steps.counting import PairCounts
from agglom.analyses.localization.steps.magnitudes import Magnitude, Magnitudes, obstacle_to_ratio
from agglom.analyses.localization.steps.population import Population
from agglom.analyses.localization.steps.subjects import Subject
from agglom.analyses.localization.steps.turnover import Survivors, parts_of_change, survivors_of
from agglom.core.arrays import FloatArray
from agglom.core.monte_carlo import q_values
from agglom.core.normal import Z, two_sided_p
from agglom.core.results import STRATUM
from agglom.curves.scales import Scales
from agglom.inputs.cells.codes import ordered
from agglom.regional.comparing import (
    ALL,
    NOT_MATCHED,
    changed_greatly,
    size_change,
    why_not_comparable,
)
from agglom.regional.strata import PERIODS, Strata
from agglom.shards.work import Work

_LEAST_PERIODS = 3
Row = dict[str, Any]


@dataclass(frozen=True)
class _Level:
    """An industry in one stratum, or the mean of all."""

    share: FloatArray
    null_share: FloatArray
    ratio: RatioEstimate

    @classmethod
    def of(cls, magnitude: Magnitude) -> "_Level":
        # The last entry is that of the mean ratio, which has no shares.
        share = np.append(magnitude.shares.share, np.nan)
        null_share = np.append(magnitude.null_shares.share, np.nan)
        return cls(share, null_share, magnitude.ratio)

    @classmethod
    def mean(cls, levels: list["_Level"], weights: FloatArray) -> "_Level":
        return cls(
            weights @ np.array([level.share for level in levels]),
            weights @ np.array([level.null_share for level in levels]),
            mean_of_industries([level.ratio for level in levels], list(weights)),
        )


class Comparison:
    """The tables `changes`, `trends` and `overall`, the last for the figure of all industries."""

    def __init__(
        self,
        populations: Mapping[str, Population],
        strata: Strata,
        magnitudes: Magnitudes,
        work: Work,
    ) -> None:
        self._populations = populations
        self._strata = strata
        self._magnitudes = magnitudes
        self._scales: Scales = magnitudes.scales
        self._subjects: dict[str, dict[str, Subject]] = {}
        for stratum in strata.names:
            for subject in populations[stratum].subjects:
                if subject.is_industry:
                    self._subjects.setdefault(subject.keys[0], {})[stratum] = subject
        self._matched = {pair: self._share_plants(*pair) for pair in strata.comparisons()}
        self._survivors = self._find_survivors()
        stages = []
        for survivors in self._survivors.values():
            stages += [survivors.before, survivors.grown, survivors.after]
        self._counts = PairCounts(stages, self._scales.measured, work)

    def tables(self) -> dict[str, pd.DataFrame]:
        changes: list[Row] = []
        trends: list[Row] = []
        in_every_stratum: dict[str, dict[str, _Level]] = {}
        for code in ordered(self._subjects):
            estimable = self._estimable(code)
            found = {name: self._magnitudes.of(subject) for name, subject in estimable.items()}
            levels = {stratum: _Level.of(magnitude) for stratum, magnitude in found.items()}
            for first, second in self._strata.comparisons():
                changes += self._change_of_industry(code, first, second, found)
            trends += self._trend(code, levels)
            if len(levels) == len(self._strata.names):
                in_every_stratum[code] = levels

        overall = self._overall(in_every_stratum)
        if overall:
            together = (
                f"The mean of the {len(in_every_stratum):,} that every stratum has enough of."
            )
            of_all = []
            for first, second in self._strata.comparisons():
                remarks = [together, self._caution(first, second)]
                of_all += self._change(ALL, first, second, overall, {}, remarks)
            changes = of_all + changes
            trends = self._trend(ALL, overall) + trends
        tables = {
            "changes": _with_q(_with_factors(CHANGES.of(changes)), ["from", "to", "distance"]),
            "overall": self._overall_table(overall).assign(industries=len(in_every_stratum)),
        }
        if self._strata.kind == PERIODS and len(self._strata.names) >= _LEAST_PERIODS:
            tables["trends"] = _with_q(TRENDS.of(trends), ["distance"])
        return tables

    def _estimable(self, code: str) -> dict[str, Subject]:
        """The industry in each stratum in which it has a ratio."""
        subjects = self._subjects[code]
        return {
            name: subject for name, subject in subjects.items() if not obstacle_to_ratio(subject)
        }

    def _share_plants(self, first: str, second: str) -> bool:
        earlier = self._populations[first].rows["plant"]
        later = self._populations[second].rows["plant"]
        return bool(earlier.isin(later).any())

    def _caution(self, first: str, second: str) -> str:
        return NOT_MATCHED if self._is_unmatched(first, second) else ""

    def _is_unmatched(self, first: str, second: str) -> bool:
        return self._strata.kind == PERIODS and not self._matched[first, second]

    def _find_survivors(self) -> dict[tuple[str, str, str], Survivors]:
        """By industry and two periods, where enough of its plants are in both."""
        if self._strata.kind != PERIODS:
            return {}
        found = {}
        for (first, second), matched in self._matched.items():
            if not matched:
                continue
            for code in self._subjects:
                subjects = self._estimable(code)
                if first in subjects and second in subjects:
                    earlier = self._populations[first]
                    later = self._populations[second]
                    if survivors := survivors_of(earlier, subjects[first], later, subjects[second]):
                        found[code, first, second] = survivors
        return found

    def _change_of_industry(
        self, code: str, first: str, second: str, found: Mapping[str, Magnitude]
    ) -> list[Row]:
        subjects = self._subjects[code]
        if first not in subjects and second not in subjects:
            return []
        levels = {name: _Level.of(found[name]) for name in (first, second) if name in found}
        if len(levels) < 2:
            obstacles = {name: obstacle_to_ratio(subject) for name, subject in subjects.items()}
            reason = why_not_comparable(obstacles, first, second)
            return self._change(code, first, second, levels, {}, [reason])
        parts = {}
        remarks = [self._caution(first, second)]
        if survivors := self._survivors.get((code, first, second)):
            parts = parts_of_change(found[first], survivors, found[second], self._counts)
        if self._strata.kind == PERIODS:
            remarks.append(size_change(subjects[first].n, subjects[second].n))
            if self._matched[first, second] and not survivors:
                remarks.append("Too few plants are in both periods to split the change.")
        sizes = subjects[first].n, subjects[second].n
        resized = self._strata.kind == PERIODS and changed_greatly(*sizes)
        rows = self._change(code, first, second, levels, parts, remarks)
        return [row | {"resized": resized} for row in rows]

    def _change(
        self,
        code: str,
        first: str,
        second: str,
        levels: Mapping[str, _Level],
        parts: Mapping[str, FloatArray],
        remarks: list[str],
    ) -> list[Row]:
        columns = dict(parts)
        for end, stratum in {"from": first, "to": second}.items():
            if level := levels.get(stratum):
                columns[f"share_{end}"] = level.share
                columns[f"null_share_{end}"] = level.null_share
                columns[f"ratio_{end}"] = level.ratio.value
        if first in levels and second in levels:
            estimates = [levels[first].ratio, levels[second].ratio]
            columns["log_change"], columns["se"] = contrast(estimates, [-1, 1])
        keys: Row = {"industry": code, "from": first, "to": second}
        keys["unmatched"] = self._is_unmatched(first, second)
        rows = self._rows(keys, columns, remarks)
        for row in rows:
            has_distance = not np.isnan(row["distance"])
            if parts and has_distance and row["se"] > 0 and np.isnan(row["exit"]):
                row["note"] = f"No two survivors lie this close. {row['note']}".strip()
        return rows

    def _trend(self, code: str, levels: Mapping[str, _Level]) -> list[Row]:
        strata = self._strata
        if strata.kind != PERIODS or len(levels) < _LEAST_PERIODS:
            return self._rows(
                {"industry": code}, {}, ["It is large enough in under three periods."]
            )
        times = np.array([strata.years.get(name, strata.names.index(name)) for name in levels])
        offsets = times - times.mean()
        factors = list(offsets / (offsets @ offsets))
        slope, se = contrast([level.ratio for level in levels.values()], factors)
        remarks = [self._caution(strata.names[0], strata.names[1])]
        if len(levels) < len(strata.names):
            remarks.append(f"Through the {len(levels)} periods in which it is large enough.")
        if not strata.years:
            remarks.append("The periods are not dates, so the slope is for one period.")
        return self._rows({"industry": code}, {"slope": slope, "se": se}, remarks)

    def _overall(self, industries: Mapping[str, Mapping[str, _Level]]) -> dict[str, _Level]:
        """An industry's weight is its share of the plants, averaged over the strata."""
        if not industries:
            return {}
        names = self._strata.names
        sizes = np.array([[self._subjects[code][name].n for name in names] for code in industries])
        weights = (sizes / sizes.sum(axis=0)).mean(axis=1)
        return {
            name: _Level.mean([levels[name] for levels in industries.values()], weights)
            for name in names
        }

    def _overall_table(self, overall: Mapping[str, _Level]) -> pd.DataFrame:
        figures = ["share", "null_share", "ratio", "low", "high"]
        rows = []
        for stratum, level in overall.items():
            low, high = level.ratio.interval()
            columns = {
                "share": level.share,
                "null_share": level.null_share,
                "ratio": level.ratio.value,
                "low": low,
                "high": high,
            }
            rows += self._rows({STRATUM: stratum}, columns, [])
        return pd.DataFrame(rows, columns=[STRATUM, "distance", *figures])

    def _rows(self, keys: Row, columns: Mapping[str, FloatArray], remarks: list[str]) -> list[Row]:
        """One for the mean ratio, and one for each listed distance."""
        distances = [*self._scales.measured, np.nan]
        rows = []
        for at in (-1, *np.flatnonzero(self._scales.is_listed)):
            row = keys | {name: values[at] for name, values in columns.items()}
            reason = ""
            if "se" in row and np.isnan(row["se"]):
                reason = "In one stratum no pair lies this close, so there is no test."
            note = " ".join(filter(None, [reason, *remarks]))
            rows.append(row | {"distance": distances[at], "note": note})
        return rows


def _with_factors(changes: pd.DataFrame) -> pd.DataFrame:
    change = changes["log_change"]
    margin = Z * changes["se"]
    return changes.assign(
        factor=np.exp(change), low=np.exp(change - margin), high=np.exp(change + margin)
    )


def _with_q(table: pd.DataFrame, family: list[str]) -> pd.DataFrame:
    """The table with p-values, and q-values among the industries that share the `family` keys."""
    estimate = table["slope" if "slope" in table else "log_change"]
    table = table.assign(p_value=two_sided_p(estimate, table["se"]))
    industries = table[table["industry"] != ALL].groupby(family, dropna=False)
    return table.assign(q_value=industries["p_value"].transform(q_values))
