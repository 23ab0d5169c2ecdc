"""The options that change rows and cells. Each is applied here, whatever the format."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, examples
from agglom.inputs.cells.codes import (
    as_codes,
    as_text,
    bare,
    each,
    lost_width,
    matches,
    numbered,
    padded,
)
from agglom.inputs.cells.numbers import parse_numbers
from agglom.inputs.cells.text import wildcards
from agglom.inputs.files.headers import FILTER
from agglom.inputs.files.layout import Layout
from agglom.inputs.read_log import ReadLog

WRITTEN = "written:"
"""The prefix of a recoded column's codes as the file has them."""
_RANGE = re.compile(r"(-?\d+(?:\.\d+)?)?\.\.(-?\d+(?:\.\d+)?)?")


class Filters:
    """`keep` and `drop`, over all the files or batches of one input."""

    def __init__(self, log: ReadLog) -> None:
        self._log = log
        self._source = log.source
        self._values: dict[str, dict[str, None]] = {}

    def apply(
        self,
        table: pd.DataFrame,
        delimiter: str | None = None,
        skip: Collection[str] = (),
        count: bool = True,
    ) -> pd.DataFrame:
        """The rows that pass, by each filter whose column the table has."""
        for option, filters in (("keep", self._source.keep), ("drop", self._source.drop)):
            for name, patterns in filters.items():
                column = FILTER + name if FILTER + name in table else name
                if column not in table or name in skip:
                    continue
                self._log.acted(option, name)
                hits = self._hits(table, column, patterns, delimiter, (option, name))
                gone = ~hits if option == "keep" else hits
                if count:
                    self._log.dropped(table[gone], f"by '{option}' on {name}")
                table = table[~gone]
        return table.drop(columns=[name for name in table if name.startswith(FILTER)])

    def conclude(self, label: str) -> None:
        for option, filters in (("keep", self._source.keep), ("drop", self._source.drop)):
            for name, patterns in filters.items():
                matched = any(self._log.has_acted(option, name, pattern) for pattern in patterns)
                if option == "keep" and self._values.get(name) and not matched:
                    problem = Problem(
                        "keep_matches_nothing",
                        label,
                        f"no row has {examples(patterns)} in '{name}', as 'keep' asks.",
                        f"It has {examples(self._values[name])}.",
                        fields={"column": name, "patterns": patterns},
                    )
                    raise InputError(problem)
                if gone := self._log.rows_dropped[f"by '{option}' on {name}"]:
                    rows = counted(gone, self._log.unit[:-1].lower())
                    self._log.warn(label, f"'{option}' on {name} left out {rows}.")

    def _hits(
        self,
        table: pd.DataFrame,
        column: str,
        patterns: list[str],
        delimiter: str | None,
        option: tuple[str, str],
    ) -> np.ndarray:
        numbers, values = numbered(as_codes(table[column])[0])
        examples_of = self._values.setdefault(option[1], {})
        room = max(0, 50 - len(examples_of))
        examples_of |= dict.fromkeys(value or "empty cells" for value in values[:room])
        exact = values.str.replace(r"^0+(\d+)$", r"\1", regex=True)
        hits = np.zeros(len(table), bool)
        for pattern in patterns:
            if "*" in pattern or "?" in pattern:
                fitting = np.array([matches(value, [pattern]) for value in values], bool)[numbers]
            else:
                fitting = np.asarray(exact == bare(pattern))[numbers]
            if found := _RANGE.fullmatch(pattern):
                quiet = ReadLog(self._source)
                cells = table.assign(**{option[1]: table[column]})
                parsed = parse_numbers(
                    cells, {option[1]: "number"}, self._source.decimal, delimiter, quiet
                )
                fitting |= (
                    parsed[option[1]]
                    .between(float(found[1] or "-inf"), float(found[2] or "inf"))
                    .to_numpy()
                )
            if fitting.any():
                self._log.acted(*option, pattern)
            hits |= fitting
        return hits


def with_zeros(
    table: pd.DataFrame, headings: Mapping[str, str], label: str, log: ReadLog
) -> pd.DataFrame:
    """`pad`, or the zeros that a column's heading shows to be lost."""
    for name, heading in headings.items():
        given = log.source.pad.get(name)
        width = lost_width(table[name], heading) if given is None else given
        if given == 0:
            log.acted("pad", name)
        if width and not (codes := padded(table[name], width)).equals(table[name]):
            log.acted("pad", name)
            hint = advice(" (see 'pad')")
            log.warn(label, f"Restored leading zeros in '{name}', to {width} digits{hint}.")
            table = table.assign(**{name: codes})
    return table


def recoded(table: pd.DataFrame, names: Collection[str], label: str, log: ReadLog) -> pd.DataFrame:
    for name in (name for name in names if name in log.source.recode):
        written = as_text(table[name])
        recoding = _Recoding(name, log)
        codes = each(written, recoding)
        log.acted("recode", name)
        if changed := int((codes != written).sum()):
            log.warn(label, f"Recoded '{name}' in {counted(changed, 'row')}.", f"recoded {name}")
            table = table.assign(**{name: codes, WRITTEN + name: written})
        if name in log.lookups and recoding.unlisted:
            log.warn(
                label,
                f"The lookup table lacks {counted(len(recoding.unlisted), 'code')} of '{name}', "
                f"which stay as they are: {examples(recoding.unlisted)}.",
            )
    return table


def scaled(table: pd.DataFrame, label: str, log: ReadLog) -> pd.DataFrame:
    for name, factor in log.source.scale.items():
        if name not in table or not pd.api.types.is_float_dtype(table[name]):
            raise InputError(f"{label}: 'scale' names '{name}', which holds no numbers.")
        log.acted("scale", name)
        table = table.assign(**{name: table[name] * factor})
    return table


def with_options(table: pd.DataFrame, layout: Layout, label: str, log: ReadLog) -> pd.DataFrame:
    """`pad`, `recode` and `scale`, for a table that a publisher's own reader has typed."""
    codes = [name for name in layout.of_kind("code", "tag", "text") if name in table]
    table = with_zeros(table, {name: "" for name in codes if name in log.source.pad}, label, log)
    table = recoded(table, codes, label, log)
    return scaled(table.drop(columns=[n for n in table if n.startswith(WRITTEN)]), label, log)


class _Recoding:
    """A value that is listed comes before a pattern."""

    def __init__(self, name: str, log: ReadLog) -> None:
        given = log.source.recode[name]
        self._name = name
        self._log = log
        self._changes = log.lookups[name] if isinstance(given, str) else given
        self._listed = {bare(old): old for old in self._changes}
        self._patterns = {old: wildcards(old) for old in self._changes if "*" in old or "?" in old}
        self.unlisted: list[str] = []

    def __call__(self, value: str) -> str:
        old = value if value in self._changes else self._listed.get(bare(value))
        if old is not None:
            self._log.acted("recode", self._name, old)
            return self._changes[old]
        for old, pattern in self._patterns.items():
            if found := pattern.fullmatch(value):
                self._log.acted("recode", self._name, old)
                return _filled_in(self._changes[old], found.groups())
        if value:
            self.unlisted.append(value)
        return value


def _filled_in(replacement: str, matched: Sequence[str]) -> str:
    """Each * takes what the pattern's next * matched, and {2} what its second did."""
    in_turn = iter(matched)

    def meant(mark: re.Match[str]) -> str:
        if mark[1] is None:
            return next(in_turn, "*")
        return matched[int(mark[1]) - 1] if int(mark[1]) <= len(matched) else mark[0]

    return re.sub(r"\*|\{([1-9])\}", meant, replacement)
