"""Result tables, each declared once. The steps, the writer and the manual all go by this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from agglom.core.errors import InputError

_DTYPES = {
    "text": "str",
    "number": "float64",
    "integer": "int64",
    "integer or empty": "Int64",
    "truth": "bool",
    "truth or empty": "boolean",
}
Tables = Mapping[str, pd.DataFrame]
STRATUM = "stratum"
"""The column of the study's `by`, until it is published. Without `by`, it holds no text."""
UNITS = "<units>"
"""As a heading, it stands for the study's word for plants."""


@dataclass(frozen=True)
class Field:
    """A column of a result table."""

    name: str
    kind: str
    meaning: str
    optional: bool = False
    """Present only where its meaning says."""
    reserved: bool = True
    """Whether a study's `by` may not have this name."""
    heading: str = ""
    """In tables for print. By default, the name with a capital and with spaces."""
    published: bool = True
    """If not, only the presenters see it."""

    def holds(self, column: pd.Series) -> bool:
        wanted = pd.api.types.pandas_dtype(_DTYPES[self.kind]).kind
        return column.dtype.kind.replace("u", "i") == wanted


def text(name: str, meaning: str, optional: bool = False, heading: str = "") -> Field:
    return Field(name, "text", meaning, optional, heading=heading)


def number(name: str, meaning: str, optional: bool = False, heading: str = "") -> Field:
    return Field(name, "number", meaning, optional, heading=heading)


def integer(name: str, meaning: str, or_empty: bool = False, heading: str = "") -> Field:
    return Field(name, "integer or empty" if or_empty else "integer", meaning, heading=heading)


def truth(name: str, meaning: str, or_empty: bool = False, heading: str = "") -> Field:
    return Field(name, "truth or empty" if or_empty else "truth", meaning, heading=heading)


def unpublished(*fields: Field) -> list[Field]:
    """For columns that the presenters need, and that no result file has."""
    return [replace(field, published=False, reserved=False) for field in fields]


def unreserved(*fields: Field) -> list[Field]:
    """For columns that are added after format 2, since a released study's `by` may have their name.

    In such a table the strata then keep the column `stratum`.
    """
    return [replace(field, reserved=False) for field in fields]


INDUSTRY = text("industry", "The industry's code")
INDUSTRY_NAME = text("name", "Its name, if the study has `industry_names`", optional=True)
OTHER = text("other", "The other industry's code")
REGION = text("region", "The region's code")
REGION_NAME = text("name", "The region's name, or else its code")
Q_VALUE = number("q_value", "Benjamini and Hochberg's q of `p_value`", heading="q")
FROM = text("from", "The earlier period, or the first of two other strata")
TO = text("to", "The later period, or the second stratum")
NOTE = text("note", "Why figures are missing, or how to read them")


class ResultTable:
    def __init__(
        self,
        file: str,
        meaning: str,
        *fields: Field,
        open_ended: bool = False,
        discloses_input: bool = False,
    ) -> None:
        """A `file` with no suffix is not published: only the presenters see that table.

        An `open_ended` table has further columns, which the data name. One that
        `discloses_input`, row by row, stays out of a package without data, as do the figures
        that are named after it.
        """
        self.file = file
        self.name = file.partition(".")[0]
        self.published = self.name != file
        self.meaning = meaning
        self.all_fields = fields
        self.fields = tuple(field for field in fields if field.published)
        self.open_ended = open_ended
        self.discloses_input = discloses_input

    def of(self, rows: Any) -> pd.DataFrame:
        """The table from records, tuples or a frame. A column that they lack is empty or false."""
        required = [field.name for field in self.all_fields if not field.optional]
        table = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(rows, columns=required)
        fields = [field for field in self.all_fields if field.name in table or not field.optional]
        table = table.reindex(columns=[field.name for field in fields])
        for field in fields:
            if field.kind == "truth":
                table[field.name] = table[field.name].astype("boolean").fillna(False)
        return table.astype({field.name: _DTYPES[field.kind] for field in fields})

    def declared_columns(self, table: pd.DataFrame) -> pd.DataFrame:
        """The table without the columns that are not declared. The strata stay."""
        declared = {STRATUM} | {field.name for field in self.all_fields}
        return table[[name for name in table.columns if name in declared or self.open_ended]]

    def published_columns(self, table: pd.DataFrame) -> pd.DataFrame:
        hidden = [field.name for field in self.all_fields if not field.published]
        return table.drop(columns=hidden, errors="ignore")

    def check(self, table: pd.DataFrame) -> None:
        """Raise unless the table has the published columns, in their order and of their types."""
        table = as_published(table, None)
        fields = [field for field in self.fields if field.name in table or not field.optional]
        found = list(table.columns[: len(fields)] if self.open_ended else table.columns)
        if found != [field.name for field in fields]:
            raise TypeError(f"{self.file} is declared as {[f.name for f in fields]}, not {found}")
        if wrong := [f.name for f in fields if len(table) and not f.holds(table[f.name])]:
            raise TypeError(f"{self.file}: {wrong} are not of their declared types")


STRATA = ResultTable(
    "strata",
    "The values of the study's `by`.",
    text("name", "The value. Empty without `by`"),
    number("plants", "Its plants"),
    number("year", "When it was, if it is a period with a date"),
    text("kind", "`periods`, `places` or `classes`. Empty without `by`"),
)
STRATUM_NAME = text("name", "The stratum")


def with_plain_counts(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """A count that is empty only in a study of jobs alone keeps NumPy's type in all others."""
    return table if table[column].hasnans else table.astype({column: "int64"})


def grouped(table: pd.DataFrame, keys: str | list[str]) -> dict[Any, pd.DataFrame]:
    """The table's parts, in the order in which their keys first occur."""
    return dict(list(table.groupby(keys, sort=False)))


def stacked(strata: Mapping[str, Tables]) -> dict[str, pd.DataFrame]:
    """The tables of all strata, each with the stratum as its first column."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for stratum, tables in strata.items():
        for name, table in tables.items():
            marked = table.assign(**{STRATUM: pd.Series(stratum, table.index, "str")})
            parts.setdefault(name, []).append(marked[[STRATUM, *table.columns]])
    joined = {}
    for name, every in parts.items():
        filled = [table for table in every if len(table)]
        joined[name] = pd.concat(filled or every[:1], ignore_index=True)
    return joined


def unstacked(tables: Tables, lead: str = "summary") -> dict[str, dict[str, pd.DataFrame]]:
    """The reverse of `stacked`, for the strata that the table `lead` has.

    Tables that span the strata are left out.
    """
    return {
        stratum: {
            name: table[table[STRATUM] == stratum].drop(columns=STRATUM)
            for name, table in tables.items()
            if STRATUM in table
        }
        for stratum in tables[lead][STRATUM].unique()
    }


def as_published(table: pd.DataFrame, by: str | None) -> pd.DataFrame:
    """The strata under the user's name for them, unless the table has a column of that name."""
    if STRATUM not in table or by in table.columns:
        return table
    return table.rename(columns={STRATUM: by}) if by else table.drop(columns=STRATUM)


def require_free_name(by: str | None, declared: Iterable[ResultTable]) -> None:
    reserved = {field.name for table in declared for field in table.fields if field.reserved}
    if by == "simulated" or by in reserved:
        raise InputError(
            f"by: the results have a column '{by}' of their own. Rename the column in your data."
        )
