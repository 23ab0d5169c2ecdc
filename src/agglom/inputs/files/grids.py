"""From rows of cells to a table: find the header, and set aside what is not data."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, shorten
from agglom.inputs.cells.numbers import is_missing_mark, looks_numeric
from agglom.inputs.cells.text import simplified
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import NUMERIC, Layout
from agglom.inputs.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_EMPTY_ROWS, MAX_ROWS
from agglom.inputs.files.outline import SAMPLE_ROWS, FileSample, Outline, Row, joined_header
from agglom.inputs.files.plain_rows import NotPlain, PlainRows
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.rows import HEADING
from agglom.inputs.sources import Position, Source

HEADER_ROWS = 50
"""The header must be among this many first rows, and notes among as many last ones."""
_CHUNK_CELLS = 500_000


def best_header(rows: list[Row], layout: Layout, source: Source) -> tuple[int, Header]:
    """The position of the header's last row, and the header. Unless the study says where it is,
    it is the row that fits the layout best."""
    if source.header:
        return _stated_header(rows, layout, source)
    if source.rows:
        rows = [row for row in rows if row[0] < source.rows[0]]
    tops = [cells[: MAX_COLUMNS + 1] for _, cells in rows or [(0, [])]]
    # Below the first row, one of numbers alone names none of our columns.
    named = [at for at, cells in enumerate(tops) if not at or not "".join(cells).isdigit()]
    headers = {at: Header.of(tops[at], layout, source) for at in named}
    widest = max(len(cells) - cells.count("") for cells in tops)

    def merit(position: int) -> tuple[tuple[bool, int], bool]:
        return headers[position].fit, 2 * sum(map(bool, headers[position].names)) > widest

    if source.rows:  # The nearest of those that fit, since other tables may stand above.
        best = max(reversed(headers), key=merit)
        return best, headers[best]
    best = max(headers, key=merit)
    by_position = any(isinstance(p, Position) for n in source.columns for p in source.parts_of(n))
    if headers[best].missing or by_position:
        # The names do not settle it, so the cells do.
        outlined = Outline.of(rows).names
        header = Header.of(tops[outlined], layout, source)
        if header.fit >= headers[best].fit:
            return outlined, header
    return best, headers[best]


def rows_to_search(source: Source) -> int:
    """How many of a file's first rows may hold the header."""
    stated = source.header or (source.rows or (0,))[:1]
    return max(stated) + HEADER_ROWS


def _stated_header(rows: list[Row], layout: Layout, source: Source) -> tuple[int, Header]:
    places = [at for at, (number, _) in enumerate(rows) if number in (source.header or ())]
    if source.header == [0]:
        width = max((len(cells) for _, cells in rows), default=0)
        return -1, Header.of([""] * width, layout, source)
    if len(places) > 1:
        names, levels = joined_header([rows[at][1] for at in places])
        return places[-1], Header.of(names, layout, source, levels)
    cells = rows[places[0]][1] if places else []
    return max(places, default=-1), Header.of(cells, layout, source)


def grid_table(
    rows: Iterator[Row],
    label: str,
    layout: Layout,
    source: Source,
    log: ReadLog,
    plain: PlainRows | None = None,
) -> tuple[pd.DataFrame, Header]:
    """The used columns as text, with each row's number. A wide table has a row for each cell."""
    first = list(islice(rows, rows_to_search(source)))
    position, header = best_header(first, layout, source)
    if len(header.names) > MAX_COLUMNS:
        raise InputError(f"{label}: has more than the limit of {MAX_COLUMNS:,} columns.")
    first += islice(rows, min(SAMPLE_ROWS, _CHUNK_CELLS // (1 + len(header.names))))
    above = first[: position + 1]
    below = first[position + 1 :]
    header = header.without_empty_twins(
        lambda at: not any(cells[at].strip() for _, cells in below if at < len(cells))
    )
    header_row = above[-1][0] if above else 0
    log.sample = log.sample or FileSample(header, below, first, header_row)
    log.acted("header")
    body = _Body(header, label, log)
    for number, cells in above[:-1]:
        if number in (source.header or ()):
            continue
        if not (source.header or source.rows) and body.is_data(cells):
            problem = Problem(
                "data_above_header",
                label,
                f"row {number} looks like data, but is above the header.",
                fields={"row": number},
            )
            raise Fixable(problem, [{"header": header_row}])
        body.set_aside("above the header", number, cells)
    if header.spread:
        _warn_if_numbers_have_no_header(header, header_row, below, label, log)
    return body.read(chain(below, rows), plain), header


def _warn_if_numbers_have_no_header(
    header: Header, header_row: int, below: list[Row], label: str, log: ReadLog
) -> None:
    """Among the columns of a wide table, numbers with no name would be lost."""
    rows = [cells for _, cells in below[:HEADER_ROWS] if len(cells) >= len(header.names)]
    lost = [
        at
        for at in header.left_aside
        if at > min(header.spread)
        and not header.names[at]
        and 2 * sum(looks_numeric(cells[at]) for cells in rows) > len(rows)
    ]
    if not lost:
        return
    columns = f"{counted(len(lost), 'column')} of numbers"
    first = f"(first: column {lost[0] + 1})"
    named_below = rows[0][lost[0]].strip() and not rows[0][min(header.used.values(), default=0)]
    if header.source.header or header.source.rows or not (named_below or len(lost) > 1):
        log.warn(label, f"{columns} went unread for want of a name {first}.", "unnamed columns")
        return
    finding = f"{columns} would be lost for want of a name"
    problem = Problem(
        "unnamed_columns",
        label,
        f"{finding} {first}.",
        "If merged cells stand over them, 'header' lists the rows of names.",
        fields={"positions": lost},
        short_finding=f"{finding}.",
    )
    raise Fixable(problem, [{"header": [header_row, header_row + 1]}])


def lengthened(
    frame: pd.DataFrame, header: Header, cells_of: Callable[[list[int]], pd.Series]
) -> pd.DataFrame:
    """One row for each cell of a wide table. `cells_of` gives those of some columns, row by row."""
    columns = next(iter(header.wide_columns.values()))
    long = frame.take(np.arange(len(frame)).repeat(len(columns))).reset_index(drop=True)
    which = np.tile(np.arange(len(columns)), len(frame))
    keys = pd.Series([key for key, _ in columns], dtype="str")
    headings = pd.Series([header.names[at] for _, at in columns], dtype="category")
    added = {
        str(header.across): keys.take(which).reset_index(drop=True),
        HEADING: headings.take(which).reset_index(drop=True),
    }
    for value, found in header.wide_columns.items():
        added[value] = cells_of([dict(found)[key] for key, _ in columns])
    return long.assign(**added)


class _Body:
    def __init__(self, header: Header, label: str, log: ReadLog) -> None:
        self._header = header
        self._label = label
        self._log = log
        self._positions = header.positions(label)
        numeric = [self._positions.get(name) for name in header.layout.of_kind(*NUMERIC)]
        self._numeric = [at for at in numeric if at is not None] + header.spread
        named = [at for at, name in enumerate(header.names) if name]
        self._width = 1 + max([*named, *self._positions.values()])
        self._aside: dict[str, list[int]] = {}
        self._samples: dict[str, str] = {}
        self._empty = 0

    def read(self, rows: Iterator[Row], plain: PlainRows | None) -> pd.DataFrame:
        stated = self._header.source.rows
        filled = self._filled(self._between(rows, *stated) if stated else rows)
        filled = filled if stated else self._after_header(filled)
        size = max(2 * HEADER_ROWS, _CHUNK_CELLS // self._width)
        frames = []
        total = 0
        chunk = list(islice(filled, min(size, 2 * SAMPLE_ROWS)))
        sample = [
            cells for _, cells in chunk[:: 1 + len(chunk) // 500] if len(cells) >= self._width
        ]
        others = self._header.others(lambda at: len({cells[at] for cells in sample}))
        self._positions = self._positions | others
        ahead = list(islice(filled, HEADER_ROWS))
        filled = chain(ahead, filled)
        if plain and len(ahead) == HEADER_ROWS and not (stated or self._header.spread):
            with suppress(NotPlain):
                return self._read_quickly(chunk, plain)
        while following := list(islice(filled, size)):
            chunk += following
            chunk, held = chunk[:-HEADER_ROWS], chunk[-HEADER_ROWS:]
            frames.append(self._frame(chunk))
            total += len(chunk)
            chunk = held
            self._require_modest(total)
        frames.append(self._frame(chunk if stated and stated[1] else self._before_notes(chunk)))
        self._report()
        return pd.concat(frames, ignore_index=True)

    def _read_quickly(self, top: list[Row], plain: PlainRows) -> pd.DataFrame:
        """The rows below `top` in bulk, unless one of them might have to be set aside."""
        names = self._header.names
        total = len(top)
        named = next((at for at, name in enumerate(names) if name), 0)
        frames = []
        last = top[-1][1]
        for batch in plain.batches(top[-1][0], len(names)):
            repeats_header = batch.iloc[:, named].str.strip(" \t\ufeff") == names[named]
            if repeats_header.any() or _has_empty_row(batch):
                raise NotPlain
            columns = {name: batch.iloc[:, at] for name, at in self._positions.items()}
            frames.append(pd.DataFrame(columns).assign(row=batch.index))
            last = list(batch.iloc[-1]) if len(batch) else last
            total += len(batch)
            self._require_modest(total)
        if self._is_note(last):
            raise NotPlain
        table = pd.concat([self._frame(top), *frames], ignore_index=True)
        self._report()
        return table

    def _require_modest(self, rows: int) -> None:
        cells = rows * (len(self._positions) + len(self._header.spread))
        if rows > MAX_ROWS or cells > MAX_CELLS:
            problem = Problem(
                "too_many_rows",
                self._label,
                f"is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells.",
            )
            raise InputError(problem)

    def is_data(self, cells: list[str]) -> bool:
        """Whether a row is as full as the header and has numbers where they belong."""
        ours = self._header.used.values()
        full = len(cells) >= self._width and all(cells[at].strip() for at in ours)
        numbers = full and all(looks_numeric(cells[at]) for at in self._numeric)
        return numbers and len(self._numeric) > 0 and not self._header.spread

    def set_aside(self, reason: str, number: int, cells: list[str]) -> None:
        if text := " ".join(filter(None, map(str.strip, cells))):
            self._aside.setdefault(reason, []).append(number)
            self._samples.setdefault(reason, shorten(text, 40))

    def _between(self, rows: Iterator[Row], first: int, last: int | None) -> Iterator[Row]:
        self._log.acted("rows")
        for number, cells in rows:
            if first <= number <= (last or number):
                yield number, cells
            else:
                self.set_aside("outside 'rows'", number, cells)

    def _filled(self, rows: Iterator[Row]) -> Iterator[Row]:
        names = list(self._header.names)
        last = names[self._width - 1]
        for number, cells in rows:
            if not (cells and cells[0].strip()) and not "".join(cells).strip():
                self._empty += 1
                if self._empty > MAX_EMPTY_ROWS + (number - self._empty):
                    problem = Problem(
                        "too_many_empty_rows", self._label, "is over the limit on empty rows."
                    )
                    raise InputError(problem)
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
        if any(looks_numeric(upper) and looks_numeric(lower) for upper, lower in pairs):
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
        return all(
            name and simplified(name) in simplified(cell) and " " in cell for name, cell in pairs
        )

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
        # A numbered footnote has its mark in one cell and its sentence in the next.
        marked = len(filled) == 2 < self._width and 0 < len(cells[0].strip()) <= 3
        if self._numeric and marked and len(filled[1].split()) > 2:
            return True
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
        if not self._header.spread:
            return frame
        return lengthened(
            frame,
            self._header,
            lambda places: pd.Series([row[at] for row in cells for at in places], dtype="str"),
        )

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """A row at the header's width, unless its cells may have shifted."""
        width = len(self._header.names)
        if len(cells) < self._width:
            self.set_aside(_SHORT, number, cells)
        elif "".join(cells[width:]).strip():
            problem = Problem(
                "too_many_cells",
                self._label,
                f"row {number} has {len(cells)} cells, but the header has {width}.",
                "Put quotes around cells that hold the separator, or set 'delimiter'.",
                fields={"row": number, "cells": len(cells), "width": width},
            )
            raise InputError(problem)
        return cells + [""] * (self._width - len(cells))

    def _report(self) -> None:
        for reason, numbers in self._aside.items():
            verb = "Left the last cells empty in" if reason == _SHORT else "Skipped"
            self._log.warn(
                self._label,
                f"{verb} {counted(len(numbers), 'row')} {reason} "
                f"(first: row {numbers[0]}, '{self._samples[reason]}').",
                f"rows {reason}",
            )
        if self._empty:
            self._log.inform(
                self._label, f"Skipped {counted(self._empty, 'empty row')}.", "empty rows"
            )


def _has_empty_row(batch: pd.DataFrame) -> bool:
    for name in batch.columns:
        batch = batch[batch[name].str.strip() == ""]
        if batch.empty:
            return False
    return True


_SHORT = "shorter than the header"
