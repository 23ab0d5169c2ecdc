"""Intermediates on disk. Everything is Parquet; nothing is pickled."""

import dataclasses
import hashlib
import json
import math
from collections.abc import Collection, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from agglom.core.atomic import atomically

_Arrays = dict[str, list[tuple[int, np.ndarray]]]
"""For each type, the arrays of a value and where each begins among them."""
_LARGE_BYTES = 50_000_000


def write_frame(path: Path, frame: pd.DataFrame) -> None:
    with atomically(path) as partial:
        frame.to_parquet(partial, index=False)


def read_frame(path: Path) -> pd.DataFrame:
    """Read a table, as a GeoDataFrame if it was written from one."""
    if b"geo" in (pq.read_schema(path).metadata or {}):
        import geopandas

        return geopandas.read_parquet(path)
    return pd.read_parquet(path)


def write_frames(folder: Path, frames: Mapping[str, pd.DataFrame]) -> None:
    for name, frame in frames.items():
        write_frame(folder / f"{name}.parquet", frame)


def read_frames(folder: Path, only: Collection[str] | None = None) -> dict[str, pd.DataFrame]:
    paths = sorted(folder.glob("[!.]*.parquet"))
    return {path.stem: read_frame(path) for path in paths if only is None or path.stem in only}


def write_value(path: Path, value: Any) -> None:
    """Store arrays and scalars, nested in tuples, lists and agglom's dataclasses."""
    arrays: _Arrays = {}
    outline = json.dumps(_outline(value, arrays)).encode()
    columns = {"outline": pa.array([outline], pa.large_binary())}
    for dtype, parts in arrays.items():  # Parquet is slow over many columns.
        flat = pa.array(np.concatenate([part.ravel() for _, part in parts]))
        columns[dtype] = pa.LargeListArray.from_arrays([0, len(flat)], flat)
    with atomically(path) as partial:
        pq.write_table(
            pa.table(columns),
            partial,
            use_dictionary=False,
            write_statistics=False,
            write_page_checksum=True,
        )


def read_value(path: Path) -> Any:
    with pq.ParquetFile(
        path, page_checksum_verification=True, buffer_size=1 << 20, pre_buffer=False
    ) as file:
        table = file.read(use_threads=False)
    if table.nbytes > _LARGE_BYTES:  # Decoding leaves several times as much in the pool.
        pa.default_memory_pool().release_unused()
    flat = {
        dtype: table[dtype].chunk(0).values.to_numpy(zero_copy_only=False)
        for dtype in table.column_names[1:]
    }
    return _rebuild(json.loads(table["outline"][0].as_py()), flat)


def value_digest(value: Any) -> str:
    """A content hash of anything that `write_value` takes."""
    arrays: _Arrays = {}
    digest = hashlib.sha256(json.dumps(_outline(value, arrays)).encode())
    for parts in arrays.values():
        for _, array in parts:
            digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()[:32]


def _outline(value: Any, arrays: _Arrays) -> Any:
    """The structure of a value as JSON, with its arrays moved to `arrays`."""
    if isinstance(value, np.ndarray):
        if value.dtype.kind not in "biuf":
            raise TypeError(f"Only numeric arrays can be stored, not {value.dtype}")
        parts = arrays.setdefault(value.dtype.str, [])
        start = 0
        if parts:
            last_start, last_array = parts[-1]
            start = last_start + last_array.size
        parts.append((start, value))
        return {"start": start, "shape": value.shape, "dtype": value.dtype.str}
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        names = getattr(value, "_fields", None) or [f.name for f in dataclasses.fields(value)]
        fields = {name: _outline(getattr(value, name), arrays) for name in names}
        return {"class": [type(value).__module__, type(value).__name__], "fields": fields}
    if isinstance(value, tuple | list):
        return [_outline(item, arrays) for item in value]
    if isinstance(value, range):
        return [value.start, value.stop]
    return value.item() if isinstance(value, np.generic) else value


def _rebuild(outline: Any, flat: Mapping[str, np.ndarray]) -> Any:
    """The inverse of `_outline`, from the joined arrays of each type. Lists become tuples."""
    if isinstance(outline, list):
        return tuple(_rebuild(item, flat) for item in outline)
    if not isinstance(outline, dict):
        return outline
    if "shape" in outline:
        start = outline["start"]
        shape = outline["shape"]
        values = flat[outline["dtype"]][start : start + math.prod(shape)]
        return values.reshape(shape).copy()
    fields = {name: _rebuild(item, flat) for name, item in outline["fields"].items()}
    module, class_name = outline["class"]
    return _record_class(module, class_name)(**fields)


def _record_class(module: str, name: str) -> Any:
    # A cache file may come from someone else, so it can name our own records and nothing more.
    found = getattr(import_module(module), name) if module.startswith("agglom.") else None
    is_record = dataclasses.is_dataclass(found) or hasattr(found, "_fields")
    if not is_record or getattr(found, "__module__", None) != module:
        raise ValueError(f"{module}.{name} is not an agglom record")
    return found
