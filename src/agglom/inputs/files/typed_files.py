"""Files whose columns have names and types: Parquet and Stata."""

import re
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any, cast

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from agglom.core.errors import InputError
from agglom.inputs.files.encodings import redecoded
from agglom.inputs.files.limits import MAX_CELLS, MAX_ROWS, unpacking_limit
from agglom.inputs.files.outline import SAMPLE_ROWS
from agglom.inputs.files.payloads import Payload
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source


@dataclass(frozen=True)
class TypedTable:
    """A table whose columns can be loaded once it is known which are needed."""

    sample: pd.DataFrame
    """Some rows of every column."""
    load: Callable[[list[int]], pd.DataFrame]
    """All rows of the columns at these positions."""

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "TypedTable":
        return cls(frame.iloc[:SAMPLE_ROWS], lambda positions: frame.iloc[:, positions])


def read_parquet(payload: Payload) -> TypedTable:
    with _parquet(payload) as (file, stream):
        _require_modest(payload, file.metadata)
        schema = file.schema_arrow
        if b"geo" in (schema.metadata or {}):
            import geopandas

            shapes = geopandas.read_parquet(stream)
            return TypedTable.of(shapes if shapes.geometry.name == "geometry" else _renamed(shapes))
        sample = _as_frame(next(file.iter_batches(SAMPLE_ROWS), schema.empty_table()))

    def load(positions: list[int]) -> pd.DataFrame:
        with _parquet(payload) as (file, _):
            return _as_frame(file.read([schema.names[at] for at in positions]))

    return TypedTable(sample, load)


@contextmanager
def _parquet(payload: Payload) -> Iterator[tuple[Any, IO[bytes]]]:
    try:
        with payload.seekable() as stream:
            yield pq.ParquetFile(stream), stream
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{payload.label}: not a readable Parquet file ({error}).") from None


def _as_frame(table: Any) -> pd.DataFrame:
    return cast(pd.DataFrame, table.to_pandas(ignore_metadata=True, date_as_object=False))


def read_stata(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    try:
        with payload.seekable() as stream:
            coded: Any = pd.read_stata(stream, convert_categoricals=False)
            stream.seek(0)
            labelled = _labelled(stream)
    except (ValueError, struct.error, KeyError, OverflowError) as error:
        raise InputError(f"{payload.label}: not a readable Stata file ({error}).") from None
    for name in labelled.select_dtypes("category"):
        # Stata's `encode` numbers the real codes from 1. Other labels merely describe codes.
        if coded[name].min() == 1 and coded[name].max() == coded[name].nunique():
            coded[name] = labelled[name].astype("str")
    unicode = re.match(rb"<stata_dta><header><release>1(18|19|2)", payload.head)
    return coded if unicode else redecoded(coded, payload, source.encoding, log)


def _labelled(stream: Any) -> pd.DataFrame:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return cast(pd.DataFrame, pd.read_stata(stream))
    except ValueError:  # Labels that repeat are no codes.
        return pd.DataFrame()


def _renamed(shapes: pd.DataFrame) -> pd.DataFrame:
    return shapes.drop(columns="geometry", errors="ignore").rename_geometry("geometry")


def _require_modest(payload: Payload, metadata: Any) -> None:
    if metadata.num_rows > MAX_ROWS or metadata.num_rows * metadata.num_columns > 5 * MAX_CELLS:
        raise InputError(f"{payload.label}: is over the limit of {MAX_ROWS:,} rows.")
    size = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
    if size > (limit := unpacking_limit(payload.path.stat().st_size)):
        raise InputError(f"{payload.label}: unpacks to more than the limit of {limit:,} bytes.")
