"""Regions, as polygons or as a table of centres, and the links between them."""

from typing import Any

import pandas as pd

from agglom.core.errors import InputError, counted, examples
from agglom.core.notes import Notes
from agglom.geography.systems import system_of
from agglom.inputs.cells.codes import code_order
from agglom.inputs.rows import ORIGIN, label_of, refuse, report, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.layouts import CENTRES, LINKS, PANEL_REGIONS, REGIONS
from agglom.inputs.tables.reader import read_table


def read_regions(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_regions(read_table(source, REGIONS, notes), source, notes)


def read_panel_regions(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, PANEL_REGIONS, notes)
    return clean_regions(
        table.drop(columns=["area", "economic_area"], errors="ignore"), source, notes
    )


def read_centres(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_regions(read_table(source, CENTRES, notes), source, notes)


def read_links(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_links(read_table(source, LINKS, notes), notes)


def clean_regions(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    """One row a region, in the order of the codes, with valid polygons if there are any."""
    label = label_of(table)
    table = without(table, table["region"] == "", "with no region code", notes)
    if "geometry" in table and table.geometry.geom_type.dropna().eq("Point").all():
        table = with_points(table, notes)
    elif "geometry" in table:
        crs = None if {"lon", "lat"} <= set(table) else system_of(table)
        table = _dissolved(_with_valid_polygons(with_positions(table, crs, notes), notes), notes)
    else:
        table = with_positions(table, source.crs, notes)
    if "geometry" not in table:
        table = _with_one_row_each(table, source, notes)
    for name in table.columns.intersection(["area", "economic_area"]):
        bad = table[name] <= 0 if name == "area" else table[name] < 0
        refuse(table, bad, "region", f"{name} is not positive", "Give it in km².")
    if table.empty:
        raise InputError(f"{label}: no region is left.")
    notes.inform(label, f"{counted(len(table), 'region')}, such as {examples(table['region'], 2)}.")
    order = sorted(
        range(len(table)), key=[code_order(code) for code in table["region"]].__getitem__
    )
    return table.iloc[order].reset_index(drop=True)


def clean_links(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    table = pd.DataFrame(table.drop(columns="geometry", errors="ignore"))
    table = without(table, (table["from"] == "") | (table["to"] == ""), "with an empty end", notes)
    table = without(table, table["from"] == table["to"], "that link a region to itself", notes)
    if "distance" in table:
        remedy = "Give km, or leave the cell empty to have it measured."
        refuse(table, table["distance"] < 0, "distance", "the distance is negative", remedy)
    return table.reset_index(drop=True)


def _with_one_row_each(table: pd.DataFrame, source: Source, notes: Notes) -> pd.DataFrame:
    repeats = table["region"].duplicated()
    if not source.drop_duplicates:
        conflicts = repeats & ~table.drop(columns=ORIGIN).duplicated()
        remedy = "A table of centres has one row for each. Merge them, or set drop_duplicates."
        refuse(table, conflicts, "region", "a region is duplicated", remedy)
    return without(table, repeats, "that repeat a region", notes)


def _with_valid_polygons(table: pd.DataFrame, notes: Notes) -> Any:
    shapes = table.geometry
    table = without(table, shapes.isna() | shapes.is_empty, "with no shape", notes).copy()
    invalid = ~table.geometry.is_valid
    report(table, invalid, "Repaired an invalid polygon in {rows}.", notes)
    repaired = table.geometry[invalid].make_valid(method="structure", keep_collapsed=False)
    table.loc[invalid, "geometry"] = repaired
    mixed = table.geometry.geom_type == "GeometryCollection"
    table.loc[mixed, "geometry"] = table.geometry[mixed].buffer(0)
    flat = ~table.geometry.geom_type.isin(["Polygon", "MultiPolygon"]) | table.geometry.is_empty
    refuse(table, flat, "region", "the shape is not a polygon", "Regions need an area.")
    return table


def _dissolved(table: pd.DataFrame, notes: Notes) -> Any:
    """Rows of one region as one shape. An area on every row is the whole, or else the parts'."""
    several = table["region"].duplicated(keep=False)
    if not several.any():
        return table
    report(table, table["region"].duplicated(), "Merged {rows} into the same region's.", notes)
    parts = table[several]
    sizes = pd.Series([shape.area for shape in parts.geometry], parts.index)
    parts = parts.loc[sizes.sort_values(ascending=False, kind="stable").index]
    rules: dict[str, Any] = dict.fromkeys(parts.columns.drop(["region", "geometry"]), "first")
    rules |= {name: _whole_area for name in ("area", "economic_area") if name in rules}
    rules |= {"boundary": "any"} if "boundary" in rules else {}
    merged = parts.dissolve("region", rules, as_index=False)
    return pd.concat([table[~several], merged[table.columns]], ignore_index=True)


def _whole_area(areas: pd.Series) -> float:
    return float(areas.iloc[0] if areas.nunique() == 1 else areas.sum(skipna=False))
