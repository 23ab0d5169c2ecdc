"""The strata of a study with `by`: each is a study of its own plants, and they are compared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Self, TypeVar

import pandas as pd

from agglom.core.results import STRATUM, Tables, grouped, stacked
from agglom.inputs.cells.codes import ordered

PERIODS = "periods"
PLACES = "places"
CLASSES = "classes"
_MOST_COMPARED_IN_PAIRS = 10

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Strata:
    """Without `by` there is one stratum, which has no name and no kind."""

    kind: str
    sizes: dict[str, float]
    """The plants of each stratum. Periods are in the order of time."""
    years: dict[str, float]
    """When each period was. Empty for other strata, and for periods that have only an order."""

    @property
    def names(self) -> list[str]:
        return list(self.sizes)

    @property
    def leading(self) -> str:
        """The stratum that a summary reports: the latest period, or else the largest."""
        if self.kind == PERIODS:
            return self.names[-1]
        return max(self.sizes, key=lambda name: self.sizes[name])

    def comparisons(self) -> list[tuple[str, str]]:
        names = self.names
        if self.kind == PERIODS:
            whole_span = [(names[0], names[-1])] if len(names) > 2 else []
            return [*pairwise(names), *whole_span]
        if len(names) <= _MOST_COMPARED_IN_PAIRS:
            return list(combinations(names, 2))
        return [(self.leading, name) for name in names if name != self.leading]

    def main_comparison(self) -> tuple[str, str]:
        """The pair that a summary reports: the first and last periods, or the two largest."""
        if self.kind == PERIODS:
            return self.names[0], self.names[-1]
        return max(self.comparisons(), key=lambda pair: self.sizes[pair[0]] + self.sizes[pair[1]])

    def table(self) -> pd.DataFrame:
        """The form in which a stage keeps them, under the name `strata`."""
        table = pd.DataFrame({"name": self.names, "plants": list(self.sizes.values())})
        return table.assign(year=table["name"].map(self.years).astype(float), kind=self.kind)

    @classmethod
    def of(cls, tables: Tables) -> Self:
        table = tables["strata"].set_index("name")
        sizes = dict(table["plants"])
        years = dict(table["year"].dropna())
        return cls(table["kind"].iloc[0], sizes, years)


def strata_of(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each stratum's rows."""
    if STRATUM not in table:
        return {"": table}
    parts = grouped(table, STRATUM)
    return {stratum: parts[stratum] for stratum in ordered(parts)}


def for_each_stratum(
    parts: Mapping[str, Part], step: Callable[[str, Part], Outcome]
) -> dict[str, Outcome]:
    """Run a step on each stratum's name and part."""
    return {stratum: step(stratum, part) for stratum, part in parts.items()}


def tables_by_stratum(
    parts: Mapping[str, Part], step: Callable[[str, Part], Tables]
) -> dict[str, pd.DataFrame]:
    """The tables that a step gives for each stratum, joined, with the stratum as a column."""
    return stacked(for_each_stratum(parts, step))


def for_each_comparison(strata: Strata, step: Callable[[str, str], pd.DataFrame]) -> pd.DataFrame:
    """The tables that a step gives for each two strata that are compared, with `from` and `to`."""
    tables = [
        step(first, second).assign(**{"from": first, "to": second})
        for first, second in strata.comparisons()
    ]
    filled = [table for table in tables if len(table)]
    return pd.concat(filled, ignore_index=True) if filled else pd.DataFrame()


def subject_in(subject: str, stratum: str) -> str:
    """The subject of a note about one stratum, such as `plants.csv (2010)`."""
    return f"{subject} ({stratum})" if stratum else subject
