"""The one reader: any supported file, or a data frame, to a table with our columns and types."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, suggestion
from agglom.inputs.cells.text import EXACT
from agglom.inputs.files.delimited import DELIMITERS, delimited_rows, delimiter_of, text_lines
from agglom.inputs.files.encodings import encoding_of
from agglom.inputs.files.eurostat import packed_delimiter, unpacked, without_labels
from agglom.inputs.files.grids import grid_table, lengthened
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.files.typed_files import MAP_KINDS, read_map, read_parquet, read_stata
from agglom.inputs.files.workbooks import workbook_sheets
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import Reading, cleaned


def read_table(source: Source, layout: Layout, notes: ReadLog) -> pd.DataFrame:
    """Read all of an input's files. A table with shapes is a GeoDataFrame."""
    require_known_columns(source, layout)
    found = payloads(source, notes)
    return cleaned(
        [own for payload in found for own in _read(payload, layout, source, notes)], notes
    )


def table_from(frame: Any, label: str, layout: Layout, notes: ReadLog) -> pd.DataFrame:
    """Treat a notebook's data frame as a file would be treated."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{label} must be a data frame, not {type(frame).__name__}.")
    require_known_columns(notes.source, layout)
    notes.files[label] = None
    return cleaned([_typed(plain_frame(frame), label, layout, notes.source)], notes)


def plain_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """With its named index as columns, and its active shapes as `geometry`."""
    if getattr(frame, "active_geometry_name", None) not in (None, "geometry"):
        frame = frame.drop(columns="geometry", errors="ignore").rename_geometry("geometry")
    named = [name for name in frame.index.names if name and name not in frame.columns]
    return frame.reset_index(named) if named else frame


def _read(payload: Payload, layout: Layout, source: Source, notes: ReadLog) -> list[Reading]:
    label, kind = payload.label, payload.kind
    if kind == "parquet":
        return [_typed(read_parquet(payload, layout, source), label, layout, source)]
    if kind == "stata":
        return [_typed(read_stata(payload, source, notes), label, layout, source)]
    if kind in MAP_KINDS:
        return [_typed(read_map(payload, source, notes), label, layout, source)]
    if kind == "excel":
        sheets = workbook_sheets(payload, layout, source, notes).items()
        return [Reading(own, *grid_table(rows, own, layout, source, notes)) for own, rows in sheets]
    if kind != "text":
        raise InputError(f"{label}: is a {kind} file, which cannot be read as {layout.name}.")
    encoding = encoding_of(payload, source.encoding, notes)
    if delimiter := packed_delimiter(next(text_lines(payload, encoding), "")):
        notes.inform(label, "Read as Eurostat's TSV, with a row for each value.")
        rows = unpacked(delimited_rows(payload, encoding, delimiter))
        return [Reading(label, *grid_table(rows, label, layout, source, notes), ",")]
    delimiter = delimiter_of(payload, encoding, layout, source)
    notes.acted("delimiter")
    if delimiter != ",":
        notes.inform(label, f"Cells are separated by {DELIMITERS.get(delimiter, delimiter)}.")
    rows = without_labels(delimited_rows(payload, encoding, delimiter))
    return [Reading(label, *grid_table(rows, label, layout, source, notes), delimiter)]


def _typed(frame: pd.DataFrame, label: str, layout: Layout, source: Source) -> Reading:
    header = Header.of([_heading(name) for name in frame.columns], layout, source)
    sample = frame.iloc[:: 1 + len(frame) // 500]
    others = header.others(lambda at: sample.iloc[:, at].astype("str").nunique())
    positions = header.positions(label) | others
    columns = {name: frame.iloc[:, at].reset_index(drop=True) for name, at in positions.items()}
    cells = pd.DataFrame(columns).assign(row=np.arange(len(frame)) + 1)
    if not header.spread:
        return Reading(label, cells, header)
    wide = frame.iloc[:, header.spread]
    if all(map(pd.api.types.is_numeric_dtype, wide.dtypes)):
        values = pd.Series(wide.to_numpy(float, na_value=np.nan).ravel())
    else:
        text = [_as_cells(wide.iloc[:, at]).to_numpy(object) for at in range(wide.shape[1])]
        values = pd.Series(np.transpose(text).ravel(), dtype="str")
    return Reading(label, lengthened(cells, header, values), header)


def _heading(name: object) -> str:
    """A date heads a column as its year does."""
    return str(name.year if isinstance(name, date | pd.Period) else name)


def _as_cells(column: pd.Series) -> pd.Series:
    text = column.astype("str")
    return (EXACT + text if pd.api.types.is_numeric_dtype(column) else text).fillna("")


def require_known_columns(source: Source, layout: Layout) -> None:
    usual = [name for name, column in layout.columns.items() if not column.only_if_named]
    for option in ("columns", "recode", "pad", "scale"):
        for name in getattr(source, option):
            if name not in layout.columns:
                raise InputError(
                    f"{layout.name}: '{option}' names '{name}', which is none of our names for "
                    f"its columns: {', '.join(usual)}."
                    f"{suggestion(name, layout.columns)} Our name comes first, then the file's."
                )
