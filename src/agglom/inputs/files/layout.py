"""What a reader looks for in a file: columns, their kinds and their other names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

Kind = Literal["code", "tag", "text", "count", "number", "coordinate", "date", "truth"]
"""A `tag` is a code that may be absent, so NA means none. A `count` has no decimals."""


NUMERIC = ("count", "number", "coordinate")


@dataclass(frozen=True)
class Column:
    kind: Kind
    synonyms: tuple[str, ...] = ()
    """Other names, the likeliest first, in lower case without spaces or punctuation."""
    last_resorts: tuple[str, ...] = ()
    """Names that count only if the table is incomplete without them."""
    only_if_named: bool = False
    """Whether the study must name the file's column."""
    may_be_absent: bool = False
    """Whether the file may lack it even when it is named."""

    def names(self, ours: str) -> tuple[str, ...]:
        """All names in order of preference. Ours is first, unless it is among the synonyms."""
        if self.only_if_named:
            return ()
        return self.synonyms if ours in self.synonyms else (ours, *self.synonyms)


@dataclass(frozen=True)
class Layout:
    name: str
    columns: Mapping[str, Column]
    required: tuple[tuple[str, ...], ...]
    """Sets of column names, any one of which makes a table complete."""
    wide: tuple[str, str] | None = None
    """The column whose values may instead be spread over the header, and that of the cells."""
    may_be_across: tuple[str, ...] = ()
    """What the option `across` may say that the columns of a wide table are."""
    watches_others: bool = False
    """Whether other columns with few values are kept, since one may tell repeated rows apart."""
    derive: Callable[[pd.DataFrame], pd.DataFrame] | None = None
    """Makes our columns from a publisher's, before any option is applied."""

    def with_synonyms(self, **synonyms: tuple[str, ...]) -> "Layout":
        changed = {name: replace(self.columns[name], synonyms=s) for name, s in synonyms.items()}
        return replace(self, columns={**self.columns, **changed})

    def of_kind(self, *kinds: str) -> list[str]:
        return [name for name, column in self.columns.items() if column.kind in kinds]
