"""Matching a file's column names to ours."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

from agglom.core.errors import InputError, advice, examples, shorten, suggestion
from agglom.inputs.cells.text import EXACT, simplified, year_in
from agglom.inputs.files.layout import Layout
from agglom.inputs.sources import Source

FILTER, RIVAL, OTHER = "filter:", "rival:", "other:"
"""The prefixes of columns that are read beside ours."""
_CONTESTED = ("region", "industry", "plants", "value")
_POSITIONS = (("lon", "lat"), ("x", "y"))
_MOST_OTHERS = 12
_FEW_VALUES = 50


@dataclass(frozen=True)
class Header:
    """A row of names, seen as the header of one layout."""

    names: tuple[str, ...]
    layout: Layout
    source: Source
    places: dict[str, list[int]]
    """The positions of each simplified name."""
    candidates: dict[str, list[int]]
    """For each of our columns that occurs, the positions that fit it best."""

    @classmethod
    def of(cls, cells: Sequence[str], layout: Layout, source: Source) -> "Header":
        names = tuple(cell.replace(EXACT, "").strip().strip("\ufeff") for cell in cells)
        places: dict[str, list[int]] = {}
        for at, name in enumerate(names):
            if name:
                places.setdefault(name if name.isdigit() else _plain(name), []).append(at)
        found = {
            ours: [at for at, name in enumerate(names) if name == theirs and name]
            or places.get(simplified(theirs), [])
            for ours, theirs in source.columns.items()
        }
        # The column of the strata or of the groups may also be one of the usual ones.
        aside = {ours for ours, column in layout.columns.items() if column.only_if_named}
        taken = {at for ours in found.keys() - aside for at in found[ours]}

        def first_fit(words: Sequence[str]) -> list[int]:
            fits = ([at for at in places.get(word, ()) if at not in taken] for word in words)
            return next(filter(None, fits), [])

        free = {ours: column for ours, column in layout.columns.items() if ours not in found}
        for ours, column in free.items():
            found[ours] = first_fit(column.names(simplified(ours)))
        for ours in aside & free.keys():
            del found[ours]
        for ours in aside & found.keys():
            if not found[ours] and (theirs := source.columns[ours]) in layout.columns:
                found[ours] = found.get(theirs, [])
        if "geometry" in names:
            found["geometry"] = [names.index("geometry")]
        header = cls(names, layout, source, places, {ours: at for ours, at in found.items() if at})
        spare = {ours: first_fit(column.last_resorts) for ours, column in free.items()}
        spare = {ours: at for ours, at in spare.items() if at}
        return (
            replace(header, candidates=spare | header.candidates)
            if spare and header.missing
            else header
        )

    @cached_property
    def rivals(self) -> dict[str, list[int]]:
        """Further columns that could be one of ours. What they hold decides."""
        used, found = {at for own in self.candidates.values() for at in own}, {}
        for ours in self.candidates.keys() & set(_CONTESTED) - self.source.columns.keys():
            words = self.layout.columns[ours].names(ours)
            found[ours] = [
                at for word in words for at in self.places.get(word, ()) if at not in used
            ]
        return found

    @cached_property
    def spread(self) -> list[int]:
        """In a wide table, the positions of the columns that hold values."""
        if not self.layout.wide or self.layout.wide[0] in self.candidates:
            return []
        if "region" not in self.candidates or "plants" in self.candidates:
            return []
        used = {at for own in (*self.candidates.values(), *self.rivals.values()) for at in own}
        used |= {at for name in (*self.source.keep, *self.source.drop) for at in self._named(name)}
        others = [at for at, name in enumerate(self.names) if name and at not in used]
        return [at for at in others if self.layout.wide[0] != "year" or year_in(self.names[at])]

    @cached_property
    def missing(self) -> list[str]:
        optional = {ours for ours, column in self.layout.columns.items() if column.may_be_absent}
        named = [ours for ours, theirs in self.source.columns.items() if theirs]
        absent = [ours for ours in named if ours not in optional]
        # A table with half a position has lost a column, even if a region could stand in for it.
        half = any((a in self.candidates) != (b in self.candidates) for a, b in _POSITIONS)
        options = [o for o in self.layout.required if not half or "region" not in o[1:]]
        needed = (() if self.spread else option for option in options)
        lacking = min(
            ([n for n in option if n not in self.candidates] for option in needed), key=_gap
        )
        return list(dict.fromkeys([*lacking, *(n for n in absent if n not in self.candidates)]))

    @property
    def fit(self) -> tuple[bool, int]:
        return not self.missing, len(self.candidates)

    def theirs(self, ours: str) -> str:
        """The file's name for one of our columns, if it has it."""
        return self.names[self.candidates[ours][0]] if ours in self.candidates else ""

    def positions(self, label: str) -> dict[str, int]:
        """Where to find each column that will be used, but for those of `spread`."""
        self._require_complete(label)
        for ours, at in self.candidates.items():
            if len(at) > 1:
                raise InputError(
                    f"{label}: columns {' and '.join(str(i + 1) for i in at)} "
                    f"({examples(self.names[i] for i in at)}) could each be '{ours}'. "
                    f"Rename one{advice(', or choose under columns')}."
                )
        positions = {ours: at[0] for ours, at in self.candidates.items()}
        for ours, rivals in sorted(self.rivals.items()):
            positions |= {f"{RIVAL}{ours}:{self.names[at]}": at for at in rivals}
        made = (
            self.layout.columns if self.layout.derive else self.layout.wide if self.spread else ()
        )
        for name in (*self.source.keep, *self.source.drop):
            if name in self.candidates or (name in (made or ()) and not self._named(name)):
                continue
            if not (at := self._named(name)):
                hint = suggestion(name, self.names)
                raise InputError(f"{label}: no column '{shorten(name)}' to filter on.{hint}")
            positions[FILTER + name] = at[0]
        spread = [self.names[at] for at in self.spread]
        if len(set(spread)) < len(spread):
            twice = next(name for name in spread if spread.count(name) > 1)
            raise InputError(f"{label}: two columns are called '{twice}'.")
        return positions

    def others(self, distinct: Callable[[int], int]) -> dict[str, int]:
        """Unused columns with few values, given the number of values in a sample of each."""
        if not self.layout.watches_others:
            return {}
        used = {*self.spread, *(at for own in self.candidates.values() for at in own)}
        free = {
            at: distinct(at) for at, name in enumerate(self.names[:200]) if name and at not in used
        }
        few = [at for at, count in free.items() if count <= _FEW_VALUES]
        few.sort(key=lambda at: (not is_period(self.names[at]), free[at] == 1))
        return {OTHER + self.names[at]: at for at in few[:_MOST_OTHERS]}

    def _named(self, name: str) -> list[int]:
        return self.places.get(simplified(name), [])

    def _require_complete(self, label: str) -> None:
        if not self.missing:
            return
        first = self.missing[0]
        wanted = [self.source.columns.get(name) or name for name in self.missing]
        column = self.layout.columns.get(first)
        words = [simplified(wanted[0]), *(column.names(first) if column else ())]

        def likeness(name: str) -> float:
            plain = _plain(name[:60])
            return max(
                SequenceMatcher(None, word, plain).ratio() + (len(word) > 2 and word in plain)
                for word in words
            )

        likeliest = sorted(filter(None, self.names[:1000]), key=likeness, reverse=True)
        options = " or ".join(f"({', '.join(option)})" for option in self.layout.required)
        remedy = advice(
            f"Name the file's column with 'columns: {{{first}: ...}}'.",
            f"Rename the frame's column to '{first}'.",
        )
        needs = f", and {self.layout.name} needs {options}"
        if column and column.only_if_named:
            needs, remedy = "", f"Correct '{'by' if first == 'stratum' else 'groups'}'."
        raise InputError(
            f"{label}: no column {' or '.join(repr(name) for name in wanted)}. "
            f"It has {examples(likeliest, 12) or 'no header'}{needs}."
            f"{suggestion(wanted[0], self.names)} {remedy}"
        )


def is_period(name: str) -> bool:
    words = (
        "year|yr|period|timeperiod|time|quarter|qtr|año|anio|ano|jahr|année|annee|anno|年|年度|年次"
    )
    return bool(re.fullmatch(f"(reporting|survey|census|ref|data)?({words})", _plain(name)))


def _plain(name: str) -> str:
    """EPA numbers its columns, as in "12. LATITUDE"."""
    return simplified(re.sub(r"^\d+\. ", "", name) if ". " in name else name)


def _gap(lacking: list[str]) -> int:
    """How far a table is from complete. Plain tables cannot supply shapes, and few mean to."""
    return len(lacking) + 2 * ("geometry" in lacking) + (lacking == ["region"])
