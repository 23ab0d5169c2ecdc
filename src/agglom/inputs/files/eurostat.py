"""Eurostat's two layouts of text, as plain rows."""

import re
from collections.abc import Iterator
from itertools import chain

from agglom.inputs.files.outline import Row

_PACKED_HEADER = re.compile(r'\s*"?\s*[\w,]+\\\w+ *(?:"? *([\t;])|" *(,))')


def packed_delimiter(line: str) -> str | None:
    """In the TSV, the first cell holds all the keys, as in `freq,unit,geo\\TIME_PERIOD`."""
    found = _PACKED_HEADER.match(line)
    return found and (found[1] or found[2])


def unpacked(rows: Iterator[Row]) -> Iterator[Row]:
    """The TSV with a row for each value, as SDMX-CSV has it."""
    number, (keys, *columns) = next(rows)
    down, across = keys.strip().split("\\")
    columns = [column.strip() for column in columns]
    yield number, [*down.split(","), across, "OBS_VALUE"]
    for number, cells in rows:
        keys_of_row = cells[0].split(",") if cells else []
        for column, value in zip(columns, cells[1:] + [""] * len(columns), strict=False):
            if keys_of_row and re.search(r"\d", column):
                yield number, [*keys_of_row, column, value]


def without_labels(rows: Iterator[Row]) -> Iterator[Row]:
    """SDMX-CSV may write a label after each code, as in `DE11:Stuttgart`. Other rows stay."""
    first = next(rows, None)
    if first is None or first[1][:1] not in (["DATAFLOW"], ["STRUCTURE"]):
        return chain([first] if first else [], rows)
    return (
        (number, [re.sub(r"^([\w-]+): ?\S.*", r"\1", cell) for cell in cells])
        for number, cells in chain([first], rows)
    )
