"""Regions made ready for the analyses: a centre and an area for each."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import examples
from agglom.geography import polygons
from agglom.geography.distances import Sites
from agglom.geography.systems import (
    PLANE,
    beside,
    require_both_or_neither_system,
    system_of,
    transformed,
)
from agglom.inputs.cells.codes import ordered, positions_in
from agglom.inputs.rows import label_of, refuse, report


def sites_of(table: pd.DataFrame) -> Sites:
    return Sites.of(table[["x", "y"]].to_numpy(), table["crs"].iloc[0])


def region_names(regions: pd.DataFrame) -> pd.Series:
    """Each region's name, or else its code."""
    codes = regions["region"]
    return regions.get("name", codes).replace("", None).fillna(codes)


def regions_named_in(plants: pd.DataFrame) -> pd.DataFrame:
    """In a study with no map, the regions are those that its plants name."""
    if "region" not in plants:
        raise InputError(
            f"{label_of(plants)}: with no input 'regions', the plants need a column 'region'. "
            "If theirs has another name, such as a state's or a county's, give it in 'columns'."
        )
    return pd.DataFrame({"region": ordered(set(plants["region"]) - {""}), "file": label_of(plants)})


def require_areas(regions: pd.DataFrame, analysis: str) -> None:
    if "area" not in regions and "geometry" not in regions:
        raise InputError(
            f"{label_of(regions)}: {analysis} needs polygons, or a column 'area' in km². "
            + advice("Name the file's own with 'columns: {area: ...}'.")
        )


def require_at_most(regions: pd.DataFrame, limit: int, analysis: str) -> None:
    if len(regions) > limit:
        raise InputError(
            f"{label_of(regions)}: {len(regions):,} regions are more than the limit of {limit:,} "
            f"for {analysis}. Merge them{advice(' with recode')}, or study a part of the map."
        )


def describe_regions(regions: pd.DataFrame, centres: pd.DataFrame | None, notes: Notes) -> Any:
    """The regions with a centre and an area for each, given or else from the polygons."""
    if "covers" in regions and regions["covers"].any():
        larger = examples(regions.loc[regions["covers"], "region"])
        hint = advice(" 'keep' chooses another level.")
        notes.warn(
            label_of(regions), f"Regions overlap: {larger} cover others, and were left out.{hint}"
        )
        regions = regions[~regions["covers"]].reset_index(drop=True)
    if centres is not None:
        regions = _overridden(regions, centres, notes)
    if "geometry" in regions:
        regions = _with_centres(regions, notes)
        regions = _with_areas(regions, notes)
    for name in regions.columns.intersection(["x", "area"]):
        what = "the centre" if name == "x" else name
        refuse(
            regions,
            regions[name].isna(),
            "region",
            f"{what} is missing",
            "Fill it in.",
            code="missing_value",
            fields={"missing": name},
        )
    if "geometry" not in regions and "area" in regions:
        _warn_if_areas_implausible(regions, notes)
    return regions


def in_regions_system(shapes: pd.DataFrame, regions: pd.DataFrame) -> Any:
    """Shapes in the system of the regions' centres."""
    system = regions["crs"].iloc[0]
    require_both_or_neither_system(system_of(shapes), system, label_of(shapes))
    return polygons.in_system(shapes, system)


def _warn_if_areas_implausible(regions: pd.DataFrame, notes: Notes) -> None:
    span = np.linalg.norm(np.ptp(sites_of(regions).xyz, axis=0))
    largest_plausible = 20 * span**2
    if largest_plausible > 0 and regions["area"].sum() > largest_plausible:
        message = f"The areas are far too large for centres within {span:,.0f} km."
        notes.warn(
            label_of(regions),
            f"{message} If they are not in km², {advice('set scale', 'convert them')}.",
        )


def _overridden(regions: pd.DataFrame, centres: pd.DataFrame, notes: Notes) -> Any:
    """The regions with the coordinates, areas and names that the input `centres` gives."""
    at = positions_in(centres["region"], regions["region"])
    message = f"{label_of(centres)} lacks the region in {{rows}}, so the map's own values stay."
    report(regions, at < 0, message, notes)
    given = centres.iloc[at].set_axis(regions.index).drop(columns="geometry", errors="ignore")
    if "x" in given:
        system = regions["crs"].iloc[0] if "crs" in regions else given["crs"].iloc[0]
        points = given[["x", "y"]].to_numpy()
        given[["x", "y"]] = transformed(points, given["crs"].iloc[0], system, label_of(centres))
        regions = regions.assign(crs=system)
    if "name" in given and "name" not in regions:
        regions = regions.assign(name=given["name"].mask(at < 0, ""))
    columns = {}
    for name in given.columns.intersection(["x", "y", "area", "economic_area"]):
        from_map = regions.get(name, np.nan)
        columns[name] = given[name].mask(at < 0).fillna(from_map)
    return regions.assign(**columns)


def _with_centres(regions: pd.DataFrame, notes: Notes) -> Any:
    system = system_of(regions)
    centres = polygons.inner_centres(regions.geometry.to_numpy())
    if "x" in regions:
        given = regions[["x", "y"]].to_numpy()
        given = transformed(given, regions["crs"].iloc[0], system, label_of(regions))
        given = beside(given, regions.total_bounds, system)
        bounds = regions.geometry.bounds.to_numpy()
        low = bounds[:, :2]
        high = bounds[:, 2:]
        margin = (high - low).max(axis=1, keepdims=True)
        far = ((given < low - margin) | (given > high + margin)).any(axis=1)
        remedy = "See if lon and lat are swapped, or " + advice(
            "set \"columns: {x: '', y: ''}\" to ignore them.", "remove them."
        )
        refuse(
            regions,
            far,
            "region",
            "the given centre lies far from its polygon",
            remedy,
            code="centre_far_from_polygon",
        )
        centres = np.where(np.isnan(given), centres, given)
    crs = pd.Series(system, regions.index, "category")
    return regions.assign(x=centres[:, 0], y=centres[:, 1], crs=crs)


def _with_areas(regions: pd.DataFrame, notes: Notes) -> Any:
    drawn = pd.Series(polygons.polygon_areas(regions), regions.index)
    if "area" not in regions:
        return regions.assign(area=drawn)
    ratio = (regions["area"] / drawn).median()
    if 0.5 < ratio < 2 or regions.crs is None:
        return regions.assign(area=regions["area"].fillna(drawn))
    message = f"The column 'area' is {ratio:.3g} times the polygons' area, so it is not in km²."
    if "economic_area" in regions:
        raise InputError(
            f"{label_of(regions)}: {message} Convert both areas{advice(' with scale')}."
        )
    notes.warn(
        label_of(regions), f"{message} The polygons' area is used{advice('; scale converts it')}."
    )
    return regions.assign(area=drawn)


def as_shapes(regions: pd.DataFrame) -> Any:
    """The regions' polygons, or their centres as points."""
    import geopandas

    if "geometry" in regions:
        return regions
    system = regions["crs"].iloc[0]
    points = geopandas.points_from_xy(regions["x"], regions["y"])
    return geopandas.GeoDataFrame(regions, geometry=points, crs=None if system == PLANE else system)
