"""Maps of regions, in an equal-area projection."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import Colormap, ListedColormap, LogNorm, Normalize, to_rgba
from matplotlib.path import Path

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.geography.polygons import equal_area_system, in_system
from agglom.regional.regions import as_shapes
from agglom.report.style import GREY, PALE, plain_log

_DETAIL = 2500
"""Shapes are simplified to this fraction of the map's width."""
_MOST_PARENTS = 60
DEEPENING = ListedColormap(colormaps["Blues"](np.linspace(0.2, 1, 128)))


class Atlas:
    """Projected, simplified polygons. A region with none is a disc of half its area."""

    def __init__(self, regions: pd.DataFrame) -> None:
        shapes = as_shapes(regions)
        self.codes = pd.Index(regions["region"])
        self._exact = in_system(shapes, equal_area_system(shapes)).geometry.to_numpy()
        if "geometry" not in regions:
            radii = np.sqrt(regions["area"].to_numpy() / (2 * np.pi))
            self._exact = shapely.buffer(self._exact, radii, quad_segs=3)
        self._tiled = "geometry" in regions
        self.bounds = shapely.total_bounds(self._exact)
        self.width = float(max(self.bounds[2:] - self.bounds[:2]))
        self._boxes = shapely.bounds(self._exact)
        self.centres = shapely.get_coordinates(shapely.centroid(self._exact))
        # A small region keeps its form, since the page may zoom to it.
        self._tolerance = np.minimum(self.width / _DETAIL, np.sqrt(shapely.area(self._exact)) / 15)

    @cached_property
    def rings(self) -> list[list[FloatArray]]:
        return _rings(self._exact, self._tolerance)

    @cached_property
    def outlines(self) -> list[FloatArray]:
        return _lines(self._borders, self.width / _DETAIL)

    @cached_property
    def _borders(self) -> np.ndarray:
        """The coast, and the borders of the larger areas that the codes' first letters make."""
        if not self._tiled:
            return np.empty(0, object)
        points, ring, region = _vertices(self._exact)
        vertex = pd.factorize(points[:, 0] + 1j * points[:, 1])[0]
        at = np.flatnonzero(ring[1:] == ring[:-1])
        ends = np.sort([vertex[at], vertex[at + 1]], axis=0)
        edge = pd.factorize(ends[0] * len(vertex) + ends[1])[0]
        # An edge that two regions share occurs twice, so its first and last occurrence differ.
        first = np.empty(edge.max() + 1, int)
        last = np.empty(edge.max() + 1, int)
        last[edge] = at
        first[edge[::-1]] = at[::-1]
        shared = first != last
        parents = self._parents(region[first[shared]], region[last[shared]])
        between_parents = parents[region[first]] != parents[region[last]]
        drawn = first[~shared | between_parents]
        segments = shapely.linestrings(points[drawn[:, None] + [0, 1]])
        lines = shapely.line_merge(shapely.multilinestrings(segments))
        return shapely.get_parts(lines)

    @cached_property
    def _paths(self) -> list[Path]:
        return _as_paths(self.rings)

    def _parents(self, first: IntArray, second: IntArray) -> IntArray:
        """The number of each region's larger area. `first` and `second` are pairs of neighbours.

        The areas come from the longest start of the codes that gives few, mostly in one piece.
        """
        for length in range(int(self.codes.str.len().max()) - 1, 0, -1):
            groups, names = pd.factorize(self.codes.str[:length])
            few = len(names) <= min(_MOST_PARENTS, len(groups) / 4)
            if few and len(first) and np.mean(groups[first] == groups[second]) > 0.6:
                return groups
        return np.zeros(len(self.codes), int)

    def height_for(self, width: float) -> float:
        west, south, east, north = self.bounds
        return float(width * np.clip((north - south) / (east - west), 0.4, 1.3))

    def blank(self) -> FloatArray:
        """The background colour for every region, as RGBA rows."""
        return np.tile(to_rgba(PALE), (len(self.codes), 1))

    def span_of(self, focus: Mask) -> float:
        """The longer side of the box around these regions."""
        south_west = self._boxes[focus, :2].min(axis=0)
        north_east = self._boxes[focus, 2:].max(axis=0)
        return float(np.max(north_east - south_west))

    def paint(self, axes: Any, colours: FloatArray, title: str, focus: Mask | None = None) -> None:
        """Fill each region. With `focus`, a mask of regions, show just their surroundings."""
        window = self.bounds if focus is None else self._around(focus)
        overlaps = (self._boxes[:, 2:] >= window[:2]) & (self._boxes[:, :2] <= window[2:])
        visible = np.flatnonzero(overlaps.all(axis=1))
        style: dict[str, Any]
        if len(visible) > 500:  # Thousands of outlines would bloat a PDF, and hide the colours.
            style = {"linewidths": 0, "antialiased": False}
        else:
            style = {"linewidths": 0.2, "edgecolors": "white"}
        if focus is None:
            paths = self._paths
            outlines = self.outlines
        else:  # At the whole map's detail, neighbours would no longer meet.
            tolerance = (window[2] - window[0]) / _DETAIL
            paths = _as_paths(_rings(self._exact[visible], tolerance))
            borders = shapely.get_parts(shapely.clip_by_rect(self._borders, *window))
            outlines = _lines(borders, tolerance)
        layer = PathCollection(paths, facecolors=colours[visible], **style)
        lines = LineCollection(outlines, colors=GREY, linewidths=0.25)
        for collection in (layer, lines):
            collection.set_rasterized(len(self.codes) > 500)
            axes.add_collection(collection, autolim=False)
        axes.set(xlim=window[::2], ylim=window[1::2], aspect="equal")
        axes.set_title(title, parse_math=False)
        axes.set_axis_off()

    def shade(self, axes: Any, values: FloatArray, title: str, unit: str, **options: Any) -> None:
        """Shade the positive values on a logarithmic scale, the highest darkest."""
        shown = np.where(values > 0, values, np.nan)
        if (values > 0).any():
            low = np.nanmin(shown)
            high = np.nanmax(shown)
        else:
            low = 1
            high = 1
        scale = LogNorm(min(low, high / 10), high)
        bar = self.colour(axes, shown, scale, DEEPENING, title, unit, **options)
        plain_log(bar.ax.xaxis)

    def colour(
        self,
        axes: Any,
        values: FloatArray,
        scale: Normalize,
        palette: str | Colormap,
        title: str,
        unit: str,
        focus: Mask | None = None,
    ) -> Any:
        """Colour each region by its value. Returns the colour bar."""
        key = ScalarMappable(scale, colormaps.get_cmap(palette).with_extremes(bad=PALE))
        self.paint(axes, key.to_rgba(np.ma.masked_invalid(values)), title, focus)
        bar = axes.figure.colorbar(
            key, cax=axes.inset_axes([0.1, -0.07, 0.8, 0.035]), location="bottom"
        )
        bar.set_label(unit, size=7)
        bar.outline.set_visible(False)
        return bar

    def _around(self, focus: Mask) -> FloatArray:
        """A window around these regions: west, south, east and north."""
        centre = (self._boxes[focus, :2].min(axis=0) + self._boxes[focus, 2:].max(axis=0)) / 2
        half = 0.9 * self.span_of(focus) * np.array([1.2, 0.9])
        return np.concatenate([centre - half, centre + half])


def _rings(shapes: np.ndarray, tolerance: FloatArray | float) -> list[list[FloatArray]]:
    """For each shape, the points of each of its rings, once it is simplified."""
    simplified = shapely.orient_polygons(shapely.simplify(shapes, tolerance))
    points, ring, region = _vertices(simplified)
    starts = np.flatnonzero(np.diff(ring, prepend=-1))
    found: list[list[FloatArray]] = [[] for _ in shapes]
    for ring_points, at in zip(np.split(points, starts[1:]), region[starts], strict=True):
        found[at].append(ring_points)
    return found


def _lines(lines: np.ndarray, tolerance: float) -> list[FloatArray]:
    visible = lines[shapely.length(lines) > tolerance]
    return [shapely.get_coordinates(line) for line in shapely.simplify(visible, tolerance)]


def _as_paths(rings: list[list[FloatArray]]) -> list[Path]:
    paths = []
    for of_region in rings:
        closed = [Path(ring, closed=True) for ring in of_region]
        paths.append(Path.make_compound_path(*closed))
    return paths


def _vertices(shapes: np.ndarray) -> tuple[FloatArray, IntArray, IntArray]:
    """All points, with the number of each one's ring and shape."""
    parts, shape = shapely.get_parts(shapes, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    return points, ring, shape[part][ring]
