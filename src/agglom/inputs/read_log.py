"""The reading of one input: the rows read and dropped, and which of its options have acted."""

import re
from collections import Counter

import pandas as pd

from agglom.core.errors import counted, examples
from agglom.core.notes import Note, Notes
from agglom.inputs.sources import Source

_ALWAYS_ACT = {"path", "url", "sha256", "format", "simulated"}


class ReadLog(Notes):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.files: dict[str, None] = {}
        self.unit = "Rows"
        self.read = 0
        self.rows_dropped: Counter[str] = Counter()
        self.plants_dropped: Counter[str] = Counter()
        self.plants_used: int | None = None
        self._acted: set[tuple[str, ...]] = set()

    def acted(self, *option: str) -> None:
        """Record that an option acted: its name, then any column, then any listed value."""
        self._acted |= {option[:end] for end in range(1, len(option) + 1)}

    def has_acted(self, *option: str) -> bool:
        return option in self._acted

    def dropped(self, rows: pd.DataFrame, reason: str) -> None:
        self.rows_dropped[reason] += len(rows)
        if "plants" in rows and len(rows):
            self.plants_dropped[reason] += _total(rows["plants"])

    def close(self, notes: Notes) -> None:
        """Hand over the notes, with one for all files that have the same, and the row counts."""
        label = examples(self.files, 3)
        alike: dict[tuple[str, ...], list[Note]] = {}
        for note in self.entries:
            form = re.sub(r"[\d,]+|s\b|[(:].*", "", note.message)
            alike.setdefault(
                (form,) if note.subject in self.files else (form, str(note)), []
            ).append(note)
        for first, *rest in alike.values():
            others = {note.subject for note in rest} - {first.subject}
            if others:
                more = (
                    f" That is for {first.subject}; it is alike in "
                    f"{counted(len(others), 'more file')}."
                )
                notes.add(Note(label, first.message + more, first.warning))
            for note in [] if others else [first, *rest]:
                notes.add(note)
        for message in self._idle():
            notes.warn(label, message)
        if self.read:
            notes.inform(label, self._row_counts())

    def _row_counts(self) -> str:
        left = self.read - self.rows_dropped.total()
        text = _account(self.unit, self.read, self.rows_dropped, left)
        if self.plants_used is None:
            return text
        if not self.plants_dropped.total():
            return f"{text} They hold {counted(self.plants_used, 'plant')}."
        read = self.plants_used + self.plants_dropped.total()
        return f"{text} {_account('Plants', read, self.plants_dropped, self.plants_used)}"

    def _idle(self) -> list[str]:
        given = self.source.model_dump(exclude_defaults=True, exclude=_ALWAYS_ACT)
        messages = []
        for option, value in given.items():
            if not isinstance(value, dict):
                idle = [] if self.has_acted(option) else [f"'{option}'"]
            else:
                idle = [
                    f"'{option}' on {name}" for name in value if not self.has_acted(option, name)
                ]
                for name in (n for n in value if self.has_acted(option, n)):
                    listed = value[name] if isinstance(value[name], list | dict) else ()
                    if lost := [v for v in listed if not self.has_acted(option, name, v)]:
                        messages.append(
                            f"'{option}' on {name}: no row matches {examples(lost, 20)}."
                        )
            messages += [
                f"{what} changed nothing in this input. Correct it or remove it." for what in idle
            ]
        return messages


def _account(unit: str, read: int, dropped: Counter[str], used: int) -> str:
    losses = "".join(f", less {count:,} {reason}" for reason, count in dropped.items() if count)
    return f"{unit}: {read:,} read{losses}, {used:,} used."


def _total(plants: pd.Series) -> int:
    """Rows that a filter leaves out are never parsed, so their counts may still be text."""
    if not pd.api.types.is_numeric_dtype(plants):
        digits = plants.astype("str").str.replace(r"[.,]0{1,2}$|\D", "", regex=True)
        plants = digits.where(digits != "").astype(float)
    return round(plants.sum())
