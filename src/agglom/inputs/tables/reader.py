"""The one reader: any supported file, or a data frame, to a table with our columns and types."""

import re
from dataclasses import replace
from datetime import date
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.errors import InputError
from agglom.core.phrases import suggestion
from agglom.inputs.cells.codes import as_text
from agglom.inputs.cells.text import EXACT, is_period
from agglom.inputs.files.delimited import DELIMITERS, delimited_rows, delimiter_of, text_lines
from agglom.inputs.files.encodings import encoding_of
from agglom.inputs.files.eurostat import packed_delimiter, unpacked, without_labels
from agglom.inputs.files.grids import grid_table, lengthened
from agglom.inputs.files.headers import Header
from agglom.inputs.files.kml import read_kml
from agglom.inputs.files.layout import Layout
from agglom.inputs.files.maps import MAP_KINDS, read_map
from agglom.inputs.files.outline import FileSample
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.files.plain_rows import PlainRows
from agglom.inputs.files.typed_files import (
    TypedTable,
    read_parquet,
    read_stata,
)
from agglom.inputs.files.workbooks import workbook_sheets
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import refuse
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import Reading, cleaned
from agglom.inputs.tables.layouts import DIVISIONS, LOOKUP


def read_table(source: Source, layout: Layout, log: ReadLog) -> pd.DataFrame:
    """Read all of an input's files. A table with shapes is a GeoDataFrame."""
    require_known_columns(source, layout)
    found = payloads(source, log)
    readings = [reading for payload in found for reading in _read(payload, layout, source, log)]
    return cleaned(readings, log)


def load_lookups(source: Source, log: ReadLog) -> None:
    """Read the tables that `recode` names. A header is a pair that matches nothing."""
    for name, path in source.lookup_tables().items():
        columns = {"old": {"position": 1}, "new": {"position": 2}}
        lookup = Source.model_validate({"path": path, "columns": columns, "header": 0})
        pairs = read_table(lookup, LOOKUP, ReadLog(lookup)).drop_duplicates(["old", "new"])
        pairs = pairs[(pairs["old"] != "") & (pairs["new"] != "")]
        remedy = "A lookup table gives each code one replacement."
        refuse(
            pairs,
            pairs["old"].duplicated(),
            "old",
            "a code has a second replacement",
            remedy,
            code="duplicate_recode",
        )
        log.lookups[name] = dict(zip(pairs["old"], pairs["new"], strict=True))


def table_from(frame: Any, label: str, layout: Layout, log: ReadLog) -> pd.DataFrame:
    """Treat a notebook's data frame as a file would be treated."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{label} must be a data frame, not {type(frame).__name__}.")
    require_known_columns(log.source, layout)
    log.files[label] = None
    return cleaned([_typed(TypedTable.of(plain_frame(frame)), label, layout, log)], log)


def plain_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """With its named index as columns, and its active shapes as `geometry`."""
    if getattr(frame, "active_geometry_name", None) not in (None, "geometry"):
        frame = frame.drop(columns="geometry", errors="ignore").rename_geometry("geometry")
    named = [name for name in frame.index.names if name and name not in frame.columns]
    return frame.reset_index(named) if named else frame


def _read(payload: Payload, layout: Layout, source: Source, log: ReadLog) -> list[Reading]:
    """One reading for each table of a file, with the way to it."""
    way = (*payload.path.parts, *PurePosixPath(payload.member or "").parts)
    readings = []
    for reading in _tables_in(payload, layout, source, log):
        sheet = reading.label.removeprefix(payload.label).removeprefix("/")
        readings.append(replace(reading, origin=(*way, sheet) if sheet else way))
    return readings


def _tables_in(payload: Payload, layout: Layout, source: Source, log: ReadLog) -> list[Reading]:
    label = payload.label
    kind = payload.kind
    if kind == "parquet":
        return [_typed(read_parquet(payload), label, layout, log)]
    if kind == "stata":
        return [_typed(TypedTable.of(read_stata(payload, source, log)), label, layout, log)]
    if kind in MAP_KINDS:
        return [_typed(TypedTable.of(read_map(payload, source, log)), label, layout, log)]
    if kind == "KML":
        return [_typed(TypedTable.of(read_kml(payload)), label, layout, log)]
    if kind == "excel":
        return [
            Reading(sheet, *grid_table(rows, sheet, layout, source, log))
            for sheet, rows in workbook_sheets(payload, layout, source, log).items()
        ]
    if kind != "text":
        raise InputError(
            f"{label}: cannot be read as {layout.name}, since its format is: {kind}. Tables come "
            "as CSV, Excel, Parquet or Stata files, and maps as GeoPackage, shapefile, GeoJSON or "
            "KML."
        )
    encoding = encoding_of(payload, source.encoding, log)
    if delimiter := packed_delimiter(next(text_lines(payload, encoding), "")):
        log.inform(label, "Read as Eurostat's TSV, with a row for each value.", "Eurostat")
        rows = unpacked(delimited_rows(payload, encoding, delimiter))
        return [Reading(label, *grid_table(rows, label, layout, source, log), ",")]
    delimiter = delimiter_of(payload, encoding, layout, source)
    log.acted("delimiter")
    if delimiter != ",":
        log.inform(
            label, f"Cells are separated by {DELIMITERS.get(delimiter, delimiter)}.", "delimiter"
        )
    rows = without_labels(delimited_rows(payload, encoding, delimiter))
    # SDMX-CSV has labels to take off its cells.
    labelled = re.match(rb"\W*(DATAFLOW|STRUCTURE)\b", payload.head)
    plain = None if labelled else PlainRows(payload, encoding, delimiter)
    return [Reading(label, *grid_table(rows, label, layout, source, log, plain), delimiter)]


def _typed(table: TypedTable, label: str, layout: Layout, log: ReadLog) -> Reading:
    top = table.sample
    header = Header.of([_heading(name) for name in top.columns], layout, log.source)
    header = header.without_empty_twins(lambda at: (as_text(top.iloc[:, at]) == "").all())
    log.sample = log.sample or FileSample(header, top)
    some = top.iloc[:: 1 + len(top) // 500]
    others = header.others(lambda at: some.iloc[:, at].astype("str").nunique())
    positions = others | header.positions(label)
    needed = sorted({*positions.values(), *header.spread})
    frame = table.load(needed).reset_index(drop=True)
    columns = {name: frame.iloc[:, needed.index(at)] for name, at in positions.items()}
    cells = pd.DataFrame(columns, frame.index).assign(row=np.arange(len(frame)) + 1)
    if not header.spread:
        return Reading(label, cells, header)

    def cells_of(places: list[int]) -> pd.Series:
        wide = frame.iloc[:, np.searchsorted(needed, places)]
        if all(map(pd.api.types.is_numeric_dtype, wide.dtypes)):
            return pd.Series(wide.to_numpy(float, na_value=np.nan).ravel())
        text = [_as_cells(wide.iloc[:, at]).to_numpy(object) for at in range(wide.shape[1])]
        return pd.Series(np.transpose(text).ravel(), dtype="str")

    return Reading(label, lengthened(cells, header, cells_of), header)


def _heading(name: object) -> str:
    """A date heads a column as its year does."""
    return str(name.year if isinstance(name, date | pd.Period) else name)


def _as_cells(column: pd.Series) -> pd.Series:
    text = column.astype("str")
    return (EXACT + text if pd.api.types.is_numeric_dtype(column) else text).fillna("")


def require_known_columns(source: Source, layout: Layout) -> None:
    usual = [name for name, column in layout.columns.items() if not column.only_if_named]
    # `columns` may also make a column for another key to name, or a year that tells rows apart.
    further = [*source.keep, *source.drop, *map(source.columns.get, DIVISIONS)]
    for option in ("columns", "recode", "pad", "scale"):
        for name in getattr(source, option):
            if option == "columns" and (name in further or is_period(name)):
                continue
            if name not in layout.columns:
                raise InputError(
                    f"{layout.name}: '{option}' names '{name}', which is none of our names for "
                    f"its columns: {', '.join(usual)}."
                    f"{suggestion(name, layout.columns)} Our name comes first, then the file's."
                )
