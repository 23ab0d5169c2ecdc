"""Streaming the official patent tables, which are too large to read whole."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import islice

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from agglom.core.errors import InputError, counted, examples
from agglom.core.notes import Notes
from agglom.inputs.files.delimited import text_lines
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.sources import Source

_BLOCK_BYTES = 1 << 23


class BulkFiles:
    """The files of one input. Each is recognised by its columns, whatever it is called."""

    def __init__(self, source: Source, tables: Mapping[str, Sequence[str]], notes: Notes) -> None:
        self._encoding = source.encoding or ("latin-1" if source.format == "nber" else "utf-8")
        self._tables, self._notes = tables, notes
        headers = {payload: self._header(payload) for payload in payloads(source)}
        self._headers = headers
        self._files = {
            table: [
                payload for payload, (_, names) in headers.items() if set(columns) <= set(names)
            ]
            for table, columns in tables.items()
        }
        self.label = examples((payload.label for payload in headers), 2)
        for table, found in self._files.items():
            if not found:
                raise InputError(
                    f"{self.label}: format '{source.format}' needs the table {table} in 'path', "
                    f"with the columns {', '.join(tables[table])}."
                )

    def batches(self, table: str) -> Iterator[pd.DataFrame]:
        """The table's columns as text, a few megabytes at a time."""
        for payload in self._files[table]:
            try:
                yield from self._stream(payload, self._tables[table])
            except (pa.ArrowInvalid, UnicodeError) as error:
                reason = str(error)[:120]
                raise InputError(
                    f"{payload.label}: cannot be read as {table} ({reason})."
                ) from None

    def read(
        self, table: str, keep: Callable[[pd.DataFrame], pd.DataFrame] | None = None
    ) -> pd.DataFrame:
        empty = pd.DataFrame(columns=list(self._tables[table]), dtype="str")
        parts = [keep(part) if keep else part for part in self.batches(table)]
        return pd.concat(parts or [keep(empty) if keep else empty], ignore_index=True)

    def _header(self, payload: Payload) -> tuple[str, list[str]]:
        with closing(text_lines(payload, self._encoding)) as lines:  # type: ignore[type-var]
            line = "".join(islice(lines, 1)).removeprefix("\ufeff").removeprefix("ï»¿")
        delimiter = "\t" if "\t" in line else ","
        return delimiter, [name.strip().strip('"').lower() for name in line.split(delimiter)]

    def _stream(self, payload: Payload, columns: Sequence[str]) -> Iterator[pd.DataFrame]:
        delimiter, names = self._headers[payload]
        skipped = [0]

        def skip(row: object) -> str:
            skipped[0] += 1
            return "skip"

        reading = {"column_names": names, "skip_rows": 1, "encoding": self._encoding}
        parsing = {"delimiter": delimiter, "newlines_in_values": True}
        with payload.open() as stream:
            for batch in csv.open_csv(
                stream,
                csv.ReadOptions(**reading, block_size=_BLOCK_BYTES, use_threads=False),
                csv.ParseOptions(**parsing, invalid_row_handler=skip),
                csv.ConvertOptions(
                    include_columns=columns, column_types=dict.fromkeys(columns, pa.string())
                ),
            ):
                yield batch.to_pandas().apply(lambda column: column.astype("str").str.strip())
        if skipped[0]:
            rows = counted(skipped[0], "row")
            self._notes.warn(payload.label, f"Skipped {rows} with the wrong number of cells.")
