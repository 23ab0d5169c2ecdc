"""Which of a file's columns might be ours, judged from their names and what they hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product
from statistics import mean
from typing import Any

import pandas as pd

from agglom.inputs.cells.codes import as_codes, each, padded, positions_in
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import folded, is_period, simplified, year_in
from agglom.inputs.files.headers import likeness
from agglom.inputs.files.layout import NUMERIC
from agglom.inputs.files.outline import FileSample
from agglom.inputs.remedies import Options
from agglom.inputs.tables.words import suggests

_POSSIBLE = 1.0
_LIKELY = 1.5
_NAMED = 2.0
_MATCHED = 3.0
"""Scores of a column: it could be ours, it is the only one, its name says so, or the map does."""
_PER_COLUMN = 3
_MOST_PIECES = 8
_MAPS = ("regions", "centres")
_DEGREES = {"lon": 180, "lat": 90}
_Choice = tuple[float, tuple[int, ...]]
"""A score, and the position of a column or of the pieces to join."""


@dataclass(frozen=True)
class ColumnSample:
    """One column of a sample."""

    name: str
    cells: pd.Series

    @cached_property
    def values(self) -> pd.Series:
        """The distinct cells that hold something."""
        distinct = pd.Series(self.cells.unique(), dtype="str").head(1000)
        return distinct[~distinct.map(is_missing_mark).astype(bool) | distinct.str.isalpha()]

    @cached_property
    def is_numeric(self) -> bool:
        words = self.values[~self.values.map(is_missing_mark).astype(bool)]
        return len(words) > 0 and words.map(looks_numeric).mean() > 0.8

    @cached_property
    def holds_years(self) -> bool:
        years = self.values.map(lambda cell: year_in(cell[:10].partition("-")[0]) or "0")
        recent = len(years) > 0 and years.astype(int).between(1900, 2100).all()
        return bool(recent) and not suggests(self.name, "industry")

    @cached_property
    def holds_codes(self) -> bool:
        """Words, or whole numbers of about one length."""
        if len(self.values) < 2 or self.holds_years:
            return False
        numbers = self.values[self.values.map(looks_numeric).astype(bool)]
        lengths = numbers.str.len()
        even = numbers.str.isdigit().all() and lengths.min() >= max(2, lengths.max() - 1)
        return not self.is_numeric or bool(even)

    def largest(self) -> float:
        numbers = pd.to_numeric(self.values.str.replace(",", "."), errors="coerce")
        return float(numbers.abs().quantile(0.9))


def contents_of(sample: FileSample) -> dict[int, ColumnSample]:
    return {
        at: ColumnSample(sample.header.names[at], cells) for at, cells in sample.columns.items()
    }


def likely_columns(
    sample: FileSample, suspects: Sequence[str], known: Sequence[str]
) -> Iterator[Options]:
    """Ways to complete the table. `suspects` are those of our columns that may be the wrong ones,
    and `known` the codes that its regions should have."""
    ways = list(_Guesser(sample, suspects, known).ways())
    ways.sort(key=lambda way: -way[0])
    return (options for _, options in ways if options)


class _Guesser:
    def __init__(self, sample: FileSample, suspects: Sequence[str], known: Sequence[str]) -> None:
        self._header = sample.header
        self._suspects = suspects
        self._known = list(dict.fromkeys(known))
        self._folded = set(map(folded, self._known))
        self._all = contents_of(sample)
        kept = {at for ours, at in sample.header.used.items() if ours not in suspects}
        self._free = {at: column for at, column in self._all.items() if at not in kept}

    def ways(self) -> Iterator[tuple[float, Options]]:
        header = self._header
        layout = self._header.layout
        for needed in layout.required:
            for score, chosen in self._assignments(needed):
                # Single plants that have coordinates are better placed by them.
                coarse = needed[1:] == ("region",)
                yield score - 0.6 if coarse else score, self._options(chosen)
        if not layout.wide or header.source.across:
            return
        key = layout.wide[0]
        if key != "year" and self._score_across("year", {}) and "stratum" in header.missing:
            for score, chosen in self._assignments(["region", key]):
                yield score + 1, self._options(chosen) | {"across": "year"}
        for across, down in ((key, "region"), ("region", key)):
            for score, chosen in self._assignments([down]):
                options = self._options(chosen)
                if across == "region" or any(map(header.has, layout.wide)):
                    options["across"] = across
                if spread := self._score_across(across, chosen):
                    yield mean([score, spread]), options

    def _assignments(self, needed: Sequence[str]) -> Iterator[tuple[float, dict[str, _Choice]]]:
        header = self._header
        misnamed = [n for n in header.missing if n in header.source.columns and n != "stratum"]
        lacking = [n for n in needed if not header.has(n) or n in self._suspects]
        lacking += [n for n in misnamed if n not in lacking and n in header.layout.columns]
        if "geometry" in lacking:
            return
        for choices in product(*map(self._choices, lacking)):
            places = [at for _, positions in choices for at in positions]
            if len(set(places)) == len(places):
                scores = [score for score, _ in choices] + [_NAMED] * (len(needed) - len(lacking))
                yield mean(scores), dict(zip(lacking, choices, strict=True))

    def _options(self, chosen: dict[str, _Choice]) -> Options:
        columns: dict[str, Any] = {}
        for ours, (_, positions) in chosen.items():
            if positions != (self._header.used.get(ours),):
                parts = [self._header.option_for(at) for at in positions]
                columns[ours] = parts if len(parts) > 1 else parts[0]
        return {"columns": columns} if columns else {}

    def _choices(self, ours: str) -> list[_Choice]:
        choices: list[_Choice] = [(self._score(ours, c), (at,)) for at, c in self._free.items()]
        if ours == "region" and self._known and max(choices, default=(0,))[0] < _MATCHED + 0.9:
            choices += self._joined()
        choices.sort(key=lambda choice: -choice[0])
        return [choice for choice in choices[:_PER_COLUMN] if choice[0]]

    def _score(self, ours: str, column: ColumnSample) -> float:
        described = self._header.layout.columns[ours]
        words = described.names(simplified(ours)) or (ours,)
        named = suggests(column.name, ours) or likeness(column.name, words[:1]) > 0.8
        if column.values.empty:
            return 0
        if ours == "year":
            return _NAMED if column.holds_years else 0
        if described.kind in NUMERIC:
            return self._score_numbers(ours, column, named)
        if ours == "region" and (share := self._share_known(column.cells)) > 0.5:
            return _MATCHED + share
        if ours == "region" and self._known and ours in self._suspects and self._header.has(ours):
            return 0
        if ours not in ("region", "industry", "name"):
            return _NAMED if named else 0
        variety = len(column.values) / len(column.cells)
        if ours == "region" and self._header.layout.name in _MAPS and variety < 0.5:
            return 0  # A map has about one row for each region.
        # Of a code and a name for the same thing, the one with fewer letters is the code.
        detail = 0.1 * variety - 0.001 * min(column.values.str.len().mean(), 20)
        if named and (len(column.values) > 1 or ours == "industry"):
            return _NAMED + detail
        other = ("region", "industry", "plants", "employment", "value")
        if any(suggests(column.name, meaning) for meaning in other) or not column.holds_codes:
            return 0
        if looks_numeric(column.name) or (
            ours == "industry" and column.is_numeric and variety > 0.5
        ):
            return 0
        if ours == "industry":
            return _POSSIBLE - detail
        return _POSSIBLE - 0.5 if column.is_numeric else _POSSIBLE + detail

    def _score_numbers(self, ours: str, column: ColumnSample, named: bool) -> float:
        if not column.is_numeric or is_period(column.name):
            return 0
        if ours in _DEGREES:
            return _NAMED + 0.1 if named and column.largest() <= _DEGREES[ours] else 0
        if named:
            return _NAMED
        if ours not in ("plants", "value") or suggests(column.name, "employment"):
            return 0
        if suggests(column.name, "value"):
            return _LIKELY
        # Among several columns of amounts, nothing says which is meant.
        amounts = [c for c in self._amounts().values() if not c.holds_codes]
        last = list(self._amounts().values())[-1:]
        only = amounts if amounts else last if len(self._amounts()) < 3 else []
        if len(only) == 1 and only[0] is column:
            return _LIKELY
        return (
            _POSSIBLE
            if not amounts and last and last[0] is column and not column.name.isdigit()
            else 0
        )

    def _amounts(self) -> dict[int, ColumnSample]:
        return {
            at: column
            for at, column in self._free.items()
            if column.is_numeric
            and not (column.holds_years and (is_period(column.name) or len(column.values) < 3))
            and not (suggests(column.name, "region") and column.holds_codes)
        }

    def _score_across(self, across: str, chosen: dict[str, _Choice]) -> float:
        """How likely each remaining column of numbers is to be an industry, a region or a year."""
        taken = {at for _, positions in chosen.values() for at in positions}
        taken |= {at for ours, at in self._header.used.items() if ours == "industry"}
        numeric = {at: c for at, c in self._all.items() if c.is_numeric and at not in taken}
        names = [c.name for c in numeric.values() if c.name and not is_period(c.name)]
        if len(names) < 2:
            return 0
        years = sum(bool(year_in(name)) for name in names) > len(names) / 2
        if across == "year":
            return _MATCHED if years else 0
        if across == "region" and self._share_known(pd.Series(names, dtype="str")) > 0.5:
            return _MATCHED + 1
        for meaning in ("plants", "value", "industry"):  # One such column shows a long table.
            if sum(len(name) > 1 and suggests(name, meaning) for name in names) == 1:
                return _POSSIBLE - 0.5
        if across == "industry":
            return 0 if self._header.has("industry") else _LIKELY
        return 0 if self._known or years else _LIKELY - 0.1

    def _share_known(self, cells: pd.Series) -> float:
        """Of a table's codes on the map, or of a table's codes among a map's, whichever is more."""
        codes = pd.Series(as_codes(cells)[0].unique(), dtype="str")
        if not self._known or len(codes) < 2:
            return 0
        found = (positions_in(self._known, codes) >= 0) | each(codes, folded).isin(self._folded)
        return float(found.sum() / min(len(codes), len(self._known)))

    def _joined(self) -> Iterator[_Choice]:
        """Two codes, such as a state's and a county's, that together are the known ones."""
        pieces: dict[int, pd.Series] = {}
        for at, column in self._all.items():
            codes = as_codes(column.cells)[0]
            if len(pieces) < _MOST_PIECES and codes.str.fullmatch(r"\w{1,7}").all():
                pieces[at] = padded(codes, int(codes.str.len().max()))
        for first, second in permutations(pieces, 2):
            share = self._share_known(pieces[first] + pieces[second])
            if share > 0.5:
                yield _MATCHED + share - 0.01, (first, second)
