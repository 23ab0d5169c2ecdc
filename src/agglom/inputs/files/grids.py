"""From rows of cells to a table: find the header, and set aside what is not data."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import cast

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted, shorten
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import simplified
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import NUMERIC, Layout
from agglom.inputs.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_EMPTY_ROWS, MAX_ROWS
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source

HEADER_ROWS = 50
"""The header must be among this many first rows, and notes among as many last ones."""
_CHUNK_CELLS = 500_000

Row = tuple[int, list[str]]


def best_header(rows: list[Row], layout: Layout, source: Source) -> tuple[int, Header]:
    """The position of the row that fits the layout best, and that row as a header."""
    tops = [cells[: MAX_COLUMNS + 1] for _, cells in rows or [(0, [])]]
    # Below the first row, one of numbers alone names none of our columns.
    named = [at for at, cells in enumerate(tops) if not at or not "".join(cells).isdigit()]
    headers = {at: Header.of(tops[at], layout, source) for at in named}
    widest = max(len(cells) - cells.count("") for cells in tops)

    def merit(position: int) -> tuple[tuple[bool, int], bool]:
        return headers[position].fit, 2 * sum(map(bool, headers[position].names)) > widest

    best = max(headers, key=merit)
    return best, headers[best]


def grid_table(
    rows: Iterator[Row], label: str, layout: Layout, source: Source, notes: ReadLog
) -> tuple[pd.DataFrame, Header]:
    """The used columns as text, with each row's number. A wide table has a row for each cell."""
    first = list(islice(rows, HEADER_ROWS))
    position, header = best_header(first, layout, source)
    if len(header.names) > MAX_COLUMNS:
        raise InputError(f"{label}: has more than the limit of {MAX_COLUMNS:,} columns.")
    body = _Body(header, label, notes)
    for number, cells in first[:position]:
        if body.is_data(cells):
            raise InputError(f"{label}: row {number} looks like data, but is above the header.")
        body.set_aside("above the header", number, cells)
    frame = body.read(chain(first[position + 1 :], rows))
    return frame, header


def lengthened(frame: pd.DataFrame, header: Header, values: pd.Series) -> pd.DataFrame:
    """One row for each cell of a wide table. `values` has them row by row."""
    (key, value), count = cast(tuple[str, str], header.layout.wide), len(header.spread)
    names = pd.Series([header.names[at] for at in header.spread], dtype="str")
    long = frame.take(np.arange(len(frame)).repeat(count)).reset_index(drop=True)
    keys = names.take(np.tile(np.arange(count), len(frame))).reset_index(drop=True)
    return long.assign(**{key: keys, value: values})


class _Body:
    def __init__(self, header: Header, label: str, notes: ReadLog) -> None:
        self._header, self._label, self._notes = header, label, notes
        self._positions = header.positions(label)
        numeric = [self._positions.get(name) for name in header.layout.of_kind(*NUMERIC)]
        self._numeric = [at for at in numeric if at is not None] + header.spread
        self._width = max(i + 1 for i, name in enumerate(header.names) if name)
        self._aside: dict[str, list[int]] = {}
        self._samples: dict[str, str] = {}
        self._empty = 0

    def read(self, rows: Iterator[Row]) -> pd.DataFrame:
        filled = self._after_header(self._filled(rows))
        size = max(2 * HEADER_ROWS, _CHUNK_CELLS // self._width)
        frames, total = [], 0
        chunk = list(islice(filled, size))
        sample = [
            cells for _, cells in chunk[:: 1 + len(chunk) // 500] if len(cells) >= self._width
        ]
        others = self._header.others(lambda at: len({cells[at] for cells in sample}))
        self._positions = self._positions | others
        while following := list(islice(filled, size)):
            chunk, held = chunk + following[:-HEADER_ROWS], following[-HEADER_ROWS:]
            frames.append(self._frame(chunk))
            total, chunk = total + len(chunk), held
            if (
                total > MAX_ROWS
                or total * (len(self._positions) + len(self._header.spread)) > MAX_CELLS
            ):
                raise InputError(
                    f"{self._label}: is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells."
                )
        frames.append(self._frame(self._before_notes(chunk)))
        self._report()
        return pd.concat(frames, ignore_index=True)

    def is_data(self, cells: list[str]) -> bool:
        """Whether a row is as full as the header and has numbers where they belong."""
        ours = (own[0] for own in self._header.candidates.values())
        full = len(cells) >= self._width and all(cells[at].strip() for at in ours)
        numbers = full and all(looks_numeric(cells[at]) for at in self._numeric)
        return numbers and len(self._numeric) > 0 and not self._header.spread

    def set_aside(self, reason: str, number: int, cells: list[str]) -> None:
        if text := " ".join(filter(None, map(str.strip, cells))):
            self._aside.setdefault(reason, []).append(number)
            self._samples.setdefault(reason, shorten(text, 40))

    def _filled(self, rows: Iterator[Row]) -> Iterator[Row]:
        names = list(self._header.names)
        last = names[self._width - 1]
        for number, cells in rows:
            if not (cells and cells[0].strip()) and not "".join(cells).strip():
                self._empty += 1
                if self._empty > MAX_EMPTY_ROWS + (number - self._empty):
                    raise InputError(f"{self._label}: is over the limit on empty rows.")
            elif last in cells[-1] and [c.strip().strip("\ufeff") for c in cells] == names:
                self.set_aside("that repeat the header", number, cells)
            elif (cells[0].startswith("# ") and len(cells) < self._width) or cells == ["\x1a"]:
                self.set_aside("of comments", number, cells)
            else:
                yield number, cells

    def _after_header(self, rows: Iterator[Row]) -> Iterator[Row]:
        first = list(islice(rows, 3))
        while len(first) > 1 and self._is_second_header(first[0][1], first[1][1]):
            self.set_aside("of a second header", *first.pop(0))
        return chain(first, rows)

    def _is_second_header(self, cells: list[str], following: list[str]) -> bool:
        if not re.search(r"\w", "".join(cells)):
            return True
        pairs = zip(cells, following, strict=False)
        if any(looks_numeric(own) and looks_numeric(below) for own, below in pairs):
            return False  # It is data with a faulty cell, which must be reported as such.
        if self._numeric:
            values = [cells[at].strip() for at in self._numeric if at < len(cells)]
            words = [value for value in values if not is_missing_mark(value)]
            # A typo such as 12x has digits first. Units such as km2 do not.
            labels = sum(not re.match(r"\W*\d", word) for word in words)
            return 2 * labels > len(words) and not any(map(looks_numeric, words))
        dates = [self._positions.get(name) for name in self._header.layout.of_kind("date")]
        if found := [cells[at] for at in dates if at is not None and at < len(cells)]:
            return all(re.fullmatch(r"\D+", cell) and not is_missing_mark(cell) for cell in found)
        pairs = zip(self._header.names, cells, strict=False)
        return all(simplified(name) in simplified(cell) and " " in cell for name, cell in pairs)

    def _before_notes(self, rows: list[Row]) -> list[Row]:
        end = len(rows)
        while end > max(1, len(rows) - HEADER_ROWS) and self._is_note(rows[end - 1][1]):
            end -= 1
        for number, cells in rows[end:]:
            self.set_aside("of notes below the data", number, cells)
        return rows[:end]

    def _is_note(self, cells: list[str]) -> bool:
        filled = [cell.strip() for cell in cells if cell.strip()]
        if any(at < len(cells) and looks_numeric(cells[at]) for at in self._numeric):
            # A sentence can be cut at its commas, as in "Updated: May 1, 2020".
            return bool(re.match(r"[^\d:]+: ", filled[0])) and len(filled) != self._width
        labelled = re.match(
            r"(?i)(notes?|sources?|quelle|注|資料|出典)\b|[*#(\[†]|[^\d:]+:", filled[0]
        )
        prose = len(filled[0].split()) > 2 or (len(filled) == 1 and not looks_numeric(filled[0]))
        coded = len(filled) == self._width and not self._numeric
        return bool(labelled or (prose and not coded and len(filled) != self._width))

    def _frame(self, rows: list[Row]) -> pd.DataFrame:
        width = self._width
        cells = [row if len(row) == width else self._fitted(number, row) for number, row in rows]
        columns = {name: [row[at] for row in cells] for name, at in self._positions.items()}
        frame = pd.DataFrame(columns, dtype="str")
        frame = frame.assign(row=pd.array([number for number, _ in rows], dtype="int64"))
        if spread := self._header.spread:
            values = pd.Series([row[at] for row in cells for at in spread], dtype="str")
            return lengthened(frame, self._header, values)
        return frame

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """A row at the header's width, unless its cells may have shifted."""
        width = len(self._header.names)
        if len(cells) < self._width:
            self.set_aside(_SHORT, number, cells)
        elif "".join(cells[width:]).strip():
            raise InputError(
                f"{self._label}: row {number} has {len(cells)} cells, but the header has {width}. "
                "Put quotes around cells that hold the separator, or set 'delimiter'."
            )
        return cells + [""] * (self._width - len(cells))

    def _report(self) -> None:
        for reason, numbers in self._aside.items():
            verb = "Left the last cells empty in" if reason == _SHORT else "Skipped"
            self._notes.warn(
                self._label,
                f"{verb} {counted(len(numbers), 'row')} {reason} "
                f"(first: row {numbers[0]}, '{self._samples[reason]}').",
            )
        if self._empty:
            self._notes.inform(self._label, f"Skipped {counted(self._empty, 'empty row')}.")


_SHORT = "shorter than the header"
