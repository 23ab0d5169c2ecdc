"""The rows of an Excel or OpenDocument workbook."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import IO, Any

from python_calamine import CalamineError, CalamineWorkbook

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import examples, suggestion
from agglom.core.settings import as_list
from agglom.inputs.cells.codes import matches
from agglom.inputs.cells.text import EXACT
from agglom.inputs.files.grids import best_header, rows_to_search
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.limits import MAX_IN_MEMORY, MAX_SHEET_CELLS
from agglom.inputs.files.outline import Row
from agglom.inputs.files.payloads import Payload, open_archive
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.sources import Source

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""")


def workbook_sheets(
    payload: Payload, layout: Layout, source: Source, log: ReadLog
) -> dict[str, Iterator[Row]]:
    """The rows of each sheet to read, under its label."""
    if payload.head.startswith(b"PK"):
        _require_modest(payload)
    with _readable(payload.label):
        with payload.seekable() as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        names = _sheet_names(workbook, payload.label, layout, source)
        log.acted("sheet")
        if len(names) > 1:
            del log.files[payload.label]
            log.files |= dict.fromkeys(f"{payload.label}/{name}" for name in names)
            return {
                f"{payload.label}/{name}": _rows(workbook, name, payload.label) for name in names
            }
        if len(workbook.sheet_names) > 1:
            log.inform(payload.label, f"Read the sheet '{names[0]}'.", "sheet")
        return {payload.label: _rows(workbook, names[0], payload.label)}


@contextmanager
def _readable(label: str) -> Iterator[None]:
    try:
        yield
    except CalamineError as error:
        raise InputError(f"{label}: not a readable workbook ({error}).") from None


def _sheet_names(workbook: Any, label: str, layout: Layout, source: Source) -> list[str]:
    names: list[str] = workbook.sheet_names
    if source.sheet:
        chosen = []
        for wanted in as_list(source.sheet):
            found = [wanted] if wanted in names else [n for n in names if matches(n, [wanted])]
            if not found:
                hint = suggestion(wanted, names)
                raise InputError(f"{label}: no sheet '{wanted}' in {examples(names)}.{hint}")
            chosen += found
        return list(dict.fromkeys(chosen))
    if len(names) == 1:
        return names
    tops = {
        name: list(islice(_rows(workbook, name, label), rows_to_search(source))) for name in names
    }
    fits = {name: best_header(rows, layout, source)[1].fit for name, rows in tops.items()}
    best = [name for name in names if fits[name] == max(fits.values())]
    if len(best) > 1 and fits[best[0]][0]:
        problem = Problem(
            "sheet_not_chosen",
            label,
            f"the sheets {examples(best)} all fit.",
            "'sheet' chooses one, or stacks several.",
            fields={"sheets": best},
        )
        raise Fixable(
            problem,
            [{"sheet": "*" if best == names else best}, *({"sheet": name} for name in best)],
        )
    return best[:1]


def _rows(workbook: Any, name: str, label: str) -> Iterator[Row]:
    with _readable(label):
        sheet = workbook.get_sheet_by_name(name)
    # Empty columns on the left are not given, but count in a column's position.
    margin = [""] * sheet.start[1] if sheet.end else []
    for number, cells in enumerate(sheet.iter_rows() if sheet.end else [], start=1):
        yield number, margin + [_text(cell) for cell in cells]


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{EXACT}{cell!r}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def _require_modest(payload: Payload) -> None:
    """A sheet is loaded as one rectangle, so a single far cell could exhaust the memory."""
    with open_archive(payload.seekable(), payload.label) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_IN_MEMORY:
            raise InputError(f"{payload.label}: too large for a workbook. Save it as CSV.")
        for name in archive.namelist():
            if "worksheets/" in name and _span(archive.open(name)) > MAX_SHEET_CELLS:
                raise InputError(
                    f"{payload.label}: a sheet spans more than the limit of {MAX_SHEET_CELLS:,} "
                    "cells. Delete stray cells far from the table, or save it as CSV."
                )


def _span(sheet: IO[bytes]) -> int:
    columns = 0
    rows = 0
    tail = b""
    while chunk := sheet.read(1 << 22):
        if cells := _FILLED_CELL.findall(tail + chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            columns = max(columns, *map(_column_number, letters))
            rows = max(rows, *(int(number[:12]) for number in numbers))
        tail = chunk[-200:]
    return columns * rows


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1][:6]))
