"""The quick way through a large CSV file, for as long as each line is one full row."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from agglom.inputs.files.payloads import Payload

_BLOCK_BYTES = 1 << 22


class NotPlain(Exception):
    """The file needs to be read row by row."""


@dataclass(frozen=True)
class PlainRows:
    payload: Payload
    encoding: str
    delimiter: str

    def batches(self, skipped: int, width: int) -> Iterator[pd.DataFrame]:
        """The text of the rows after the first `skipped` lines, indexed by their numbers."""
        last_line = self._count_lines()
        number = skipped + 1
        names = [str(at) for at in range(width)]
        encoding = "utf8" if self.encoding.startswith("utf-8") else self.encoding
        options = (
            csv.ReadOptions(
                column_names=names, skip_rows=skipped, block_size=_BLOCK_BYTES, encoding=encoding
            ),
            csv.ParseOptions(delimiter=self.delimiter),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
        try:
            with self.payload.open() as stream, csv.open_csv(stream, *options) as reader:
                for batch in reader:
                    yield batch.to_pandas().set_axis(range(number, number + len(batch)))
                    number += len(batch)
        except (pa.ArrowException, UnicodeError):
            raise NotPlain from None
        if number - 1 != last_line:  # Some lines were empty, or some cells span lines.
            raise NotPlain

    def _count_lines(self) -> int:
        """Up to the last one that holds anything."""
        ends = 0
        trailing = 0
        spaced_quote = f'{self.delimiter} "'.encode(errors="replace")
        with self.payload.open() as stream:
            while block := stream.read(_BLOCK_BYTES):
                block += stream.readline(_BLOCK_BYTES)
                padded = b' "' in block and (spaced_quote in block or b'\n "' in b"\n" + block)
                if padded or b"\0" in block or self.delimiter == " ":
                    raise NotPlain
                ends += block.count(b"\n")
                trailing = block[len(block.rstrip(b"\r\n")) :].count(b"\n")
        return ends - trailing + 1
