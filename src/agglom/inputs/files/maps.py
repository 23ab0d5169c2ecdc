"""Maps that GDAL reads: shapefiles, GeoPackages and JSON.

GDAL gets each in a folder of its own, with its driver named, and only once we have seen that it
refers to no other file or address.
"""

import re
import sqlite3
import warnings
from contextlib import closing
from pathlib import Path, PurePosixPath

import pandas as pd

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import examples, suggestion
from agglom.inputs.files.encodings import encoding_of, redecoded
from agglom.inputs.files.isolation import STEM, isolated
from agglom.inputs.files.json_maps import inspect_json_map, without_linked_crs
from agglom.inputs.files.limits import MAX_ROWS
from agglom.inputs.files.payloads import Payload, companions
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.sources import Source

MAP_KINDS = ("shapefile", "geopackage", "json")
_REACHES_OUTSIDE = re.compile(
    r"(?i)\bvirtual(ogr|shape|dbf|text|xl|geojson|postgres)\b|\bogr_(geocode|datasource)\w*"
)
"""The SQL modules and functions of GDAL and SpatiaLite that open a file or an address."""


def read_map(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        if payload.kind == "shapefile":
            return _read_shapefile(payload, source, log)
        if payload.kind == "json":
            return _read_json(payload, source, log)
        return _read_database(payload, source, log)
    except (DataSourceError, DataLayerError, UnicodeError, sqlite3.Error) as error:
        cause = re.sub(rf"[^\s'\"]*{STEM}", lambda _: _stem(payload), str(error))
        hint = " A shapefile needs its .shx and .dbf files." if payload.kind == "shapefile" else ""
        raise InputError(f"{payload.label}: not a readable map ({cause}).{hint}") from None


def _read_shapefile(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    """This driver cannot be named, but no other takes a .shp that starts as a shapefile does."""
    parts = companions(payload)
    with isolated({".shp": payload, **parts}) as folder:
        path = str(folder / f"{STEM}.shp")
        if ".cpg" in parts and not source.encoding:
            return _read_layer(path, payload, source, log)
        # Latin-1 keeps every byte, so that the text can be decoded afterwards.
        shapes = _read_layer(path, payload, source, log, encoding="ISO-8859-1")
    return redecoded(shapes, payload, source.encoding, log)


def _read_json(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    encoding = encoding_of(payload, source.encoding, log)
    with payload.seekable() as stream:
        text = stream.read().decode(encoding, errors="surrogateescape")
    found = inspect_json_map(text, payload.label)
    text = found.text
    if found.links_its_crs:
        if not source.crs:
            problem = Problem(
                "linked_crs",
                payload.label,
                "gives its coordinate system as a link, which agglom does not follow.",
                "Set 'crs' to the system, such as EPSG:4326.",
            )
            raise InputError(problem)
        text = without_linked_crs(text, payload.label)
    with isolated({}) as folder:
        path = folder / f"{STEM}.json"
        path.write_bytes(text.encode(errors="surrogateescape"))
        return _read_layer(f"{found.driver}:{path}", payload, source, log)


def _read_database(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    files = {".gpkg": payload}
    for write_ahead_log in companions(payload).values():
        files[".gpkg-wal"] = write_ahead_log
    # Even to read such a database, SQLite writes beside it.
    uses_write_ahead_log = payload.head[18:19] == b"\x02"
    with isolated(files, copy=uses_write_ahead_log) as folder:
        path = folder / f"{STEM}.gpkg"
        schema = _schema(path)
        if found := _REACHES_OUTSIDE.search("\n".join(schema.values())):
            raise InputError(
                f"{payload.label}: refers to other files or addresses, through {found[0]}. "
                "Save the layer itself as a GeoPackage."
            )
        if "gpkg_contents" in schema:
            return _read_layer(f"GPKG:{path}", payload, source, log)
        return _read_layer(f"SQLITE:{path}", payload, source, log)


def _schema(database: Path) -> dict[str, str]:
    """The SQL that defines each table, view and trigger."""
    with closing(sqlite3.connect(f"{database.as_uri()}?mode=ro", uri=True)) as connection:
        query = "SELECT name, group_concat(sql, ' ') FROM sqlite_master GROUP BY name"
        return {name: str(sql) for name, sql in connection.execute(query)}


def _read_layer(
    path: str, payload: Payload, source: Source, log: ReadLog, encoding: str | None = None
) -> pd.DataFrame:
    import pyogrio

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        with_shapes = [name for name, geometry in pyogrio.list_layers(path) if geometry]
        # A layer with no name of its own is called after its file.
        layers = {_stem(payload) if name == STEM else name: name for name in with_shapes}
        layer = layers[_chosen_layer(list(layers), source.layer, payload.label)]
        log.acted("layer")
        if pyogrio.read_info(path, layer=layer)["features"] > MAX_ROWS:
            raise InputError(f"{payload.label}: is over the limit of {MAX_ROWS:,} rows.")
        shapes: pd.DataFrame = pyogrio.read_dataframe(
            path, layer=layer, encoding=encoding, on_invalid="fix"
        )
    return shapes


def _stem(payload: Payload) -> str:
    return PurePosixPath(payload.member or payload.path).stem


def _chosen_layer(layers: list[str], wanted: str | None, label: str) -> str:
    if wanted in layers or (wanted is None and len(layers) == 1):
        return wanted or layers[0]
    if not layers:
        raise InputError(f"{label}: has no layer of shapes.")
    hint = suggestion(wanted or "", layers)
    problem = Problem(
        "layer_not_chosen",
        label,
        f"has the layers {examples(layers)}.",
        f"Choose with 'layer'.{hint}",
        fields={"layers": layers, "wanted": wanted},
    )
    raise Fixable(problem, [{"layer": name} for name in layers])
