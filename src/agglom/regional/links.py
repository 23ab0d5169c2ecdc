"""Links between regions, and their lengths."""

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import IntArray
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.geography import polygons
from agglom.geography.network import SHORTEST_LINK, Network
from agglom.inputs.rows import label_of
from agglom.regional.matching import positions_on
from agglom.regional.regions import as_shapes, in_regions_system, sites_of

_NO_LINKS = pd.DataFrame(
    {"first": [0], "second": 0, "rook": True, "added": True, "distance": np.nan}
)
"""Gives the columns their types. It links a region to itself, and so is dropped."""


def link_regions(
    regions: pd.DataFrame, links: pd.DataFrame | None, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`links` between positions, and each region's `standing`: its component and boundary."""
    label = label_of(regions)
    found = [_NO_LINKS]
    if "geometry" in regions:
        found.append(polygons.contiguity(regions.geometry.to_numpy()).assign(added=False))
    if links is not None:
        origins = positions_on(regions, links, "from", notes)
        destinations = positions_on(regions, links, "to", notes)
        ends = np.sort([origins, destinations], axis=0)
        _warn_if_distances_implausible(regions, links, ends, notes)
        given = {"first": ends[0], "second": ends[1], "distance": links.get("distance", np.nan)}
        found.append(pd.DataFrame(given).assign(rook=True, added=True))
    every = pd.concat(found).query("first != second").groupby(["first", "second"], as_index=False)
    table = every.agg({"rook": "max", "added": "max", "distance": "min"})
    standing = pd.DataFrame({"boundary": _boundary(regions)})
    standing["component"] = network_of(table.assign(length=1.0), standing).components()
    component_sizes = standing["component"].value_counts()
    alone = standing["component"].map(component_sizes) == 1
    parts = counted(standing["component"].nunique(), "connected component")
    notes.inform(label, f"{counted(len(table), 'link')} in {parts}.")
    if alone.any() and len(table):
        islands = examples(regions.loc[alone, "region"])
        notes.warn(label, f"These regions have no neighbour: {islands}. 'links' can add bridges.")
    return {"links": table, "standing": standing}


def measure_links(
    regions: pd.DataFrame, links: pd.DataFrame, roads: pd.DataFrame | None, notes: Notes
) -> pd.DataFrame:
    """The links with a `length`: as given, else by road, else direct."""
    sites = sites_of(regions)
    first = links["first"].to_numpy()
    second = links["second"].to_numpy()
    direct = sites[first].to(sites[second])
    by_road = np.full(len(links), np.inf)
    if roads is not None and len(links):
        by_road = _road_lengths(regions, first, second, direct, roads, notes)
    routed = np.isfinite(by_road)
    given = links["distance"].notna().to_numpy()
    computed = np.where(routed, np.maximum(by_road, direct), direct)
    length = links["distance"].fillna(pd.Series(computed))
    if roads is not None:
        fallbacks = links[~routed & ~given]
        codes = regions["region"].to_numpy()
        ends = zip(codes[fallbacks["first"]], codes[fallbacks["second"]], strict=True)
        shown = examples(f"{origin}–{destination}" for origin, destination in ends)
        message = f"Of {len(links):,} links, {len(fallbacks):,} have no route and fall back on the "
        if len(fallbacks):
            notes.warn(label_of(roads), f"{message}direct distance: {shown}.")
        else:
            notes.inform(label_of(roads), f"{message}direct distance.")
    measured = np.select([given, routed], ["given", "road"], "direct")
    return links.assign(length=length.clip(lower=SHORTEST_LINK), measured=measured)


def network_of(links: pd.DataFrame, standing: pd.DataFrame) -> Network:
    return Network(
        first=links["first"].to_numpy(),
        second=links["second"].to_numpy(),
        length=links["length"].to_numpy(),
        boundary=standing["boundary"].to_numpy(),
    )


def require_roads_nearby(regions: pd.DataFrame, lines: pd.DataFrame) -> None:
    """The roads must come within a tenth of the map's width of some centre."""
    import shapely

    centres = regions[["x", "y"]].to_numpy()
    margin = 0.1 * np.ptp(centres, axis=0).max() + 1e-9
    tree = shapely.STRtree(lines.geometry.to_numpy())
    if not tree.query_nearest(shapely.points(centres), max_distance=margin).size:
        region_box = _box_text(np.concatenate([centres.min(axis=0), centres.max(axis=0)]))
        road_box = _box_text(lines.total_bounds)
        raise InputError(
            f"{label_of(lines)}: the roads lie elsewhere, from {road_box}, while the regions, "
            f"such as {examples(regions['region'], 2)}, lie from {region_box}. "
            "Check the file and its 'crs'."
        )


def _box_text(bounds: np.ndarray) -> str:
    west, south, east, north = bounds
    return f"({west:.5g}, {south:.5g}) to ({east:.5g}, {north:.5g})"


def _warn_if_distances_implausible(
    regions: pd.DataFrame, links: pd.DataFrame, ends: IntArray, notes: Notes
) -> None:
    if "distance" in links:
        sites = sites_of(regions)
        direct = sites[ends[0]].to(sites[ends[1]])
        ratio = (links["distance"] / direct).median()
        if ratio > 20:
            message = f"'distance' is {ratio:,.0f} times the km between the centres."
            notes.warn(
                label_of(links),
                f"{message} If it is not in km, {advice('set scale', 'convert it')}.",
            )


def _boundary(regions: pd.DataFrame) -> np.ndarray:
    if "boundary" in regions:
        return np.asarray(regions["boundary"])
    if "geometry" in regions:
        return polygons.on_outline(regions.geometry.to_numpy())
    return np.zeros(len(regions), bool)


def _road_lengths(
    regions: pd.DataFrame,
    first: IntArray,
    second: IntArray,
    direct: np.ndarray,
    roads: pd.DataFrame,
    notes: Notes,
) -> np.ndarray:
    from agglom.geography.roads import Roads, route

    system = regions["crs"].iloc[0]
    lines = in_regions_system(roads, regions)
    require_roads_nearby(regions, lines)
    flat = polygons.equal_area_system(as_shapes(regions))
    network = Roads.of(lines.geometry.to_numpy(), system, flat)
    routes = route(network, regions[["x", "y"]].to_numpy(), first, second)
    notes.inform(
        label_of(roads), f"The median centre is {np.median(routes.legs):.1f} km from a road."
    )
    remote = routes.legs > 3 * np.quantile(direct, 0.9)
    if remote.any():
        shown = examples(regions.loc[remote, "region"])
        notes.warn(label_of(roads), f"These regions are far from any connected road: {shown}.")
    return routes.lengths
