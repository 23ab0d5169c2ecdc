"""Coordinate systems, held as text that PROJ reads, or as `PLANE`."""

from functools import cache
from typing import Any

import numpy as np

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray
from agglom.core.errors import InputError
from agglom.core.phrases import shorten

LON_LAT = "EPSG:4326"
PLANE = "km"
"""Kilometres on a plane that is nowhere in particular."""


def parse_system(text: Any, label: str) -> str:
    if str(text) == PLANE:
        return PLANE
    from pyproj.exceptions import CRSError

    system = f"EPSG:{text}" if str(text).isdigit() else str(text)
    try:
        if _crs(system).is_geographic or _crs(system).is_projected:
            return system
    except CRSError:
        pass
    raise InputError(f"{label}: unknown crs '{shorten(system)}'. Give a code such as EPSG:5070.")


def system_of(shapes: Any) -> str:
    return PLANE if shapes.crs is None else str(shapes.crs.to_wkt())


def is_geographic(system: str) -> bool:
    return system == LON_LAT or (system != PLANE and bool(_crs(system).is_geographic))


def km_per_unit(system: str) -> float:
    """The scale of a projected system."""
    if system == PLANE:
        return 1.0
    return _crs(system).axis_info[0].unit_conversion_factor / 1000


def measurable_system(system: str) -> str:
    """The system itself, or longitude and latitude if its own distances would mislead."""
    if system in (PLANE, LON_LAT):
        return system
    crs = _crs(system)
    if crs.is_geographic:
        in_degrees = crs.axis_info[0].unit_name.lower().startswith("degree")
        return system if in_degrees else LON_LAT
    if crs.sub_crs_list:
        horizontal = crs.sub_crs_list[0]
    elif crs.is_bound:
        horizontal = crs.source_crs
    else:
        horizontal = crs
    method = horizontal.coordinate_operation.method_name.lower()
    mercator = "mercator" in method and "transverse" not in method and "oblique" not in method
    return LON_LAT if mercator else system


def is_northing_first(system: str) -> bool:
    """Whether a projected system's own X axis points north."""
    if system == PLANE or is_geographic(system):
        return False
    axis = _crs(system).axis_info[0]
    return axis.direction in ("north", "south") and axis.abbrev.upper() == "X"


def share_in_use(points: FloatArray, system: str, margin: float) -> float:
    """The share of points within `margin` degrees of the system's area of use, if it has one."""
    area = _crs(system).area_of_use
    if not area:
        return 1.0
    lon, lat = np.nan_to_num(transformed(points, system, LON_LAT), posinf=999, neginf=999).T
    width = (area.east - area.west) % 360 or 360
    lon_inside = (lon - area.west + margin) % 360 <= width + 2 * margin
    lat_inside = (area.south - margin <= lat) & (lat <= area.north + margin)
    return float(np.mean(lon_inside & lat_inside))


def beside(points: FloatArray, bounds: FloatArray, system: str) -> FloatArray:
    """The same points, with longitudes on the side of the 180th meridian that a map uses."""
    if not is_geographic(system) or max(-bounds[0], bounds[2]) <= 180:
        return points
    middle = (bounds[0] + bounds[2]) / 2
    turns = np.rint((points[:, 0] - middle) / 360)
    return np.column_stack([points[:, 0] - 360 * turns, points[:, 1]])


def require_both_or_neither_system(source: str, target: str, label: str) -> None:
    if (source == PLANE) != (target == PLANE):
        raise InputError(
            f"{label}: only one of this input and the regions has a coordinate system, so they "
            "cannot be overlaid. "
            + advice(
                "Set 'crs' for the other, or 'crs: km' for both.",
                "Give both as GeoDataFrames with a system.",
            )
        )


def transformed(points: FloatArray, source: str, target: str, label: str = "") -> FloatArray:
    """Points of shape (n, 2) in another system."""
    if source == target:
        return points
    require_both_or_neither_system(source, target, label)
    from pyproj import Transformer

    transformer = Transformer.from_crs(_crs(source), _crs(target), always_xy=True)
    return np.column_stack(transformer.transform(points[:, 0], points[:, 1]))


@cache
def _crs(system: str) -> Any:
    from pyproj import CRS

    return CRS.from_user_input(system)
