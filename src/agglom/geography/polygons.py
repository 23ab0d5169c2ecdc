"""What follows from regions' polygons: areas, centres, contiguity and the outer outline."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.geography.systems import PLANE, is_geographic, km_per_unit, system_of

SLIVER = 2e-3
"""A gap narrower than this share of a region's width is a flaw in the map, not a strait."""


def equal_area_system(shapes: Any) -> str:
    """Lambert's azimuthal equal-area projection, in km, centred on the map."""
    if shapes.crs is None:
        return PLANE
    points = shapes.geometry.representative_point().to_crs("EPSG:4326")
    # The circular mean, since a map may cross the 180th meridian.
    mean_direction = np.exp(1j * np.radians(points.x.to_numpy())).mean()
    lon = np.degrees(np.angle(mean_direction))
    lat = (points.y.min() + points.y.max()) / 2
    return f"+proj=laea +lat_0={lat:.1f} +lon_0={lon:.1f} +datum=WGS84 +units=km"


def in_system(shapes: Any, system: str) -> Any:
    return shapes if system == PLANE else shapes.to_crs(system)


def polygon_areas(shapes: Any) -> FloatArray:
    """In km². A projected map is measured in its own units, as its distances are."""
    system = system_of(shapes)
    if not is_geographic(system):
        return shapely.area(shapes.geometry.to_numpy()) * km_per_unit(system) ** 2
    dense = shapes.geometry.segmentize(0.25)  # Edges along parallels bend when they are projected.
    return shapely.area(dense.to_crs(equal_area_system(shapes)).to_numpy())


def inner_centres(polygons: np.ndarray) -> FloatArray:
    """Each centroid if it lies in its region, or else a point inside the region's largest part."""
    centres = shapely.centroid(polygons)
    for at in np.flatnonzero(~shapely.contains(polygons, centres)):
        part = max(shapely.get_parts(polygons[at]), key=lambda piece: piece.area)
        centres[at] = part.centroid if part.contains(part.centroid) else part.point_on_surface()
    return shapely.get_coordinates(centres)


def contiguity(polygons: np.ndarray) -> pd.DataFrame:
    """Each pair that touches, as positions `first` < `second`. `rook` if they share a border."""
    tree = shapely.STRtree(polygons)
    slack = _slack(polygons)
    first, second = tree.query(polygons, "dwithin", slack)
    keep = first < second
    first = first[keep]
    second = second[keep]
    slack = np.minimum(slack[first], slack[second])

    linked = shapely.intersects(polygons[first], polygons[second])
    apart = ~linked
    linked[apart] = _across_a_sliver(tree, first[apart], second[apart], slack[apart])
    first = first[linked]
    second = second[linked]
    slack = slack[linked]

    rook = _share_a_border(tree, polygons[first], polygons[second], slack)
    pairs = pd.DataFrame({"first": first, "second": second, "rook": rook})
    return pairs.sort_values(["first", "second"], ignore_index=True)


def on_outline(polygons: np.ndarray) -> Mask:
    """Which regions touch the outside. Lakes, slivers and the islands in lakes are inside."""
    slack = float(np.median(_slack(polygons)))
    sealed = shapely.buffer(shapely.union_all(polygons), slack, quad_segs=2)
    exteriors = shapely.get_exterior_ring(shapely.get_parts(sealed))
    filled = shapely.union_all(shapely.polygons(exteriors))
    rings = shapely.get_rings(shapely.get_parts(filled))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    same_ring = ring[:-1] == ring[1:]
    segments = np.stack([points[:-1], points[1:]], axis=1)[same_ring]
    outline = shapely.STRtree(shapely.linestrings(segments))
    near, _ = outline.query(polygons, "dwithin", 2 * slack)
    return np.isin(np.arange(len(polygons)), near)


def locate(polygons: np.ndarray, points: FloatArray, reach: float) -> tuple[IntArray, Mask]:
    """The region of each point or -1, and which points were only within `reach` of theirs."""
    tree = shapely.STRtree(polygons)
    places = np.full(len(points), len(polygons))
    snapped = np.zeros(len(points), bool)
    for start in range(0, len(points), 500_000):
        chunk = shapely.points(points[start : start + 500_000])
        region, point = shapely.STRtree(chunk).query(polygons, "intersects")
        np.minimum.at(places, start + point, region)  # A point on a border goes to the first.
        lost = np.flatnonzero(places[start : start + len(chunk)] == len(polygons))
        point, region = tree.query_nearest(chunk[lost], max_distance=reach)
        np.minimum.at(places, start + lost[point], region)
        snapped[start + lost[point]] = True
    return np.where(places < len(polygons), places, -1), snapped


def typical_width(polygons: np.ndarray) -> float:
    return float(np.sqrt(np.median(shapely.area(polygons))))


def _slack(polygons: np.ndarray) -> FloatArray:
    """For each region, the widest gap beside it that counts as a flaw in the map."""
    return SLIVER * np.minimum(np.sqrt(shapely.area(polygons)), typical_width(polygons))


def _across_a_sliver(tree: Any, first: IntArray, second: IntArray, slack: FloatArray) -> Mask:
    """Whether near regions have only a gap between them, and not a strip of a third region."""
    gaps = shapely.shortest_line(tree.geometries[first], tree.geometries[second])
    middles = shapely.centroid(gaps)
    width = shapely.length(gaps)
    at, third = tree.query(middles, "dwithin", width / 100)
    blocked = at[(third != first[at]) & (third != second[at])]
    unblocked = ~np.isin(np.arange(len(first)), blocked)
    negligible = width < slack / 1000
    return (width <= slack) & (unblocked | negligible)


def _share_a_border(tree: Any, first: np.ndarray, second: np.ndarray, slack: FloatArray) -> Mask:
    """Whether each pair has a stretch of border in common, and not just a corner."""
    share_border = shapely.relate_pattern(first, second, "F***1****")
    for at in np.flatnonzero(~share_border):
        # Two regions that meet at a corner run side by side for only a few times the slack.
        window = shapely.buffer(shapely.envelope(first[at]), 2 * slack[at], join_style="mitre")
        near = shapely.buffer(shapely.intersection(second[at], window), slack[at], quad_segs=2)
        stretch = shapely.intersection(first[at].boundary, near)
        shortest_border = 12 * slack[at]
        if stretch.length > shortest_border:
            open_share = _share_of_gap(tree, stretch, first[at], second[at])
            share_border[at] = stretch.length * open_share > shortest_border
    return share_border


def _share_of_gap(tree: Any, stretch: Any, first: Any, second: Any) -> float:
    """Along how much of a stretch of border there is no third region between the two."""
    parts = shapely.get_parts(stretch)
    is_line = shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING
    lines = shapely.multilinestrings(parts[is_line])
    points = shapely.line_interpolate_point(lines, (np.arange(20) + 0.5) / 20, normalized=True)
    middles = shapely.centroid(shapely.shortest_line(points, second))
    at, third = tree.query(middles, "within")
    others = [shape is not first and shape is not second for shape in tree.geometries[third]]
    return 1 - len(set(at[others])) / len(points)


def overlaps(polygons: np.ndarray) -> pd.DataFrame:
    """Each ordered pair that shares land, with the `share` of `inner` that lies in `outer`."""
    tree = shapely.STRtree(polygons)
    inner, outer = tree.query(shapely.point_on_surface(polygons), "within")
    overlapping = tree.query(polygons, "overlaps")
    pairs = np.unique(np.hstack([[inner, outer], [outer, inner], overlapping]), axis=1)
    inner, outer = pairs[:, pairs[0] != pairs[1]]
    common = shapely.area(shapely.intersection(polygons[inner], polygons[outer]))
    share = common / shapely.area(polygons[inner])
    return pd.DataFrame({"inner": inner, "outer": outer, "share": share})


def across_the_meridian(polygons: np.ndarray) -> np.ndarray | None:
    """Shapes in degrees that the 180th meridian cuts, moved to one side. None if it cuts none."""
    lon = np.unique(shapely.get_coordinates(polygons)[:, 0])
    if len(lon) < 2:
        return None
    out_of_range = lon[0] < -180.001 or lon[-1] > 180.001
    misses_one_side = lon[0] > -150 or lon[-1] < 150
    if out_of_range or misses_one_side:
        return None
    widest = int(np.argmax(np.diff(lon)))
    widest_gap = lon[widest + 1] - lon[widest]
    gap_at_meridian = lon[0] + 360 - lon[-1]
    if widest_gap < max(90, gap_at_meridian):
        return None
    cut = (lon[widest] + lon[widest + 1]) / 2
    eastwards = 2 * widest < len(lon)

    def moved(points: FloatArray) -> FloatArray:
        west_of_cut = points[:, 0] < cut
        turns = np.where(west_of_cut, 1, 0) if eastwards else np.where(west_of_cut, 0, -1)
        return np.column_stack([points[:, 0] + 360 * turns, points[:, 1]])

    return shapely.make_valid(
        shapely.transform(polygons, moved), method="structure", keep_collapsed=False
    )
