"""Result tables as one Excel workbook, with its contents and the meanings of its columns."""

import math
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from agglom.journal.codebook import codebook, short_name
from agglom.report.stored import StoredTable

MAX_ROWS = 1_048_575
"""Below the heading."""
MAX_COLUMNS = 16_384
MAX_CHARACTERS = 32_767
_SHEET_NAME = 31
_OPTIONS = {"constant_memory": True, "use_zip64": True}


def write_workbook(tables: Mapping[str, StoredTable], folder: Path) -> tuple[int, list[str]]:
    """Returns the number of tables written, and a warning for each that Excel cannot hold."""
    excesses = {file: _excess(table) for file, table in tables.items()}
    sheets = {file: short_name(file, _SHEET_NAME) for file in tables if not excesses[file]}
    contents = pd.DataFrame(
        {
            "sheet": sheets.get(file, ""),
            "file": file,
            "rows": len(table.rows),
            "meaning": table.meaning,
            "note": f"Left out: {excesses[file]}." if excesses[file] else "",
        }
        for file, table in tables.items()
    )
    meanings = codebook({sheet: tables[file] for file, sheet in sheets.items()}, "sheet")
    try:
        with xlsxwriter.Workbook(folder / "results.xlsx", _OPTIONS) as book:
            # A fixed date keeps the file the same from run to run.
            book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
            _add_sheet(book, "contents", contents)
            _add_sheet(book, "columns", meanings)
            for file, sheet in sheets.items():
                _add_sheet(book, sheet, tables[file].rows)
    except FileCreateError as error:
        raise error.args[0] from None
    warnings = [
        f"{file} is left out of the workbook: {excess}. Read that file itself, or use --to dta."
        for file, excess in excesses.items()
        if excess
    ]
    return len(sheets), warnings


def _excess(table: StoredTable) -> str:
    rows, columns = table.rows.shape
    if rows > MAX_ROWS:
        return f"it has {rows:,} rows, and Excel's limit is {MAX_ROWS:,}"
    if columns > MAX_COLUMNS:
        return f"it has {columns:,} columns, and Excel's limit is {MAX_COLUMNS:,}"
    for field in table.fields:
        if field.kind == "text" and (table.rows[field.name].str.len() > MAX_CHARACTERS).any():
            return f"a cell of {field.name} is over Excel's limit of {MAX_CHARACTERS:,} characters"
    return ""


def _add_sheet(book: Any, name: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    # With this format, a code keeps its zeros also when its cell is edited.
    as_text = book.add_format({"num_format": "@"})
    bold = book.add_format({"bold": True})
    for at, (heading, column) in enumerate(table.items()):
        is_text = pd.api.types.is_string_dtype(column)
        longest = max(map(len, column.dropna().head(1000)), default=0) if is_text else 10
        sheet.set_column(at, at, min(max(longest, len(str(heading))) + 3, 80))
        _write_text(sheet, 0, at, str(heading), bold)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), table.shape[1] - 1)
    for row, values in enumerate(table.astype(object).itertuples(index=False, name=None), 1):
        for at, value in enumerate(values):
            if isinstance(value, str):
                _write_text(sheet, row, at, value, as_text)
            elif isinstance(value, bool):
                sheet.write_boolean(row, at, value)
            elif pd.isna(value):
                continue
            elif math.isinf(value):
                _write_text(sheet, row, at, str(value), as_text)
            else:
                sheet.write_number(row, at, value)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take the whole of this for its own markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    elif text:
        sheet.write_string(row, column, text, style)
