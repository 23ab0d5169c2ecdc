"""The geometry column of a table, and the coordinate system that it is in."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray
from agglom.core.errors import InputError, Problem
from agglom.geography.systems import (
    LON_LAT,
    PLANE,
    is_geographic,
    km_per_unit,
    measurable_system,
    parse_system,
    share_in_use,
    transformed,
)
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of
from agglom.inputs.sources import Source

LONGEST_KM = 25_000


def with_shapes(tables: list[pd.DataFrame], source: Source, log: ReadLog) -> list[pd.DataFrame]:
    """The same tables, as GeoDataFrames in one system in which distances can be measured."""
    if "geometry" not in tables[0]:
        return tables
    maps = [_as_map(table, source, log) for table in tables]
    return [m if m.crs == maps[0].crs else m.to_crs(maps[0].crs) for m in maps]


def _as_map(table: pd.DataFrame, source: Source, log: ReadLog) -> Any:
    import geopandas

    label = label_of(table)
    shapes = table["geometry"]
    if shapes.dtype != "geometry":
        shapes = _parsed(shapes, label)
    shapes = geopandas.GeoSeries(shapes).force_2d()
    stated = parse_system(source.crs, label) if source.crs else None
    log.acted("crs")
    system = stated or (shapes.crs.to_wkt() if _is_defined(shapes.crs) else None)
    system = system or _assumed(shapes.total_bounds, label, log)
    shapes = shapes.set_crs(None if system == PLANE else system, allow_override=True)
    warn_if_outside_crs_area(shapes.bounds.to_numpy()[:, :2], system, label, log)
    if measurable_system(system) != system:
        shapes = shapes.to_crs(measurable_system(system))
    west, south, east, north = np.nan_to_num(shapes.total_bounds)
    on_earth = -360 <= west <= east <= 360 and -90.001 <= south <= north <= 90.001
    if shapes.crs and shapes.crs.is_geographic and not on_earth:
        problem = Problem(
            "coordinates_out_of_range",
            label,
            f"its coordinates, from ({west:.6g}, {south:.6g}) to ({east:.6g}, {north:.6g}), are "
            "out of range for longitude and latitude.",
            f"They may be swapped, or projected: then {_set_crs()}.",
            fields={"bounds": (west, south, east, north)},
        )
        raise InputError(problem)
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
        problem = Problem("not_shapes", label, "the column 'geometry' does not hold shapes.")
        raise InputError(problem) from None


def _is_defined(crs: Any) -> bool:
    return crs is not None and (crs.is_geographic or crs.is_projected)


def _assumed(bounds: Any, label: str, log: ReadLog) -> str:
    west, south, east, north = np.nan_to_num(bounds)
    if max(east - west, north - south) > LONGEST_KM:
        problem = Problem(
            "missing_crs",
            label,
            "has no coordinate system, and is too wide to be in degrees or km.",
            f"Please {_set_crs()}, such as EPSG:5070.",
        )
        raise InputError(problem)
    # A map that starts at the origin is a drawn grid, not the Gulf of Guinea.
    drawn = abs(west) <= 0.5 and abs(south) <= 0.5
    degrees = -180.001 <= west <= east <= 180.001 and -90 <= south <= north <= 90 and not drawn
    taken = "longitude and latitude" if degrees else "km on a plane"
    log.warn(
        label,
        f"Has no coordinate system, so it was taken as {taken}. If not, {_set_crs()}.",
        f"taken as {taken}",
    )
    return LON_LAT if degrees else PLANE


def _set_crs() -> str:
    return advice("set 'crs'", "give the frame its system with set_crs")


def warn_if_outside_crs_area(points: FloatArray, system: str, label: str, log: ReadLog) -> None:
    """Warn of coordinates that lie outside the area for which their system is meant."""
    if system in (PLANE, LON_LAT):
        return
    points = points[np.isfinite(points).all(axis=1)]
    points = points[:: 1 + len(points) // 1000]
    if not len(points) or share_in_use(points, system, 0.5) > 0.5:
        return
    causes = {"x and y were exchanged": points[:, ::-1]}
    if not is_geographic(system):
        foot = 0.3048 if km_per_unit(system) == 0.001 else 1 / 0.3048
        causes["they were in km"] = points / km_per_unit(system)
        causes[f"they were in {'feet' if foot < 1 else 'metres'}"] = points * foot
        causes["they were degrees"] = transformed(points, LON_LAT, system)
    fitting = [cause for cause, moved in causes.items() if share_in_use(moved, system, 0.5) > 0.9]
    if fitting or share_in_use(points, system, 10) < 0.5:
        hint = f" They would fit if {' or if '.join(fitting)}." if fitting else ""
        remedy = advice("Check 'crs', 'columns' and 'scale'.", "Check the system and the unit.")
        log.warn(
            label,
            f"Most coordinates lie outside the area of use of their crs.{hint} {remedy}",
            "outside the area of use",
        )
