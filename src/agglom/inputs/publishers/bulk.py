"""Streaming the official patent tables, which are too large to read whole."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import islice

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples, suggestion
from agglom.inputs.files.delimited import text_lines
from agglom.inputs.files.encodings import encoding_of
from agglom.inputs.files.headers import FILTER
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables.options import Filters, with_options
from agglom.inputs.tables.reader import require_known_columns

_BLOCK_BYTES = 1 << 23


class BulkFiles:
    """The files of one input. Each is recognised by its columns, whatever it is called."""

    def __init__(
        self,
        source: Source,
        tables: Mapping[str, Sequence[str]],
        layout: Layout,
        log: ReadLog,
        optional: Collection[str] = (),
    ) -> None:
        require_known_columns(source, layout)
        self._tables = tables
        self._layout = layout
        self._log = log
        self._filters = Filters(log)
        self._encodings = {p: encoding_of(p, source.encoding, log) for p in payloads(source, log)}
        headers = self._headers = {payload: self._header(payload) for payload in self._encodings}
        self._files = {
            table: [
                payload for payload, (_, names) in headers.items() if set(columns) <= set(names)
            ]
            for table, columns in tables.items()
        }
        self.label = examples((payload.label for payload in headers), 3)
        for table in (table for table in tables if not self.has(table) and table not in optional):
            raise InputError(
                f"{self.label}: format '{source.format}' needs the table {table} in 'path', "
                f"with the columns {', '.join(tables[table])}."
            )
        used = {payload for found in self._files.values() for payload in found}
        for payload in (payload for payload in headers if payload not in used):
            log.warn(
                payload.label,
                f"Is none of the tables that {layout.name} needs, and was not read.",
                "unknown table",
            )
        self._theirs = {name for payload in used for name in headers[payload][1]}
        self._filtered = [
            name for name in (*source.keep, *source.drop) if name not in layout.columns
        ]
        for name in (name for name in self._filtered if name.lower() not in self._theirs):
            hint = suggestion(name, [*self._theirs, *layout.columns])
            raise InputError(f"{self.label}: no column '{name}' to filter on.{hint}")

    def has(self, table: str) -> bool:
        return bool(self._files[table])

    def ours(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table under our names, with the options that go by those."""
        table = self._filters.apply(table.assign(file=self.label), skip=self._filtered)
        return with_options(table, self._layout, self.label, self._log)

    def conclude(self) -> None:
        self._filters.conclude(self.label)

    def batches(self, table: str, leads: bool = True) -> Iterator[pd.DataFrame]:
        """The table's columns as text, a few megabytes at a time.

        Only the rows of the table that `leads` count as read. The others are joined to it.
        """
        for payload in self._files[table]:
            filters = {
                name: name.lower()
                for name in self._filtered
                if name.lower() in self._headers[payload][1]
            }
            try:
                for batch in self._stream(
                    payload, list(dict.fromkeys([*self._tables[table], *filters.values()]))
                ):
                    self._log.read += len(batch) * leads
                    marked = batch.assign(
                        **{FILTER + ours: batch[theirs] for ours, theirs in filters.items()}
                    )
                    if filters:
                        marked = marked.assign(file=payload.label, row=marked.index + 2)
                        marked = self._filters.apply(marked, "\t", self._layout.columns, leads)
                    yield marked[list(self._tables[table])]
            except (pa.ArrowInvalid, UnicodeError) as error:
                reason = str(error)[:120]
                raise InputError(
                    f"{payload.label}: cannot be read as {table} ({reason})."
                ) from None

    def read(
        self,
        table: str,
        keep: Callable[[pd.DataFrame], pd.DataFrame] | None = None,
        leads: bool = False,
    ) -> pd.DataFrame:
        empty = pd.DataFrame(columns=list(self._tables[table]), dtype="str")
        parts = [keep(part) if keep else part for part in self.batches(table, leads)]
        return pd.concat(parts or [keep(empty) if keep else empty], ignore_index=True)

    def _header(self, payload: Payload) -> tuple[str, list[str]]:
        with closing(text_lines(payload, self._encodings[payload])) as lines:  # type: ignore[type-var]
            line = "".join(islice(lines, 1)).removeprefix("\ufeff").removeprefix("ï»¿")
        delimiter = "\t" if "\t" in line else ","
        return delimiter, [name.strip().strip('"').lower() for name in line.split(delimiter)]

    def _stream(self, payload: Payload, columns: Sequence[str]) -> Iterator[pd.DataFrame]:
        delimiter, names = self._headers[payload]
        skipped = [0]

        def skip(row: object) -> str:
            skipped[0] += 1
            return "skip"

        reading = {"column_names": names, "skip_rows": 1, "encoding": self._encodings[payload]}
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
            self._log.warn(
                payload.label, f"Skipped {rows} with the wrong number of cells.", "ragged rows"
            )
