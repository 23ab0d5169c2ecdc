"""The rows of a CSV file or one like it."""

import csv
import io
from collections.abc import Iterator
from functools import partial
from itertools import islice

from agglom.core.errors import InputError, Problem
from agglom.inputs.files.grids import best_header, rows_to_search
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.limits import MAX_LINE
from agglom.inputs.files.outline import Row
from agglom.inputs.files.payloads import Payload
from agglom.inputs.sources import Source

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


def text_lines(payload: Payload, encoding: str) -> Iterator[str]:
    number = 0
    with io.TextIOWrapper(payload.open(), encoding=encoding, newline="") as text:
        try:
            for number, line in enumerate(iter(partial(text.readline, MAX_LINE), ""), start=1):
                if len(line) == MAX_LINE:
                    problem = Problem(
                        "row_too_long",
                        payload.label,
                        f"row {number} is longer than the limit of {MAX_LINE:,} characters.",
                        fields={"row": number},
                    )
                    raise InputError(problem)
                if "\0" in line:
                    problem = Problem(
                        "binary_data",
                        payload.label,
                        f"row {number} holds binary data.",
                        "Tables come as CSV, Excel, Parquet or Stata files. If this is text, set "
                        "'encoding'.",
                        fields={"row": number},
                    )
                    raise InputError(problem)
                yield line
        except UnicodeError:
            problem = Problem(
                "wrong_encoding",
                payload.label,
                f"the text after row {number} is not {encoding}.",
                "Set 'encoding'.",
                fields={"row": number, "encoding": encoding},
            )
            raise InputError(problem) from None


def delimiter_of(payload: Payload, encoding: str, layout: Layout, source: Source) -> str:
    """The separator under which one of the first rows is the best header."""
    if source.delimiter:
        return source.delimiter
    lines = list(islice(text_lines(payload, encoding), rows_to_search(source)))

    def merit(delimiter: str) -> tuple[tuple[bool, int], int]:
        rows = [(number, _split(line, delimiter)) for number, line in enumerate(lines, start=1)]
        header = best_header(rows, layout, source)[1]
        named = any(header.names[at] for at in header.used.values())
        if delimiter == " " and (header.missing or header.spread or not named):
            return (False, -1), 0  # Any title would pass for a header of words.
        return header.fit, len(header.names) if delimiter != " " else 0

    return max(DELIMITERS, key=merit)


def delimited_rows(payload: Payload, encoding: str, delimiter: str) -> Iterator[Row]:
    lines = text_lines(payload, encoding)
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            record.append(line)
            yield line

    reader = csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        number = reader.line_num + 1
        record.clear()
        try:
            yield number, next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            # Text after a closing quote is harmless. A quote that runs on swallows rows.
            if len(record) > 1 or "expected after" not in str(error):
                problem = Problem(
                    "unclosed_quote",
                    payload.label,
                    f"a quote that opens in row {number} is never closed, or a cell there is over "
                    f"{csv.field_size_limit():,} characters long.",
                    fields={"row": number},
                )
                raise InputError(problem) from None
            yield number, _split(record[0], delimiter)


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
