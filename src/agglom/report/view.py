"""All that a presenter may see: an analysis's declared tables, its settings, names and the map."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

import pandas as pd

from agglom.core.results import STRATA, UNITS, ResultTable, Tables, unstacked
from agglom.regional.strata import PERIODS, Strata
from agglom.report.names import Names, cuttable

if TYPE_CHECKING:
    from agglom.report.maps import Atlas

Settings = TypeVar("Settings")
_NO_STRATA = Strata(kind="", sizes={"": 0}, years={})


@dataclass(frozen=True, eq=False)
class View(Mapping[str, pd.DataFrame], Generic[Settings]):
    """A mapping from the tables' names to the tables, of all strata or of one."""

    tables: Tables
    """The first has a row for every stratum that has results."""
    settings: Settings
    figures: Any
    """The keys of the study's `figures` that this analysis declares."""
    names: Names
    by: str | None = None
    regions: pd.DataFrame | None = None
    """The map, if the study has one."""
    stratum: str = ""
    parent: Self | None = None
    """In the view of one stratum, that of all."""

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    def __len__(self) -> int:
        return len(self.tables)

    @property
    def whole(self) -> Self:
        """The view of all strata."""
        return self if self.parent is None else self.parent

    @cached_property
    def strata(self) -> Strata:
        return Strata.of(self.whole) if STRATA.name in self.whole else _NO_STRATA

    @property
    def map(self) -> pd.DataFrame:
        """The regions, for an analysis that cannot run without them."""
        if self.regions is None:
            raise LookupError("the presenter was given no map")
        return self.regions

    @cached_property
    def atlas(self) -> "Atlas | None":
        """The map prepared for drawing, if its regions have places and areas."""
        from agglom.report.maps import Atlas  # It loads the libraries for maps.

        if self.parent is not None:
            return self.parent.atlas
        if self.regions is None or not {"x", "area"} <= set(self.regions):
            return None
        return Atlas(self.regions)

    @property
    def over_time(self) -> bool:
        return self.strata.kind == PERIODS

    @cached_property
    def by_stratum(self) -> dict[str, Self]:
        """Each stratum's view. It lacks the tables that span the strata."""
        if STRATA.name not in self:
            return {"": self}
        parts = unstacked(self.tables, lead=next(iter(self.tables)))
        return {
            stratum: replace(self, tables=tables, stratum=stratum, parent=self)
            for stratum, tables in parts.items()
        }

    @property
    def leading(self) -> Self | None:
        """The view of the stratum that headlines speak of, unless it has no results."""
        return self.whole.by_stratum.get(self.strata.leading)

    def main_comparison(self, name: str, tested_by: str) -> pd.DataFrame:
        """Of a table that compares strata, the rows of the two that the report leads with.

        Rows with no value in the column `tested_by` are left out. It is empty without that table.
        """
        if name not in self.whole:
            return pd.DataFrame()
        first, second = self.strata.main_comparison()
        rows = self.whole[name].dropna(subset=tested_by)
        return rows[(rows["from"] == first) & (rows["to"] == second)]

    def headline_on_stratum(self, sentence: str) -> str:
        """A headline from a sentence in lower case, with the stratum before it if there is one."""
        if self.strata.kind:
            sentence = f"in {cuttable(self.stratum)}, {sentence}"
        return self.names.headline(sentence)

    def for_print(
        self,
        declared: ResultTable,
        rows: pd.DataFrame,
        columns: Sequence[str] | None = None,
        headings: Mapping[str, str] | None = None,
        named: bool = True,
    ) -> pd.DataFrame:
        """These columns, or all, under their headings, with the industries' names if `named`.

        `headings` are for columns that are not declared, or that this table heads otherwise.
        """
        chosen = {field.name: field.heading for field in declared.all_fields if field.heading}
        chosen |= headings or {}
        table = rows if columns is None else rows[list(columns)]
        if named and "industry" in table:
            table = self.names.beside(table, "industry", "Name")
        if named and "other" in table:
            table = self.names.beside(table, "other", "Other name")

        def heading_of(name: str) -> str:
            heading = chosen.get(name) or name.replace("_", " ").capitalize()
            return self.names.heading if heading == UNITS else heading

        return table.rename(columns=heading_of)


def highest_first(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """The rows ranked by a column. Ties keep their order, and rows with no value come last."""
    return rows.sort_values(column, ascending=False, kind="stable")
