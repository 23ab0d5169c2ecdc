"""Maps of regions, in an equal-area projection."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.collections import PathCollection
from matplotlib.colors import LogNorm, Normalize, to_rgba
from matplotlib.path import Path

from agglom.core.arrays import FloatArray
from agglom.geography.polygons import equal_area_system, in_system
from agglom.regional.regions import as_shapes
from agglom.report.style import PALE, plain_log

_DETAIL = 2500
"""Shapes are simplified to this fraction of the map's width."""


def drawable_shapes(regions: pd.DataFrame) -> np.ndarray:
    """Projected, simplified polygons. A region with none is a disc of half its area."""
    shapes = as_shapes(regions)
    flat = in_system(shapes, equal_area_system(shapes)).geometry.to_numpy()
    if "geometry" not in regions:
        return shapely.buffer(flat, np.sqrt(regions["area"].to_numpy() / (2 * np.pi)), quad_segs=3)
    west, south, east, north = shapely.total_bounds(flat)
    return shapely.orient_polygons(
        shapely.simplify(flat, max(east - west, north - south) / _DETAIL)
    )


def rings_of(shape: Any) -> list[FloatArray]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]


class Atlas:
    def __init__(self, regions: pd.DataFrame) -> None:
        shapes = drawable_shapes(regions)
        self._bounds = shapely.total_bounds(shapes)
        self._paths = [
            Path.make_compound_path(*(Path(ring, closed=True) for ring in rings_of(shape)))
            for shape in shapes
        ]

    def height_for(self, width: float) -> float:
        west, south, east, north = self._bounds
        return float(width * np.clip((north - south) / (east - west), 0.4, 1.3))

    def blank(self) -> FloatArray:
        return np.tile(to_rgba(PALE), (len(self._paths), 1))

    def paint(self, axes: Any, colours: FloatArray, title: str, focus: Any = None) -> None:
        """Fill each region. With `focus`, a mask of regions, show just their surroundings."""
        edges = "white" if focus is not None or len(colours) < 500 else "face"
        layer = PathCollection(self._paths, facecolors=colours, edgecolors=edges, linewidths=0.15)
        layer.set_rasterized(len(colours) > 500)  # Thousands of outlines would bloat a PDF.
        axes.add_collection(layer, autolim=False)
        west, south, east, north = self._bounds if focus is None else self._around(focus)
        axes.set(xlim=(west, east), ylim=(south, north), aspect="equal", title=title)
        axes.set_axis_off()

    def shade(self, axes: Any, values: FloatArray, title: str, unit: str, **options: Any) -> None:
        """Shade the positive values on a logarithmic scale."""
        shown = np.where(values > 0, values, np.nan)
        low, high = (np.nanmin(shown), np.nanmax(shown)) if (values > 0).any() else (1, 1)
        scale = LogNorm(min(low, high / 10), high)
        plain_log(self.colour(axes, shown, scale, "viridis_r", title, unit, **options).ax.xaxis)

    def colour(
        self,
        axes: Any,
        values: FloatArray,
        scale: Normalize,
        palette: str,
        title: str,
        unit: str,
        focus: Any = None,
    ) -> Any:
        from matplotlib.cm import ScalarMappable

        key = ScalarMappable(scale, colormaps[palette].with_extremes(bad=PALE))
        self.paint(axes, key.to_rgba(np.ma.masked_invalid(values)), title, focus)
        bar = axes.figure.colorbar(
            key, cax=axes.inset_axes([0.1, -0.07, 0.8, 0.035]), location="bottom"
        )
        bar.set_label(unit, size=7)
        bar.outline.set_visible(False)
        return bar

    def _around(self, focus: Any) -> FloatArray:
        points = np.concatenate([self._paths[at].vertices for at in np.flatnonzero(focus)])
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        half = 0.65 * np.ptp(points, axis=0).max()
        return np.concatenate([centre - [half, 0.8 * half], centre + np.array([half, 0.8 * half])])
