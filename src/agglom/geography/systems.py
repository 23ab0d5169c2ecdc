"""Coordinate systems, held as text that PROJ reads, or as `PLANE`."""

from functools import cache
from typing import Any

import numpy as np

from agglom.core.arrays import FloatArray
from agglom.core.errors import InputError, shorten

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
    return 1.0 if system == PLANE else _crs(system).axis_info[0].unit_conversion_factor / 1000


def measurable_system(system: str) -> str:
    """The system itself, or longitude and latitude if its own distances would mislead."""
    if system in (PLANE, LON_LAT):
        return system
    crs = _crs(system)
    if crs.is_geographic:
        return system if crs.axis_info[0].unit_name.lower().startswith("degree") else LON_LAT
    operation = (crs.sub_crs_list or [crs.source_crs if crs.is_bound else crs])[0]
    method = operation.coordinate_operation.method_name.lower()
    mercator = "mercator" in method and "transverse" not in method and "oblique" not in method
    return LON_LAT if mercator else system


def transformed(points: FloatArray, source: str, target: str, label: str = "") -> FloatArray:
    """Points of shape (n, 2) in another system."""
    if source == target:
        return points
    if PLANE in (source, target):
        raise InputError(
            f"{label}: only one of this input and the regions has a coordinate system, so they "
            "cannot be overlaid. Set 'crs' for the other, or 'crs: km' for both."
        )
    from pyproj import Transformer

    transformer = Transformer.from_crs(_crs(source), _crs(target), always_xy=True)
    return np.column_stack(transformer.transform(points[:, 0], points[:, 1]))


@cache
def _crs(system: str) -> Any:
    from pyproj import CRS

    return CRS.from_user_input(system)
