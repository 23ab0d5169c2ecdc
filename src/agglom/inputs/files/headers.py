"""Matching a file's column names to ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from agglom.core.errors import InputError, examples, shorten, suggestion
from agglom.inputs.cells.text import EXACT, simplified, year_in
from agglom.inputs.files.layout import Layout
from agglom.inputs.sources import Source


@dataclass(frozen=True)
class Header:
    """A row of names, seen as the header of one layout."""

    names: tuple[str, ...]
    layout: Layout
    source: Source
    candidates: dict[str, list[int]]
    """For each of our columns that occurs, the positions that fit it best."""

    @classmethod
    def of(cls, cells: Sequence[str], layout: Layout, source: Source) -> "Header":
        names = tuple(cell.replace(EXACT, "").strip().strip("\ufeff") for cell in cells)
        # EPA numbers its columns, as in "12. LATITUDE".
        plain = [simplified(re.sub(r"^\d+\. ", "", name)) for name in names]
        found = {
            ours: [i for i, name in enumerate(names) if name == theirs and name]
            or [i for i, name in enumerate(plain) if name == simplified(theirs) and name]
            for ours, theirs in source.columns.items()
        }
        taken = {position for positions in found.values() for position in positions}
        free = [(i, name) for i, name in enumerate(plain) if i not in taken]
        for ours, column in layout.columns.items():
            words = [] if ours in found else column.names(simplified(ours))
            fits = ([i for i, name in free if name == word] for word in words)
            found.setdefault(ours, next(filter(None, fits), []))
        if "geometry" in names:
            found["geometry"] = [names.index("geometry")]
        return cls(names, layout, source, {ours: at for ours, at in found.items() if at})

    @property
    def spread(self) -> list[int]:
        """In a wide table, the positions of the columns that hold values."""
        if not self.layout.wide or self.layout.wide in self.candidates:
            return []
        if "region" not in self.candidates or "plants" in self.candidates:
            return []
        used = {position for positions in self.candidates.values() for position in positions}
        used |= {i for name in (*self.source.keep, *self.source.drop) for i in self._named(name)}
        others = [i for i, name in enumerate(self.names) if name and i not in used]
        return [i for i in others if self.layout.wide != "year" or year_in(self.names[i])]

    @property
    def missing(self) -> list[str]:
        absent = [ours for ours, theirs in self.source.columns.items() if theirs]
        options = [option.split() for option in self.layout.required]
        # A table with half a position has lost a column, even if a region could stand in for it.
        options = [o for o in options if not self._has_half_a_position() or "region" not in o[1:]]
        needed = ([] if self.spread else option for option in options)
        lacking = min(
            ([n for n in option if n not in self.candidates] for option in needed), key=_gap
        )
        return list(dict.fromkeys([*lacking, *(n for n in absent if n not in self.candidates)]))

    @property
    def fit(self) -> tuple[bool, int]:
        return not self.missing, len(self.candidates)

    def positions(self, label: str) -> dict[str, int]:
        """Where to find each column that will be used. Others than ours get a prefix."""
        self._require_complete(label)
        for ours, at in self.candidates.items():
            if len(at) > 1:
                raise InputError(
                    f"{label}: columns {' and '.join(str(i + 1) for i in at)} "
                    f"({examples(self.names[i] for i in at)}) could each be '{ours}'. "
                    "Rename one, or choose under 'columns'."
                )
        positions = {ours: at[0] for ours, at in self.candidates.items()}
        for name in (*self.source.keep, *self.source.drop):
            if self.spread and name == self.layout.wide:
                continue  # That column exists once the table has been made long.
            at = self.candidates.get(name) or self._named(name)
            if not at:
                advice = suggestion(name, self.names)
                raise InputError(f"{label}: no column '{shorten(name)}' to filter on.{advice}")
            positions[f"filter:{name}"] = at[0]
        for position in self.spread:
            if positions.setdefault(f"wide:{self.names[position]}", position) != position:
                raise InputError(f"{label}: two columns are called '{self.names[position]}'.")
        return positions

    def _named(self, name: str) -> list[int]:
        plain = (simplified(re.sub(r"^\d+\. ", "", theirs)) for theirs in self.names)
        return [i for i, theirs in enumerate(plain) if theirs == simplified(name)]

    def _has_half_a_position(self) -> bool:
        return any((a in self.candidates) != (b in self.candidates) for a, b in _POSITIONS)

    def _require_complete(self, label: str) -> None:
        if not self.missing:
            return
        first = self.missing[0]
        wanted = [self.source.columns.get(name) or name for name in self.missing]
        options = " or ".join(f"({option.replace(' ', ', ')})" for option in self.layout.required)
        raise InputError(
            f"{label}: no column {' or '.join(repr(name) for name in wanted)}. "
            f"It has {examples(filter(None, self.names), 12) or 'no header'}, and "
            f"{self.layout.name} needs {options}.{suggestion(wanted[0], self.names)} "
            f"Name the file's column with 'columns: {{{first}: ...}}'."
        )


_POSITIONS = (("lon", "lat"), ("x", "y"))


def _gap(lacking: list[str]) -> int:
    """How far a table is from complete. Plain tables cannot supply shapes, and few mean to."""
    return len(lacking) + 2 * ("geometry" in lacking) + (lacking == ["region"])
