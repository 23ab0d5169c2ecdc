"""Positions in a table. They end as columns `x`, `y` and `crs`, whichever way they came."""

import numpy as np
import pandas as pd
import shapely

from agglom.core.advice import advice
from agglom.core.errors import InputError, Problem
from agglom.geography.distances import Sites
from agglom.geography.systems import (
    LON_LAT,
    PLANE,
    is_geographic,
    measurable_system,
    parse_system,
    system_of,
    transformed,
)
from agglom.inputs.cells.shapes import LONGEST_KM, warn_if_outside_crs_area
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Options
from agglom.inputs.rows import label_of, refuse, report

_ANTARCTIC = -60
_WIDEST_SITE_KM = 10


def with_points(table: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    """A plain table with the positions of points. The outline of a site stands at its centre."""
    shapes = table.geometry
    system = system_of(table)
    kinds = shapes.geom_type
    bounds = shapes.bounds.to_numpy()
    outlines = kinds.notna() & ~shapes.is_empty & (bounds[:, :2] != bounds[:, 2:]).any(axis=1)
    if outlines.any():
        corners = (Sites.of(bounds[outlines, at : at + 2], system).xyz for at in (0, 2))
        wide = outlines.copy()
        wide[outlines] = np.linalg.norm(np.subtract(*corners), axis=1) > _WIDEST_SITE_KM
        finding = f"the geometry is not a point, and is over {_WIDEST_SITE_KM} km wide,"
        refuse(
            table.assign(kind=kinds),
            wide,
            "kind",
            finding,
            "Give one point for each row.",
            code="not_a_point",
        )
        report(table, outlines, "Placed the outlines in {rows} at their centres.", log)
    points = shapes.to_numpy().copy()
    points[outlines] = shapely.centroid(points[outlines])
    x, y = shapely.bounds(points)[:, :2].T
    plain = pd.DataFrame(table.drop(columns=["geometry", "lon", "lat"], errors="ignore"))
    return _checked(plain.assign(x=x, y=y), system, log)


def with_positions(table: pd.DataFrame, crs: str | None, log: ReadLog) -> pd.DataFrame:
    """A table with its `lon` and `lat`, or its `x` and `y`, checked. One with neither stays."""
    label = label_of(table)
    stated = parse_system(crs, label) if crs else None
    has_degrees, has_plane = ({a, b} <= set(table) for a, b in (("lon", "lat"), ("x", "y")))
    if has_degrees and not (has_plane and stated and not is_geographic(stated)):
        inside = table["lon"].abs().max() <= 360 and table["lat"].abs().max() <= 90
        if stated and not is_geographic(stated) and inside:
            problem = Problem(
                "projected_crs_for_degrees",
                label,
                "'crs' is projected, but the columns are lon and lat.",
            )
            raise InputError(problem)
        table = table.assign(x=table["lon"], y=table["lat"])
        system = stated or LON_LAT
    elif has_plane:
        system = stated or PLANE
        if not stated:
            _say_that_units_are_km(table, log)
    else:
        return table.drop(columns=["lon", "lat", "x", "y"], errors="ignore")
    table = table.drop(columns=["lon", "lat"], errors="ignore")
    log.acted("crs")
    warn_if_outside_crs_area(table[["x", "y"]].to_numpy(), system, label, log)
    measurable = measurable_system(system)
    if measurable != system:
        table[["x", "y"]] = transformed(table[["x", "y"]].to_numpy(), system, measurable)
    return _checked(table, measurable, log)


def _say_that_units_are_km(table: pd.DataFrame, log: ReadLog) -> None:
    span = max(table[axis].max() - table[axis].min() for axis in "xy")
    warning = f"They span {span:,.0f}, which looks like metres." if span > LONGEST_KM else ""
    system = advice("crs", "coordinate system")
    finding = f"x and y have no {system}, so they were taken as km on a plane."
    problem = Problem("assumed_km", label_of(table), finding, warning)
    # Degrees show in their range, and in lying away from the origin of a drawn plane.
    degrees = table["x"].abs().max() <= 180 and table["y"].abs().max() <= 90
    degrees = degrees and table[["x", "y"]].abs().min().max() > span
    log.warn_with_advice(problem, [{"crs": "EPSG:4326"}] if degrees else [])


def _checked(table: pd.DataFrame, system: str, log: ReadLog) -> pd.DataFrame:
    absent = table["x"].isna() | table["y"].isna()
    if is_geographic(system):
        _require_on_earth(table, log)
        origin = (table["x"] == 0) & (table["y"] == 0)
        # Geocoders write 0, 0 when they fail. Only a drawn example has real points around it.
        if not (np.hypot(table["x"], table["y"])[~origin] < 3).any():
            report(table, origin, "Took the position 0, 0 to be missing in {rows}.", log)
            absent |= origin
    crs = pd.Series(system, table.index, "category")
    return table.assign(x=table["x"].mask(absent), y=table["y"].mask(absent), crs=crs)


def _exchanged(log: ReadLog) -> list[Options]:
    if not log.sample:
        return []
    header = log.sample.header
    return [
        {"columns": {first: header.theirs(second), second: header.theirs(first)}}
        for first, second in (("lon", "lat"), ("x", "y"))
        if header.has(first) and header.has(second)
    ]


def _require_on_earth(table: pd.DataFrame, log: ReadLog) -> None:
    lon = table["x"]
    lat = table["y"]
    fits_swapped = lon.abs().max() <= 90 and lat.abs().max() <= 180
    if fits_swapped and (lat.abs().max() > 90 or lat.quantile(0.5) < _ANTARCTIC):
        suspect = (lat.abs() > 90) | (lat < _ANTARCTIC)
        remedy = "Longitude and latitude look swapped. Exchange them" + advice(
            " under 'columns'.", "."
        )
        if suspect.mean() > 0.1:
            refuse(
                table,
                suspect,
                "y",
                "the latitude is out of range or in Antarctica",
                remedy,
                _exchanged(log),
                code="swapped_coordinates",
            )
    remedy = "Correct it, or see if lon and lat are swapped." + advice(
        " Projected coordinates need 'crs'."
    )
    refuse(
        table,
        lat.abs() > 90,
        "y",
        "the latitude is out of the range -90 to 90",
        remedy,
        code="latitude_out_of_range",
    )
    outside = (lon < -180) | (lon > 360) | ((lon > 180) & (lon.min() < 0))
    refuse(
        table,
        outside,
        "x",
        "the longitude is out of the range -180 to 180",
        remedy,
        code="longitude_out_of_range",
    )
