"""Tables for LaTeX. They need the booktabs package and no other."""

import math
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from agglom.report.latex_layout import (
    ColumnGroup,
    PrintedColumn,
    column_groups,
    lines_of,
    pieces_of,
    width_of,
)
from agglom.report.latex_text import escaped, with_fonts

_CAPTION_WIDTH = 30
"""In ems."""
_FLOATS_AT_ONCE = 10
"""LaTeX stops if too many tables wait for a page."""
_POWER_OF_TEN = re.compile(r"(−?\d\.\d\d) × 10\^(-?\d+)")


def latex_table(table: pd.DataFrame, caption: str) -> str:
    """One `table` environment, or several if the rows or the columns would overflow a page."""
    columns = [_column(table.iloc[:, at]) for at in range(table.shape[1])]
    caption_lines = len(lines_of(f"Table 99: {caption} (continued)", _CAPTION_WIDTH))
    lines = []
    parts = [
        (group, rows) for group in column_groups(columns) for rows in _pages(group, caption_lines)
    ]
    for number, (group, rows) in enumerate(parts):
        if number and number % _FLOATS_AT_ONCE == 0:
            lines.append(r"\clearpage")
        lines += _environment(group, rows, caption, continued=number > 0)
    return with_fonts("\n".join(lines) + "\n")


def _environment(group: ColumnGroup, rows: list[int], caption: str, continued: bool) -> list[str]:
    columns = group.widths.items()
    alignments = "".join(_alignment(column) for column in group.widths)
    headings = [_heading(column, width) for column, width in columns]
    body = [[_cell(column, row, width) for column, width in columns] for row in rows]
    if continued:  # It keeps the number of the first part.
        captioning = rf"\addtocounter{{table}}{{-1}}\caption{{{escaped(caption)} (continued)}}"
    else:
        captioning = rf"\caption{{{escaped(caption)}}}"
    return [
        r"\begin{table}[htbp]",
        rf"\centering\{group.size.command}\setlength{{\tabcolsep}}{{{group.size.padding}em}}",
        captioning + r"\smallskip",
        rf"\begin{{tabular}}{{@{{}}{alignments}@{{}}}}",
        r"\toprule",
        " & ".join(headings) + r" \\",
        r"\midrule",
        *(" & ".join(cells) + r" \\" for cells in body),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
    ]


def _pages(group: ColumnGroup, caption_lines: int) -> Iterator[list[int]]:
    """The numbers of the rows on each page."""
    columns = group.widths.items()
    heading_lines = max(len(lines_of(column.heading, width)) for column, width in columns)
    # A caption is set in the larger font of the text, and the rules take two lines.
    room = group.size.page_lines - math.ceil(1.5 * caption_lines) - heading_lines - 2
    first_column = next(iter(group.widths))
    rows: list[int] = []
    used = 0
    for row in range(len(first_column.cells)):
        height = max(_height(column, row, width) for column, width in columns)
        if rows and used + height > room:
            yield rows
            rows = []
            used = 0
        rows.append(row)
        used += height
    yield rows


def _height(column: PrintedColumn, row: int, width: float) -> int:
    return 1 if column.widest_cell <= width else len(lines_of(column.cells[row], width))


def _alignment(column: PrintedColumn) -> str:
    return "l" if column.is_text else "r"


def _heading(column: PrintedColumn, width: float) -> str:
    lines = [escaped(line) for line in lines_of(column.heading, width)]
    if len(lines) == 1:
        return lines[0]
    stacked = r"\\".join(lines)
    return rf"\begin{{tabular}}[b]{{@{{}}{_alignment(column)}@{{}}}}{stacked}\end{{tabular}}"


def _cell(column: PrintedColumn, row: int, width: float) -> str:
    text = column.cells[row]
    if not column.is_text and (power := _POWER_OF_TEN.fullmatch(text)):
        return rf"${power[1].replace('−', '-')} \times 10^{{{power[2]}}}$"
    if column.widest_cell <= width or width_of(text) <= width:
        return escaped(text)
    words = [r"\allowbreak{}".join(map(escaped, pieces_of(word, width))) for word in text.split()]
    return rf"\parbox[t]{{{width:.2f}em}}{{\raggedright\strut {' '.join(words)}\strut}}"


def _column(values: pd.Series) -> PrintedColumn:
    is_text = not pd.api.types.is_numeric_dtype(values)
    if pd.api.types.is_float_dtype(values):
        typical = values[values != 0].abs().median()
        cells = ["" if pd.isna(value) else _decimal(value, typical) for value in values]
    else:
        cells = ["" if pd.isna(value) else _exact(value, values) for value in values]
    return PrintedColumn(str(values.name), cells, is_text)


def _exact(value: Any, column: pd.Series) -> str:
    if pd.api.types.is_bool_dtype(column):
        return "yes" if value else "no"
    if pd.api.types.is_integer_dtype(column) and column.name != "Year":
        return f"{value:,}".replace("-", "−")
    return str(value)


def _decimal(value: float, typical: float) -> str:
    """The column's typical size sets the number of decimals."""
    if pd.isna(typical) or typical < 1e-4:
        return _scientific(value)
    if typical >= 10:
        decimals = 1
    elif typical >= 0.01:
        decimals = 3
    else:
        decimals = 5
    return f"{value:z,.{decimals}f}".replace("-", "−")


def _scientific(value: float) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:z.0f}".replace("-", "−")
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{mantissa.replace('-', '−')} × 10^{int(exponent)}"
