"""What a reader looks for in a file: columns, their kinds and their other names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["code", "tag", "text", "count", "number", "coordinate", "date", "truth"]
"""A `tag` is a code that may be absent, so NA means none. A `count` has no decimals."""


NUMERIC = ("count", "number", "coordinate")


@dataclass(frozen=True)
class Column:
    kind: Kind
    synonyms: str = ""
    """Other names, the likeliest first, in lower case without spaces or punctuation."""

    def names(self, ours: str) -> list[str]:
        """All names in order of preference. Ours is first, unless it is among the synonyms."""
        others = self.synonyms.split()
        return others if ours in others else [ours, *others]


@dataclass(frozen=True)
class Layout:
    name: str
    columns: Mapping[str, Column]
    required: tuple[str, ...]
    """Sets of column names, any one of which makes a table complete."""
    wide: str | None = None
    """The column whose values may instead be spread over the header."""

    def with_synonyms(self, **synonyms: str) -> "Layout":
        changed = {name: replace(self.columns[name], synonyms=s) for name, s in synonyms.items()}
        return replace(self, columns={**self.columns, **changed})

    def of_kind(self, *kinds: str) -> list[str]:
        return [name for name, column in self.columns.items() if column.kind in kinds]
