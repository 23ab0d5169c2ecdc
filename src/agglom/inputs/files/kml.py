"""The placemarks of a KML file, from all its folders.

GDAL makes a layer of each folder, and only some of its builds read a placemark's data.
"""

from typing import Any
from xml.etree import ElementTree

import pandas as pd
import shapely

from agglom.core.errors import InputError
from agglom.inputs.files.payloads import Payload


def read_kml(payload: Payload) -> pd.DataFrame:
    """A row for each placemark, with its name, its folder and its data."""
    import geopandas

    try:
        with payload.open() as stream:
            root = ElementTree.parse(stream).getroot()
        folders = {
            placemark: folder.findtext("{*}name", "")
            for folder in root.iterfind(".//{*}Folder")
            for placemark in folder.iterfind("{*}Placemark")
        }
        placemarks = root.findall(".//{*}Placemark")
        shapes = [_shape(placemark) for placemark in placemarks]
    except (ElementTree.ParseError, ValueError, LookupError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{payload.label}: not a readable KML file ({error}).") from None
    rows = [{"folder": folders.get(mark, "")} | _fields(mark) for mark in placemarks]
    return geopandas.GeoDataFrame(pd.DataFrame(rows, dtype="str"), geometry=shapes, crs=4326)


def _fields(placemark: ElementTree.Element) -> dict[str, str]:
    fields = {"name": placemark.findtext("{*}name", "")}
    for data in placemark.iterfind(".//{*}Data"):
        fields[data.get("name", "")] = data.findtext("{*}value", "")
    for data in placemark.iterfind(".//{*}SimpleData"):
        fields[data.get("name", "")] = data.text or ""
    return fields


def _shape(placemark: ElementTree.Element) -> Any:
    if polygons := placemark.findall(".//{*}Polygon"):
        rings = [list(map(_points, shape.iterfind(".//{*}LinearRing"))) for shape in polygons]
        return shapely.MultiPolygon([(outer, holes) for outer, *holes in rings])
    if lines := placemark.findall(".//{*}LineString"):
        return shapely.MultiLineString(list(map(_points, lines)))
    points = [point for shape in placemark.iterfind(".//{*}Point") for point in _points(shape)]
    return shapely.MultiPoint(points) if points else None


def _points(shape: ElementTree.Element) -> list[tuple[float, float]]:
    triples = shape.findtext("{*}coordinates", "").replace(", ", ",").split()
    return [(float(lon), float(lat)) for lon, lat, *_ in (t.split(",") for t in triples)]
