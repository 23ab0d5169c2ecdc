"""Intermediates on disk. Everything is Parquet; nothing is pickled."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from agglom.core.atomic import atomically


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


def read_frames(folder: Path) -> dict[str, pd.DataFrame]:
    return {path.stem: read_frame(path) for path in sorted(folder.glob("[!.]*.parquet"))}


def write_value(path: Path, value: Any) -> None:
    """Store arrays and scalars, nested in tuples, lists and agglom's dataclasses."""
    arrays: list[np.ndarray] = []
    outline = json.dumps(_outline(value, arrays)).encode()
    columns = {"outline": pa.array([outline], pa.large_binary())}
    for number, array in enumerate(arrays):
        flat = pa.array(array.ravel())
        columns[str(number)] = pa.LargeListArray.from_arrays([0, len(flat)], flat)
    with atomically(path) as partial:
        pq.write_table(
            pa.table(columns),
            partial,
            use_dictionary=False,
            write_statistics=False,
            write_page_checksum=True,
        )


def read_value(path: Path) -> Any:
    with pq.ParquetFile(path, page_checksum_verification=True) as file:
        table = file.read(use_threads=False)
    return _rebuild(json.loads(table["outline"][0].as_py()), table)


def value_digest(value: Any) -> str:
    """A content hash of anything that `write_value` takes."""
    arrays: list[np.ndarray] = []
    digest = hashlib.sha256(json.dumps(_outline(value, arrays)).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data)
    return digest.hexdigest()[:32]


def _outline(value: Any, arrays: list[np.ndarray]) -> Any:
    """The structure of a value as JSON, with its arrays moved to `arrays`."""
    if isinstance(value, np.ndarray):
        if value.dtype.kind not in "biuf":
            raise TypeError(f"Only numeric arrays can be stored, not {value.dtype}")
        arrays.append(value)
        return {"array": len(arrays) - 1, "shape": value.shape, "dtype": value.dtype.str}
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        names = getattr(value, "_fields", None) or [f.name for f in dataclasses.fields(value)]
        fields = {name: _outline(getattr(value, name), arrays) for name in names}
        return {"class": [type(value).__module__, type(value).__name__], "fields": fields}
    if isinstance(value, tuple | list):
        return [_outline(item, arrays) for item in value]
    if isinstance(value, range):
        return [value.start, value.stop]
    return value.item() if isinstance(value, np.generic) else value


def _rebuild(outline: Any, table: pa.Table) -> Any:
    if isinstance(outline, list):
        return tuple(_rebuild(item, table) for item in outline)
    if not isinstance(outline, dict):
        return outline
    if "array" in outline:
        flat = table[str(outline["array"])].chunk(0).values.to_numpy(zero_copy_only=False)
        return np.array(flat, dtype=outline["dtype"]).reshape(outline["shape"])
    fields = {name: _rebuild(item, table) for name, item in outline["fields"].items()}
    return _record_class(*outline["class"])(**fields)


def _record_class(module: str, name: str) -> Any:
    # A cache file may come from someone else, so it can name our own records and nothing more.
    found = getattr(import_module(module), name) if module.startswith("agglom.") else None
    is_record = dataclasses.is_dataclass(found) or hasattr(found, "_fields")
    if not is_record or getattr(found, "__module__", None) != module:
        raise ValueError(f"{module}.{name} is not an agglom record")
    return found
