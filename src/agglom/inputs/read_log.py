"""The reading of one input: the rows read and dropped, and which of its options have acted."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pandas as pd

from agglom.core.errors import Problem
from agglom.core.notes import Note, Notes
from agglom.core.phrases import counted, examples
from agglom.inputs.remedies import Fixable, Options
from agglom.inputs.sources import Source

if TYPE_CHECKING:
    from agglom.inputs.files.outline import FileSample

_ALWAYS_ACT = {"path", "url", "sha256", "format", "simulated", "industry_digits"}
_TOTAL_GAP = 0.01


@dataclass(frozen=True)
class WarningWithRemedies:
    """A warning with the options that might remove it."""

    problem: Problem
    remedies: list[Options]

    @property
    def note(self) -> Note:
        return Note(self.problem.subject, self.problem.message, warning=True)

    @property
    def topic(self) -> tuple[str, object]:
        """The code, and any column. A remedy that only changes the other fields has not helped."""
        return self.problem.code, self.problem.fields.get("column")


class ReadLog(Notes):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.files: dict[str, None] = {}
        self.size = 0
        """Of the files, in bytes."""
        self.guessed_encoding: str | None = None
        self.missing_marks: set[str] = set()
        """What stood in place of numbers, such as a dash."""
        self.unit = "Rows"
        self.read = 0
        self.rows_dropped: Counter[str] = Counter()
        self.plants_dropped: Counter[str] = Counter()
        self.plants_used: int | None = None
        self.sample: FileSample | None = None
        self.lookups: dict[str, dict[str, str]] = {}
        self.warnings_with_remedies: list[WarningWithRemedies] = []
        self.outcome = ""
        """What was read, such as "3,630 plants in 12 regions"."""
        self.outcome_figures: tuple[object, ...] = ()
        """The same as data, such as (3630, "plants", 12), by which two readings are compared."""
        self._acted: set[tuple[str, ...]] = set()

    def warn_with_advice(self, problem: Problem, remedies: Iterable[Options]) -> None:
        """Warn. A remedy is shown if the input reads with it, and gives no such warning."""
        warning = WarningWithRemedies(problem, list(remedies))
        self.add(warning.note)
        self.warnings_with_remedies.append(warning)

    def warns_like(self, warning: WarningWithRemedies) -> bool:
        return any(own.topic == warning.topic for own in self.warnings_with_remedies)

    def append_to(self, note: Note, text: str) -> None:
        if note in self.entries:
            position = self.entries.index(note)
            self.entries[position] = replace(note, message=note.message + text)

    def acted(self, *option: str) -> None:
        """Record that an option acted: its name, then any column, then any listed value."""
        self._acted |= {option[:end] for end in range(1, len(option) + 1)}

    def has_acted(self, *option: str) -> bool:
        return option in self._acted

    def conclude(
        self, label: str, outcome: str, sentence: str, figures: tuple[object, ...]
    ) -> None:
        """Say what was read, and compare it with the published total."""
        self._require_published_total(label)
        self.outcome = outcome
        self.outcome_figures = figures
        self.inform(label, sentence)

    def _require_published_total(self, label: str) -> None:
        total = self.source.total
        used = self.plants_used
        if not total or used is None:
            return
        self.acted("total")
        if abs(used - total) <= _TOTAL_GAP * total:
            return
        gap = abs(used / total - 1)
        direction = "more" if used > total else "fewer"
        problem = Problem(
            "total_differs",
            label,
            f"reads {counted(used, 'plant')}, which is {gap:.1%} {direction} than the "
            f"published 'total' of {total:,}.",
            self._row_counts(),
            fields={
                "plants": used,
                "total": total,
                "rows_read": self.read,
                "rows_dropped": self.rows_dropped.total(),
            },
        )
        warnings = self.warnings_with_remedies
        raise Fixable(problem, [remedy for warning in warnings for remedy in warning.remedies])

    def dropped(self, rows: pd.DataFrame, reason: str) -> None:
        self.rows_dropped[reason] += len(rows)
        if "plants" in rows and len(rows):
            self.plants_dropped[reason] += _sum_of_plants(rows["plants"])

    def close(self, notes: Notes) -> None:
        """Copy the notes to `notes`, merged across files, and add the row counts."""
        label = examples(self.files, 3)
        for note in self._merged_across_files(label):
            notes.add(note)
        for message in self._unused_option_warnings():
            notes.warn(label, message)
        if self.read:
            notes.inform(label, self._row_counts())

    def _merged_across_files(self, label: str) -> Iterator[Note]:
        groups: dict[object, list[Note]] = {}
        for note in self.entries:
            can_merge = note.kind and note.subject in self.files
            key = note.kind if can_merge else note
            groups.setdefault(key, []).append(note)
        for group in groups.values():
            first = group[0]
            other_files = {note.subject for note in group} - {first.subject}
            if other_files:
                more = f"it is alike in {counted(len(other_files), 'more file')}"
                message = f"{first.message} That is for {first.subject}; {more}."
                yield replace(first, subject=label, message=message)
            else:
                yield from group

    def _row_counts(self) -> str:
        left = self.read - self.rows_dropped.total()
        text = _read_and_used(self.unit, self.read, self.rows_dropped, left)
        if self.plants_used is None:
            return text
        if not self.plants_dropped.total():
            return f"{text} They hold {counted(self.plants_used, 'plant')}."
        read = self.plants_used + self.plants_dropped.total()
        return f"{text} {_read_and_used('Plants', read, self.plants_dropped, self.plants_used)}"

    def _unused_option_warnings(self) -> Iterator[str]:
        given = self.source.model_dump(exclude_defaults=True, exclude=_ALWAYS_ACT)
        for option, value in given.items():
            if isinstance(value, dict):
                yield from self._unmatched_value_warnings(option, value)
                unused_columns = [name for name in value if not self.has_acted(option, name)]
                unused = [f"'{option}' on {name}" for name in unused_columns]
            elif self.has_acted(option):
                unused = []
            else:
                unused = [f"'{option}'"]
            for what in unused:
                yield f"{what} changed nothing in this input. Correct it or remove it."

    def _unmatched_value_warnings(self, option: str, by_column: Options) -> Iterator[str]:
        """For an option that acted on a column, the listed values that no row has."""
        if option == "columns":
            return
        for name, values in by_column.items():
            if not self.has_acted(option, name) or not isinstance(values, list | dict):
                continue
            unmatched = [value for value in values if not self.has_acted(option, name, value)]
            if unmatched:
                yield f"'{option}' on {name}: no row matches {examples(unmatched, 20)}."


def _read_and_used(unit: str, read: int, dropped: Counter[str], used: int) -> str:
    losses = "".join(f", less {count:,} {reason}" for reason, count in dropped.items() if count)
    return f"{unit}: {read:,} read{losses}, {used:,} used."


def _sum_of_plants(plants: pd.Series) -> int:
    """Rows that a filter leaves out are never parsed, so their counts may still be text."""
    if not pd.api.types.is_numeric_dtype(plants):
        digits = plants.astype("str").str.replace(r"[.,]0{1,2}$|\D", "", regex=True)
        plants = digits.where(digits != "").astype(float)
    return round(plants.sum())
