"""How a table is made to fit the page of a plain `article`, at 10, 11 or 12 points.

Widths are estimated from those of Computer Modern's letters, in ems of the table's own font.
"""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

_LETTER_WIDTHS = {
    "il.,:;'!|[]^": 0.28,
    " -fj": 0.34,
    "Irst()": 0.4,
    "cez": 0.45,
    "0123456789ago/": 0.5,
    "bdhknpquvxyJS": 0.56,
    "wBCEFLPTZ": 0.73,
    "ADGHKNOQRUVXY−×": 0.79,
    "m%": 0.84,
}
_WIDTH_OF = {letter: width for letters, width in _LETTER_WIDTHS.items() for letter in letters}
_OTHER_WIDTH = 1.03
_NARROWEST_TEXT = 7.5
_COMFORTABLE_TEXT = 14.0
"""A smaller font is better than wrapping text to less than this."""
_LONGEST_WORD = 12.0
"""A longer word may be broken anywhere."""
_MOST_HEADING_LINES = 3
_MOST_KEY_COLUMNS = 2


@dataclass(frozen=True)
class FontSize:
    command: str
    page_width: float
    page_lines: int
    padding: float
    """On each side of the line between two columns."""


_SIZES = (
    FontSize("small", 35.5, 40, 0.5),
    FontSize("footnotesize", 38.8, 45, 0.4),
    FontSize("scriptsize", 42.3, 56, 0.35),
)


@dataclass(frozen=True, eq=False)
class PrintedColumn:
    heading: str
    cells: Sequence[str]
    is_text: bool

    @cached_property
    def widest_cell(self) -> float:
        return max(map(width_of, self.cells), default=0)

    @cached_property
    def least_width(self) -> float:
        """With its heading on three lines, and its text wrapped."""
        cells = self.widest_cell
        if self.is_text:
            longest_word = max(map(_widest_word, self.cells), default=0)
            cells = min(cells, max(longest_word, _NARROWEST_TEXT))
        return max(cells, _width_for_lines(self.heading, _MOST_HEADING_LINES))

    @cached_property
    def comfortable_width(self) -> float:
        cells = min(self.widest_cell, _COMFORTABLE_TEXT) if self.is_text else self.widest_cell
        return max(cells, _width_for_lines(self.heading, 2), self.least_width)


@dataclass(frozen=True)
class ColumnGroup:
    """Columns that fit side by side."""

    size: FontSize
    widths: dict[PrintedColumn, float]


def column_groups(columns: Sequence[PrintedColumn]) -> list[ColumnGroup]:
    """One group or, if even the smallest font is too wide, several with the same first columns."""
    if group := _fitted(columns):
        return [group]
    keys = _key_columns(columns)
    others = columns[len(keys) :]
    parts = [keys]
    for count in range(1, len(others) + 1):
        parts = [[*keys, *part] for part in _even_parts(others, count)]
        if all(map(_fitted, parts)):
            break
    return [_at_size(part, _SIZES[-1]) for part in parts]


def width_of(text: str) -> float:
    letters = unicodedata.normalize("NFD", text)  # An accent adds no width.
    unaccented = (letter for letter in letters if not unicodedata.combining(letter))
    return sum(_WIDTH_OF.get(letter, _OTHER_WIDTH) for letter in unaccented)


def lines_of(text: str, width: float) -> list[str]:
    """The text, wrapped to this width."""
    lines: list[str] = []
    for word in text.split():
        for at, piece in enumerate(pieces_of(word, width)):
            if lines and at == 0 and width_of(f"{lines[-1]} {piece}") <= width:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return lines or [""]


def pieces_of(word: str, width: float) -> list[str]:
    """The word itself, unless it is wider than `width`. It breaks after a hyphen, if it can."""
    pieces = [""]
    for part in re.split(r"(?<=[-/])", word):
        unbreakable = [part] if width_of(part) <= width else list(part)
        for unit in unbreakable:
            if pieces[-1] and width_of(pieces[-1] + unit) > width:
                pieces.append("")
            pieces[-1] += unit
    return pieces


def _fitted(columns: Sequence[PrintedColumn]) -> ColumnGroup | None:
    for size in _SIZES:
        if sum(column.comfortable_width for column in columns) <= _room(columns, size):
            return _at_size(columns, size)
    if sum(column.least_width for column in columns) <= _room(columns, _SIZES[-1]):
        return _at_size(columns, _SIZES[-1])
    return None


def _at_size(columns: Sequence[PrintedColumn], size: FontSize) -> ColumnGroup:
    """Each column gets its least width, and the room that is left goes to the preferred widths."""
    widths = {column: column.least_width for column in columns}
    for preferred in _preferred_widths(columns):
        room = _room(columns, size) - sum(widths.values())
        lacking = {column: max(preferred[column] - widths[column], 0) for column in columns}
        if room <= 0 or not any(lacking.values()):
            continue
        share = min(1, room / sum(lacking.values()))
        widths = {column: widths[column] + share * lacking[column] for column in columns}
    return ColumnGroup(size, {column: width + 1e-9 for column, width in widths.items()})


def _preferred_widths(columns: Sequence[PrintedColumn]) -> Iterator[dict[PrintedColumn, float]]:
    """In the order in which they matter: comfort, no wrapped cell, and headings on one line."""
    yield {column: column.comfortable_width for column in columns}
    yield {column: column.widest_cell for column in columns}
    yield {column: min(width_of(column.heading), _LONGEST_WORD) for column in columns}


def _room(columns: Sequence[PrintedColumn], size: FontSize) -> float:
    return size.page_width - 2 * size.padding * (len(columns) - 1)


def _even_parts(columns: Sequence[PrintedColumn], count: int) -> list[Sequence[PrintedColumn]]:
    ends = [math.ceil(part * len(columns) / count) for part in range(count + 1)]
    return [columns[start:end] for start, end in pairwise(ends)]


def _key_columns(columns: Sequence[PrintedColumn]) -> list[PrintedColumn]:
    """Those that say what a row is about: the first, and the second if it is a text too."""
    first, *others = columns[:_MOST_KEY_COLUMNS]
    return [first, *(column for column in others if column.is_text)]


def _widest_word(text: str) -> float:
    return min(max(map(width_of, text.split()), default=0), _LONGEST_WORD)


def _width_for_lines(heading: str, most_lines: int) -> float:
    """The least width at which a heading takes so many lines. A very long one takes more."""
    width = _widest_word(heading)
    while width < _LONGEST_WORD and len(lines_of(heading, width)) > most_lines:
        width += 0.25
    return width
