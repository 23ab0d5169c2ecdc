"""Where a file's header and data lie, judged from the cells alone and not from their names."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from agglom.inputs.cells.codes import as_text
from agglom.inputs.cells.numbers import looks_numeric
from agglom.inputs.files.headers import Header, heading

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""
SAMPLE_ROWS = 5000
_MOST_HEADER_ROWS = 4
_MOST_COLUMNS = 200


@dataclass(frozen=True)
class FileSample:
    """The top of an input's first file, from which remedies are guessed."""

    header: Header
    body: pd.DataFrame | list[Row]
    rows: Sequence[Row] = ()
    """Of a text file or a sheet, the first rows with all that stands above the header."""
    header_row: int = 0

    @cached_property
    def columns(self) -> dict[int, pd.Series]:
        """The text of each column but the shapes, by position."""
        names = self.header.names[:_MOST_COLUMNS]
        if isinstance(self.body, pd.DataFrame):
            positions = [at for at, name in enumerate(names) if name != "geometry"]
            return {at: as_text(self.body.iloc[:, at]).reset_index(drop=True) for at in positions}
        rows = [cells for _, cells in self.body]
        usual = pd.Series([_filled(cells) for cells in rows], dtype=float).median()
        rows = [cells + [""] * len(names) for cells in rows if 2 * _filled(cells) > usual]
        return {
            at: as_text(pd.Series([cells[at] for cells in rows], dtype="str"))
            for at in range(len(names))
        }

    def first_table(self) -> list[int] | None:
        """Its first and last row of data, if other matter follows below."""
        last = Outline.of(self.rows).last_row_of_data(self.rows) if self.rows else None
        return [self.header_row + 1, last] if last and last > self.header_row else None


@dataclass(frozen=True)
class Outline:
    """Positions among the rows that were given."""

    header: list[int]
    """The rows that seem to be the header. None do if the file starts with data."""
    names: int
    """The one of them that names most columns."""
    numeric: list[int]
    """The columns of numbers."""

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Outline":
        grid = [cells[:_MOST_COLUMNS] for _, cells in rows]
        widest = max(map(_filled, grid), default=0)
        full = [at for at, cells in enumerate(grid) if 2 * _filled(cells) > widest]
        lower = [grid[at] for at in full[len(full) // 2 :]]
        numeric = [
            column
            for column in range(max(map(len, lower), default=0))
            if 2 * sum(looks_numeric(_cell(cells, column)) for cells in lower) > len(lower)
        ]
        first = next((at for at, cells in enumerate(grid) if _is_data(cells, numeric)), None)
        if first is None:
            return cls(full[:1], full[0] if full else 0, numeric)
        header = [first] if _is_numbered_header(grid[first], numeric) else []
        # A title stands in the first column, which may be one of numeric codes.
        headed = [column for column in numeric if column] or numeric
        for at in range(first - 1, -1, -1):
            if any(_cell(grid[at], column) for column in headed) and not _is_title(grid[at]):
                header.insert(0, at)
            elif header or _filled(grid[at]):
                break
        header = header[-_MOST_HEADER_ROWS:]

        def named(at: int) -> int:
            return len({_cell(grid[at], column) for column in numeric} - {""})

        return cls(header, max(header, key=named, default=first), numeric)

    def last_row_of_data(self, rows: Sequence[Row]) -> int | None:
        """The number of the row that ends the first table, if other matter follows a gap."""
        last = None
        gap = False
        for number, cells in rows[max(self.header, default=-1) + 1 :]:
            if not _filled(cells):
                gap = True
            elif _is_data(cells, self.numeric):
                last = number
                gap = False
            elif last and gap:
                return last
        return None


def joined_header(rows: Sequence[Sequence[str]]) -> tuple[list[str], list[list[str]]]:
    """The names of a header of several rows, and the rows with merged cells written out."""
    width = max(map(len, rows))
    levels = [[heading(_cell(cells, at)) for at in range(width)] for cells in rows]
    for depth, level in enumerate(levels[:-1]):
        has_parts = [any(lower[at] for lower in levels[depth + 1 :]) for at in range(width)]
        for at in range(1, width):
            same_group = all(upper[at] == upper[at - 1] for upper in levels[:depth])
            if not level[at] and has_parts[at] and has_parts[at - 1] and same_group:
                level[at] = level[at - 1]
    columns = zip(*levels, strict=True)
    return [" ".join(dict.fromkeys(filter(None, column))) for column in columns], levels


def _cell(cells: Sequence[str], column: int) -> str:
    return cells[column].strip() if column < len(cells) else ""


def _filled(cells: Sequence[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def _is_data(cells: Sequence[str], numeric: list[int]) -> bool:
    return 2 * sum(looks_numeric(_cell(cells, column)) for column in numeric) > len(numeric)


def _is_title(cells: Sequence[str]) -> bool:
    """A sentence that the separator has cut is shorter than the table's rows."""
    return len(cells) <= 2 and " " in _cell(cells, 0) and _filled(cells) == len(cells)


def _is_numbered_header(cells: Sequence[str], numeric: list[int]) -> bool:
    """Years or codes in their order, after a first cell that is no number."""
    codes = [cell for column in numeric if (cell := _cell(cells, column)).isdigit()]
    ordered = len(codes) > 1 and codes == sorted(set(codes)) and len(set(map(len, codes))) == 1
    unlabelled = not _cell(cells, 0) or (0 in numeric and not looks_numeric(cells[0]))
    years = all(len(code) == 4 and code[:2] in ("19", "20") for code in codes)
    return ordered and (unlabelled or years or len(codes) > 4)
