"""The one reader: any supported file, or a data frame, to a table with our columns and types."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, suggestion
from agglom.core.notes import Notes
from agglom.inputs.files.delimited import DELIMITERS, delimited_rows, delimiter_of
from agglom.inputs.files.encodings import encoding_of
from agglom.inputs.files.grids import grid_table
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.files.typed_files import MAP_KINDS, read_map, read_parquet, read_stata
from agglom.inputs.files.workbooks import workbook_rows
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import Reading, cleaned


def read_table(source: Source, layout: Layout, notes: Notes) -> pd.DataFrame:
    """Read all of an input's files. A table with shapes is a GeoDataFrame."""
    _require_known_columns(source, layout)
    found = payloads(source)
    return cleaned([_read(payload, layout, source, notes) for payload in found], notes)


def table_from(
    frame: Any, label: str, layout: Layout, notes: Notes, **options: Any
) -> pd.DataFrame:
    """Treat a notebook's data frame as a file would be treated."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{label} must be a data frame, not {type(frame).__name__}.")
    if getattr(frame, "active_geometry_name", None) not in (None, "geometry"):
        frame = frame.rename_geometry("geometry")
    named = [name for name in frame.index.names if name and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame
    source = Source(path=[label], **options)
    return cleaned([_typed(frame, label, layout, source)], notes)


def _read(payload: Payload, layout: Layout, source: Source, notes: Notes) -> Reading:
    label, kind = payload.label, payload.kind
    if kind == "parquet":
        return _typed(read_parquet(payload, layout, source), label, layout, source)
    if kind == "stata":
        return _typed(read_stata(payload), label, layout, source)
    if kind in MAP_KINDS:
        return _typed(read_map(payload, source), label, layout, source)
    if kind == "excel":
        rows = workbook_rows(payload, layout, source, notes)
        return Reading(label, *grid_table(rows, label, layout, source, notes))
    if kind != "text":
        raise InputError(f"{label}: is a {kind} file, which cannot be read as {layout.name}.")
    encoding = encoding_of(payload, source.encoding, notes)
    delimiter = delimiter_of(payload, encoding, layout, source)
    if delimiter != ",":
        notes.inform(label, f"Cells are separated by {DELIMITERS.get(delimiter, delimiter)}.")
    rows = delimited_rows(payload, encoding, delimiter)
    return Reading(label, *grid_table(rows, label, layout, source, notes), delimiter)


def _typed(frame: pd.DataFrame, label: str, layout: Layout, source: Source) -> Reading:
    header = Header.of([str(name) for name in frame.columns], layout, source)
    positions = header.positions(label)
    columns = {name: frame.iloc[:, at].reset_index(drop=True) for name, at in positions.items()}
    return Reading(label, pd.DataFrame(columns).assign(row=np.arange(len(frame)) + 1), header)


def _require_known_columns(source: Source, layout: Layout) -> None:
    for option in ("columns", "recode", "pad", "scale"):
        for name in getattr(source, option):
            if name not in layout.columns:
                raise InputError(
                    f"{layout.name}: '{option}' names '{name}', which is none of our names for "
                    f"its columns: {', '.join(layout.columns)}."
                    f"{suggestion(name, layout.columns)} Our name comes first, then the file's."
                )
