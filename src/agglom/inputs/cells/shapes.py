"""The geometry column of a table, and the coordinate system that it is in."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.geography.systems import LON_LAT, PLANE, measurable_system, parse_system
from agglom.inputs.rows import label_of
from agglom.inputs.sources import Source

LONGEST_KM = 25_000


def with_shapes(tables: list[pd.DataFrame], source: Source, notes: Notes) -> list[pd.DataFrame]:
    """The same tables, as GeoDataFrames in one system in which distances can be measured."""
    if "geometry" not in tables[0]:
        return tables
    maps = [_as_map(table, source, notes) for table in tables]
    return [m if m.crs == maps[0].crs else m.to_crs(maps[0].crs) for m in maps]


def _as_map(table: pd.DataFrame, source: Source, notes: Notes) -> Any:
    import geopandas

    label, shapes = label_of(table), table["geometry"]
    if shapes.dtype != "geometry":
        shapes = _parsed(shapes, label)
    shapes = geopandas.GeoSeries(shapes).force_2d()
    stated = parse_system(source.crs, label) if source.crs else None
    system = stated or (shapes.crs.to_wkt() if _is_defined(shapes.crs) else None)
    system = system or _assumed(shapes.total_bounds, label, notes)
    shapes = shapes.set_crs(None if system == PLANE else system, allow_override=True)
    if measurable_system(system) != system:
        shapes = shapes.to_crs(measurable_system(system))
    west, south, east, north = np.nan_to_num(shapes.total_bounds)
    on_earth = -360 <= west <= east <= 360 and -90.001 <= south <= north <= 90.001
    if shapes.crs and shapes.crs.is_geographic and not on_earth:
        raise InputError(
            f"{label}: its coordinates, from ({west:.6g}, {south:.6g}) to ({east:.6g}, "
            f"{north:.6g}), are out of range for longitude and latitude. They may be swapped, "
            "or projected: then set 'crs'."
        )
    return geopandas.GeoDataFrame(table.drop(columns="geometry"), geometry=shapes)


def _parsed(cells: pd.Series, label: str) -> Any:
    import geopandas
    import shapely

    try:
        if cells.map(lambda cell: isinstance(cell, str)).any():
            return geopandas.GeoSeries.from_wkt(cells.replace("", None))
        if cells.map(lambda cell: isinstance(cell, bytes)).any():
            return geopandas.GeoSeries.from_wkb(cells)
        return geopandas.GeoSeries(cells)
    except (shapely.errors.ShapelyError, TypeError):
        raise InputError(f"{label}: the column 'geometry' does not hold shapes.") from None


def _is_defined(crs: Any) -> bool:
    return crs is not None and (crs.is_geographic or crs.is_projected)


def _assumed(bounds: Any, label: str, notes: Notes) -> str:
    west, south, east, north = np.nan_to_num(bounds)
    if max(east - west, north - south) > LONGEST_KM:
        raise InputError(
            f"{label}: has no coordinate system, and is too wide to be in degrees or km. "
            "Set 'crs', such as EPSG:5070."
        )
    # A map that starts at the origin is a drawn grid, not the Gulf of Guinea.
    drawn = abs(west) <= 0.5 and abs(south) <= 0.5
    degrees = -180.001 <= west <= east <= 180.001 and -90 <= south <= north <= 90 and not drawn
    taken = "longitude and latitude" if degrees else "km on a plane"
    notes.warn(label, f"Has no coordinate system, so it was taken as {taken}. 'crs' sets one.")
    return LON_LAT if degrees else PLANE
