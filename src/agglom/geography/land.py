"""The share of each region on which no plant can stand."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from agglom.core.arrays import FloatArray
from agglom.geography.systems import PLANE, system_of


def raster_cover(
    shapes: Any, raster: Any, system: str, unusable: Sequence[int]
) -> tuple[FloatArray, FloatArray]:
    """For each region, the cells with a class and the unusable ones. Cut cells count in part."""
    from exactextract import exact_extract
    from exactextract.feature import JSONFeatureSource

    moved = shapes.geometry
    if PLANE not in (system, system_of(shapes)):
        moved = moved.to_crs(system)
    # Measured in cells, every raster is upright, however it is flipped or rotated on the map.
    outlines = moved.affine_transform((~raster.transform).to_shapely())
    outlines = outlines.scale(1, -1, origin=(0, 0))
    features = [{"type": "Feature", "geometry": shape.__geo_interface__} for shape in outlines]
    band = _first_band(raster, masked=not nodata_is_unusable(raster, unusable))
    zones = exact_extract(band, JSONFeatureSource(features), ["count", "unique", "frac"])
    found = [zone["properties"] for zone in zones]
    cells = np.array([zone["count"] for zone in found], dtype=float)
    shares = [np.sum(zone["frac"], where=np.isin(zone["unique"], unusable)) for zone in found]
    return cells, cells * np.array(shares)


def nodata_is_unusable(raster: Any, unusable: Sequence[int]) -> bool:
    """Whether the value that marks cells without data is also an unusable class, such as water."""
    from rasterio.enums import MaskFlags

    if MaskFlags.nodata not in raster.mask_flag_enums[0]:
        return False
    return raster.nodata * raster.scales[0] + raster.offsets[0] in unusable


def polygon_cover(regions: np.ndarray, unusable: np.ndarray) -> FloatArray:
    """The share of each region that the unusable polygons cover. Overlapping ones count once.

    Both must be in one equal-area system.
    """
    regions = shapely.make_valid(regions)
    unusable = shapely.make_valid(unusable)
    tree = shapely.STRtree(unusable)
    covered = []
    for region in regions:
        touching = unusable[tree.query(region, "intersects")]
        covered.append(shapely.union_all(shapely.intersection(touching, region)))
    return shapely.area(covered) / shapely.area(regions)


def _first_band(raster: Any, masked: bool) -> Any:
    """The first band as exactextract's source, with unit cells and a corner at the origin."""
    from exactextract.raster import RasterSource
    from rasterio.windows import Window

    class Cells(RasterSource):
        def res(self) -> tuple[float, float]:
            return 1.0, 1.0

        def extent(self) -> tuple[float, float, float, float]:
            return 0.0, -float(raster.height), float(raster.width), 0.0

        def srs_wkt(self) -> None:
            return None

        def nodata_value(self) -> None:
            return None  # The windows are masked.

        def read_window(self, column: int, row: int, width: int, height: int) -> Any:
            window = Window(column, row, width, height)
            cells = np.ma.asarray(raster.read(1, window=window, masked=masked))
            if (raster.scales[0], raster.offsets[0]) != (1, 0):
                cells = cells * raster.scales[0] + raster.offsets[0]
            return cells if cells.mask.shape else cells.data

    return Cells()
