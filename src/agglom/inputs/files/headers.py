"""Matching a file's column names to ours."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import cached_property

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.core.phrases import examples, shorten, suggestion
from agglom.inputs.cells.text import EXACT, is_period, plain_name, simplified, wildcards, year_in
from agglom.inputs.files.layout import NUMERIC, Layout
from agglom.inputs.remedies import Fixable, WrongColumns
from agglom.inputs.sources import FilePart, Part, Position, Source

FILTER = "filter:"
RIVAL = "rival:"
OTHER = "other:"
PIECE = "piece:"
"""The prefixes of columns that are read beside ours. Pieces are joined to make a column."""
_CONTESTED = ("region", "industry", "plants", "value")
_POSITIONS = (("lon", "lat"), ("x", "y"))
_MOST_OTHERS = 12
_FEW_VALUES = 100


@dataclass(frozen=True)
class Header:
    """A row of names, seen as the header of one layout."""

    names: tuple[str, ...]
    layout: Layout
    source: Source
    levels: tuple[tuple[str, ...], ...]
    """The rows of a header of several rows. A name joins its column's cells."""
    places: dict[str, list[int]]
    """The positions of each simplified name."""
    candidates: dict[str, list[int]]
    """For each of our columns that occurs, the positions that fit it best."""
    made: dict[str, list[int | FilePart]]
    """The pieces of each column that the study makes, by joining or from the file's name."""

    @classmethod
    def of(
        cls,
        cells: Sequence[str],
        layout: Layout,
        source: Source,
        levels: Sequence[Sequence[str]] = (),
    ) -> "Header":
        names = tuple(map(heading, cells))
        places: dict[str, list[int]] = {}
        for at, name in enumerate(names):
            if name:
                places.setdefault(name if name.isdigit() else plain_name(name), []).append(at)
        for level in levels[::-1]:  # One row's name will do, if no other column has it.
            for at, name in enumerate(level):
                if name and level.count(name) == 1:
                    places.setdefault(plain_name(name), [at])
        header = cls(names, layout, source, tuple(map(tuple, levels)), places, {}, {})
        return header._with_described()._with_usual_names()

    def _with_described(self) -> "Header":
        """With the columns that `columns` describes."""
        candidates: dict[str, list[int]] = {}
        made: dict[str, list[int | FilePart]] = {}
        for ours, parts in self._descriptions():
            found = [[part] if isinstance(part, FilePart) else self.find(part) for part in parts]
            if not all(found):
                continue
            if len(parts) == 1 and not isinstance(parts[0], FilePart):
                candidates[ours] = self.find(parts[0])
            else:
                made[ours] = [places[0] for places in found]
        return replace(self, candidates=candidates, made=made)

    def _descriptions(self) -> Iterator[tuple[str, list[Part]]]:
        """`columns` may also make a column for `by`, `keep` or `drop` to name."""
        source = self.source
        further = [name for name in source.columns if name not in self.layout.columns]
        for name, given in source.columns.items():
            if name not in further:
                yield name, source.parts_of(str(given) if given in further else name)
                continue
            if name in (*source.keep, *source.drop):
                yield FILTER + name, source.parts_of(name)
            if name not in (source.columns.get("stratum"), source.columns.get("group")):
                yield OTHER + name, source.parts_of(name)

    def _with_usual_names(self) -> "Header":
        layout = self.layout
        source = self.source
        found = dict(self.candidates)
        # The column of the strata or of the groups may also be one of the usual ones.
        aside = {ours for ours, column in layout.columns.items() if column.only_if_named}
        taken = {at for ours in found.keys() - aside for at in found[ours]}
        taken |= {at for pieces in self.made.values() for at in pieces if isinstance(at, int)}

        def first_fit(words: Sequence[str]) -> list[int]:
            fits = ([at for at in self.places.get(word, ()) if at not in taken] for word in words)
            return next(filter(None, fits), [])

        settled = {*source.columns, *aside}
        if layout.wide and source.across in layout.may_be_across:
            settled |= {str(source.across), layout.wide[1]}
        free = {ours: column for ours, column in layout.columns.items() if ours not in settled}
        for ours, column in free.items():
            found[ours] = first_fit(column.names(simplified(ours)))
        made = dict(self.made)
        for ours in aside & source.columns.keys() - found.keys() - made.keys():
            theirs = source.columns[ours]
            if isinstance(theirs, str) and theirs in made:
                made[ours] = made[theirs]
            elif isinstance(theirs, str):
                found[ours] = found.get(theirs, [])
        if "geometry" in self.names:
            found["geometry"] = [self.names.index("geometry")]
        header = replace(self, candidates={ours: at for ours, at in found.items() if at}, made=made)
        spare = {ours: first_fit(column.last_resorts) for ours, column in free.items()}
        spare["geometry"] = first_fit(("geometry", "wkt", "geom", "thegeom"))
        spare = {ours: at for ours, at in spare.items() if at}
        if "geometry" in spare and not any("geometry" in option for option in layout.required):
            del spare["geometry"]
        if spare and header.missing:
            return replace(header, candidates=spare | header.candidates)
        return header

    def find(self, column: str | Position) -> list[int]:
        """The positions of a column that the study names."""
        if isinstance(column, Position):
            return [column.position - 1] if column.position <= len(self.names) else []
        exact = [at for at, name in enumerate(self.names) if name == column and name]
        return exact or self.places.get(simplified(column), [])

    def has(self, ours: str) -> bool:
        return ours in self.candidates or ours in self.made

    def without_empty_twins(self, is_empty: Callable[[int], bool]) -> "Header":
        """Of several columns with one name, the empty ones are no candidates."""
        candidates = {
            ours: places
            if len(places) == 1
            else [at for at in places if not is_empty(at)] or places
            for ours, places in self.candidates.items()
        }
        return replace(self, candidates=candidates)

    @cached_property
    def _taken(self) -> set[int]:
        pieces = {at for pieces in self.made.values() for at in pieces if isinstance(at, int)}
        return pieces | {at for places in self.candidates.values() for at in places}

    @cached_property
    def rivals(self) -> dict[str, list[int]]:
        """Further columns that could be one of ours. What they hold decides."""
        found = {}
        for ours in self.candidates.keys() & set(_CONTESTED) - self.source.columns.keys():
            words = self.layout.columns[ours].names(ours)
            found[ours] = [
                at for word in words for at in self.places.get(word, ()) if at not in self._taken
            ]
        return found

    @cached_property
    def across(self) -> str | None:
        """What the columns are, if this may be a wide table."""
        if not self.layout.wide:
            return None
        if self.source.across in self.layout.may_be_across:
            return self.source.across
        key = self.layout.wide[0]
        return key if self.has("region") and not (self.has(key) or self.has("plants")) else None

    @cached_property
    def wide_columns(self) -> dict[str, list[tuple[str, int]]]:
        """In a wide table, for each of our values, the key and the position of its columns."""
        if not self.across or not self.layout.wide:
            return {}
        used = self._taken | {at for places in self.rivals.values() for at in places}
        used |= {at for name in self._filtered for at in self.find(name)}
        free = [at for at, name in enumerate(self.names) if name and at not in used]
        found = {}
        for value, pattern in self._patterns.items():
            matches = ((wildcards(pattern).fullmatch(self.names[at]), at) for at in free)
            found[value] = [(match.groups()[-1], at) for match, at in matches if match]
        if not found:
            found = {self.layout.wide[1]: list(zip(self._keys(free), free, strict=True))}
        if self.across == "year":
            found = {value: [c for c in found[value] if year_in(c[0])] for value in found}
        return {value: columns for value, columns in found.items() if columns}

    @cached_property
    def _patterns(self) -> dict[str, str]:
        """Such as `plants: Est-*`, which names the columns of a wide table."""
        given = {name: self.source.columns.get(name) for name in self.layout.of_kind(*NUMERIC)}
        return {
            name: theirs
            for name, theirs in given.items()
            if isinstance(theirs, str) and "*" in theirs and not self.has(name)
        }

    def _keys(self, positions: list[int]) -> list[str]:
        """The first row of the header that tells these columns apart, or else their whole names."""
        for level in self.levels:
            keys = [level[at] for at in positions]
            if all(keys) and len(set(keys)) == len(keys):
                return keys
        return [self.names[at] for at in positions]

    @cached_property
    def spread(self) -> list[int]:
        """In a wide table, the positions of the columns that hold values."""
        return [at for columns in self.wide_columns.values() for _, at in columns]

    @property
    def strata_are_across(self) -> bool:
        wanted = self.source.columns.get("stratum")
        named = isinstance(wanted, str) and is_period(wanted) and not self.has("stratum")
        return named and self.across == "year" and bool(self.spread)

    @property
    def _filtered(self) -> list[str]:
        return [*self.source.keep, *self.source.drop]

    @cached_property
    def missing(self) -> list[str]:
        supplied = {*self.candidates, *self.made, *self.wide_columns}
        if self.strata_are_across:
            supplied.add("stratum")
        supplied |= {ours for ours, column in self.layout.columns.items() if column.may_be_absent}
        absent = [ours for ours, parts in self._descriptions() if parts != [""]]
        if self.spread:
            supplied.add(str(self.across))
        # A table with half a position has lost a column, even if a region could stand in for it.
        half = any(self.has(a) != self.has(b) for a, b in _POSITIONS)
        options = [o for o in self.layout.required if not half or "region" not in o[1:]]
        lacking = min(([n for n in option if n not in supplied] for option in options), key=_gap)
        return list(dict.fromkeys([*lacking, *(n for n in absent if n not in supplied)]))

    @property
    def fit(self) -> tuple[bool, int]:
        return not self.missing, len(self.candidates) + len(self.made)

    def theirs(self, ours: str) -> str:
        """The file's name for one of our columns, if it has it."""
        pieces = self.made.get(ours) or self.candidates.get(ours, [])[:1]
        return " + ".join(self.title(at) if isinstance(at, int) else at.file for at in pieces)

    def title(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def option_for(self, position: int) -> str | dict[str, int]:
        """How `columns` can name a column."""
        name = self.names[position]
        return name if self.find(name) == [position] else {"position": position + 1}

    @cached_property
    def used(self) -> dict[str, int]:
        """The position of each of our columns. A wide table's other numbers fit no single cell."""
        beside_cells = self.layout.of_kind(*NUMERIC) if self.spread else []
        return {ours: at[0] for ours, at in self.candidates.items() if ours not in beside_cells}

    @cached_property
    def left_aside(self) -> list[int]:
        read = {*self.used.values(), *self.spread}
        read |= {at for pieces in self.made.values() for at in pieces if isinstance(at, int)}
        read |= {at for name in self._filtered for at in self.find(name)}
        return [at for at in range(len(self.names)) if at not in read]

    def positions(self, label: str) -> dict[str, int]:
        """Where to find each column that will be read, but for those of `spread`."""
        self._require_complete(label)
        self._require_single(label)
        positions = dict(self.used)
        for ours, rivals in sorted(self.rivals.items()):
            positions |= {f"{RIVAL}{ours}:{self.names[at]}": at for at in rivals}
        for pieces in self.made.values():
            positions |= {f"{PIECE}{at}": at for at in pieces if isinstance(at, int)}
        later = [self.across, *self.wide_columns] if self.spread else []
        later += self.layout.columns if self.layout.derive else []
        for name in self._filtered:
            if self.has(name) or self.has(FILTER + name) or (name in later and not self.find(name)):
                continue
            places = self.find(name)
            if not places:
                hint = suggestion(name, self.names)
                raise InputError(f"{label}: no column '{shorten(name)}' to filter on.{hint}")
            positions[FILTER + name] = places[0]
        return positions

    def others(self, distinct: Callable[[int], int]) -> dict[str, int]:
        """Unused columns with few values, given the number of values in a sample of each."""
        if not self.layout.watches_others:
            return {}
        used = {*self.spread, *self._taken}
        free = {
            at: distinct(at) for at, name in enumerate(self.names[:200]) if name and at not in used
        }
        few = [at for at, count in free.items() if count <= _FEW_VALUES]
        few.sort(key=lambda at: (not is_period(self.names[at]), free[at] == 1, free[at]))
        return {OTHER + self.names[at]: at for at in few[:_MOST_OTHERS]}

    def _require_single(self, label: str) -> None:
        for ours, places in self.candidates.items():
            if len(places) > 1:
                problem = Problem(
                    "ambiguous_column",
                    label,
                    f"columns {' and '.join(str(at + 1) for at in places[:5])} "
                    f"({examples(self.names[at] for at in places)}) could each be '{ours}'.",
                    f"Rename one{advice(', or choose under columns')}.",
                    fields={"column": ours, "candidates": {at: self.names[at] for at in places}},
                )
                raise Fixable(problem, [{"columns": {ours: self.option_for(at)}} for at in places])
        keys = [[key for key, _ in columns] for columns in self.wide_columns.values()]
        for listed in keys:
            if len(set(listed)) < len(listed):
                twice = next(key for key in listed if listed.count(key) > 1)
                problem = Problem(
                    "duplicate_column",
                    label,
                    f"two columns are called '{shorten(twice)}'.",
                    fields={"column": twice},
                )
                raise InputError(problem)
            if lone := set(listed) ^ set(keys[0]):
                problem = Problem(
                    "unpaired_columns",
                    label,
                    f"the columns of {' and '.join(self.wide_columns)} do not pair up: only one "
                    f"has {examples(sorted(lone))}.",
                    fields={"columns": sorted(lone)},
                )
                raise InputError(problem)

    def _require_complete(self, label: str) -> None:
        if not self.missing:
            return
        first = self.missing[0]
        wanted = [self._wanted(name) for name in self.missing]
        column = self.layout.columns.get(first)
        words = [simplified(wanted[0]), *(column.names(first) if column else ())]
        likeliest = sorted(
            filter(None, self.names[:1000]), key=lambda name: likeness(name, words), reverse=True
        )
        options = " or ".join(f"({', '.join(option)})" for option in self.layout.required)
        remedy = advice(
            "Name the file's columns under 'columns'.", f"Rename the frame's column to '{first}'."
        )
        if not "".join(self.names).isascii() and not self.source.encoding:
            remedy += advice(" If these names look garbled, set 'encoding'.")
        needs = f", and {self.layout.name} needs {options}"
        if column and column.only_if_named:
            needs = ""
            remedy = f"Correct '{'by' if first == 'stratum' else 'groups'}'."
        problem = Problem(
            "missing_column",
            label,
            f"no column {' or '.join(repr(name) for name in wanted)}.",
            f"It has {examples(likeliest, 12) or 'no header'}{needs}."
            f"{suggestion(wanted[0], self.names)} {remedy}",
            fields={"columns": wanted, "header": list(self.names)},
        )
        raise WrongColumns(problem)

    def _wanted(self, ours: str) -> str:
        """What the study calls a missing column."""
        for part in dict(self._descriptions()).get(ours, []):
            if not isinstance(part, FilePart) and not self.find(part):
                return f"position {part.position}" if isinstance(part, Position) else part or ours
        return ours


def heading(cell: str) -> str:
    return cell.replace(EXACT, "").strip().strip("\ufeff")


def likeness(name: str, words: Sequence[str]) -> float:
    """How like one of these words a name is: up to 1 for its letters, and 1 more if it holds it."""
    plain = plain_name(name[:60])
    holds = any(len(word) > 2 and word in plain for word in words)
    ratio = max(SequenceMatcher(None, word, plain).ratio() for word in words)
    return ratio + 1 if holds else ratio


def _gap(lacking: list[str]) -> int:
    """How far a table is from complete. Plain tables cannot supply shapes, and few mean to."""
    if "geometry" in lacking:
        return len(lacking) + 2
    return 2 if lacking == ["region"] else len(lacking)
