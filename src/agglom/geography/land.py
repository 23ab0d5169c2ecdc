"""The share of each region on which no plant can stand."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from agglom.core.arrays import FloatArray
from agglom.geography.systems import PLANE, system_of


def raster_cover(
    shapes: Any, path: str, system: str, unusable: Sequence[int]
) -> tuple[FloatArray, FloatArray]:
    """For each region, the cells with a class and the unusable ones. Cut cells count in part."""
    import rasterio
    from exactextract import exact_extract
    from exactextract.feature import JSONFeatureSource

    moved = (
        shapes.geometry if PLANE in (system, system_of(shapes)) else shapes.geometry.to_crs(system)
    )
    features = [{"type": "Feature", "geometry": shape.__geo_interface__} for shape in moved]
    with rasterio.open(path, driver="GTiff") as raster:
        zones = exact_extract(
            _first_band(raster), JSONFeatureSource(features), ["count", "unique", "frac"]
        )
    found = [zone["properties"] for zone in zones]
    cells = np.array([zone["count"] for zone in found], dtype=float)
    shares = [np.sum(zone["frac"], where=np.isin(zone["unique"], unusable)) for zone in found]
    return cells, cells * np.array(shares)


def polygon_cover(regions: np.ndarray, unusable: np.ndarray) -> FloatArray:
    """Shares, from polygons in one equal-area system. Overlapping ones count once."""
    regions, unusable = (shapely.make_valid(shapes) for shapes in (regions, unusable))
    tree = shapely.STRtree(unusable)
    covered = [
        shapely.union_all(shapely.intersection(unusable[tree.query(region, "intersects")], region))
        for region in regions
    ]
    return shapely.area(covered) / shapely.area(regions)


def _first_band(raster: Any) -> Any:
    from exactextract.raster import RasterioRasterSource

    return RasterioRasterSource(raster, 1)
