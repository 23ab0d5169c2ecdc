"""Regions, as polygons or as a table of centres, and the links between them."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, examples
from agglom.geography import polygons
from agglom.geography.systems import is_geographic, system_of
from agglom.inputs.cells.codes import code_order
from agglom.inputs.files.headers import OTHER, RIVAL
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Options, WrongColumns
from agglom.inputs.rows import (
    ORIGIN,
    label_of,
    may_drop,
    refuse,
    report,
    row_problem,
    row_warning,
    without,
)
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.layouts import CENTRES, LINKS, REGIONS
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.words import suggests

_MANY_MERGED = 0.25
_SOME = 0.05
_MOST = 0.9
"""Shares of a region's area."""


def read_regions(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_regions(read_table(source, REGIONS, log), source, log)


def read_panel_regions(source: Source, log: ReadLog) -> pd.DataFrame:
    table = read_table(source, REGIONS, log)
    return clean_regions(
        table.drop(columns=["area", "economic_area"], errors="ignore"), source, log
    )


def read_centres(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_regions(read_table(source, CENTRES, log), source, log)


def read_links(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_links(read_table(source, LINKS, log), log)


def clean_regions(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    """One row a region, in the order of the codes, with valid polygons if there are any."""
    label = label_of(table)
    log.acted("columns", "stratum")  # It is asked of every map, and few have it.
    if (table["region"] == "").all():
        names = log.sample.header.names if log.sample else ()
        problem = Problem(
            "no_region_codes",
            label,
            "no region is left, since none has a code.",
            f"Its columns are {examples((name for name in names if name != 'geometry'), 12)}.",
            fields={"header": list(names)},
        )
        raise WrongColumns(problem, suspects=["region"])
    table = without(table, table["region"] == "", "with no region code", log)
    _warn_if_merged_parts_far_apart(table, log)
    table = only_ours(table)
    if "geometry" in table and table.geometry.geom_type.dropna().eq("Point").all():
        table = with_points(table, log)
    elif "geometry" in table:
        crs = None if {"lon", "lat"} <= set(table) else system_of(table)
        table = _dissolved(_with_valid_polygons(with_positions(table, crs, log), log), log)
        table = _with_overlaps_marked(table.reset_index(drop=True), log)
    else:
        table = with_positions(table, source.crs, log)
    if "geometry" not in table:
        table = _with_one_row_each(table, source, log)
    for name in table.columns.intersection(["area", "economic_area"]):
        bad = table[name] <= 0 if name == "area" else table[name] < 0
        refuse(
            table,
            bad,
            "region",
            f"{name} is not positive",
            "Give it in km².",
            code="invalid_area",
            fields={"area_column": name},
        )
    if table.empty:
        problem = Problem("no_regions", label, "no region is left.")
        raise InputError(problem)
    finest = table["region"][~table["covers"]] if "covers" in table else table["region"]
    outcome = f"{counted(len(finest), 'region')}, such as {examples(finest, 2)}"
    log.conclude(label, outcome, f"{outcome}.", (len(finest), *finest.iloc[:2]))
    order = sorted(
        range(len(table)), key=[code_order(code) for code in table["region"]].__getitem__
    )
    return table.iloc[order].reset_index(drop=True)


def clean_links(table: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    table = pd.DataFrame(only_ours(table).drop(columns="geometry", errors="ignore"))
    table = without(table, (table["from"] == "") | (table["to"] == ""), "with an empty end", log)
    table = without(table, table["from"] == table["to"], "that link a region to itself", log)
    if "weight" in table:
        table = without(table, table["weight"] == 0, "with weight 0", log).drop(columns="weight")
    if "distance" in table:
        remedy = "Give km, or leave the cell empty to have it measured."
        refuse(
            table,
            table["distance"] < 0,
            "distance",
            "the distance is negative",
            remedy,
            code="negative_distance",
        )
    return table.reset_index(drop=True)


def _warn_if_merged_parts_far_apart(table: pd.DataFrame, log: ReadLog) -> None:
    """A county's code may be unique only within its state. Its namesakes are no parts of it."""
    repeats = table["region"].duplicated()
    theirs = log.sample.header.theirs("region") if log.sample else ""
    if not repeats.any() or suggests(theirs, "larger area"):
        return
    beside = {str(n): str(n).rpartition(":")[2] for n in table if n.startswith((OTHER, RIVAL))}
    for column, name in beside.items():
        unlike = repeats & ~table.duplicated(["region", column])
        larger = suggests(name, "larger area") and table[column].nunique() <= len(table) / 2
        if not larger or not unlike.any():
            continue
        finding = f"rows of one region differ in '{name}'"
        remedy = f"Its code may be unique only within each {name}."
        remedies: list[Options] = [{"columns": {"region": [name, theirs]}}]
        if unlike.mean() >= _MANY_MERGED and "region" not in log.source.columns:
            problem = row_problem(
                "merged_regions",
                table,
                unlike,
                "region",
                finding,
                remedy,
                fields={"differ_in": name},
            )
            raise WrongColumns(problem, remedies, suspects=["region"])
        problem = row_warning(
            "merged_regions", table, unlike, f"The {finding} in {{rows}}.", log, remedy
        )
        log.warn_with_advice(problem, remedies)
        return


def _with_one_row_each(table: pd.DataFrame, source: Source, log: ReadLog) -> pd.DataFrame:
    repeats = table["region"].duplicated()
    if not may_drop(repeats, log):
        conflicts = repeats & ~table.drop(columns=ORIGIN).duplicated()
        if conflicts.any():
            remedy = "A table of centres has one row for each. Merge them, or keep one."
            finding = "a region is duplicated"
            problem = row_problem("duplicate_region", table, conflicts, "region", finding, remedy)
            raise WrongColumns(problem, suspects=["region"])
    return without(table, repeats, "that repeat a region", log)


def _with_valid_polygons(table: pd.DataFrame, log: ReadLog) -> Any:
    shapes = table.geometry
    table = without(table, shapes.isna() | shapes.is_empty, "with no shape", log).copy()
    if (
        is_geographic(system_of(table))
        and (moved := polygons.across_the_meridian(table.geometry.to_numpy())) is not None
    ):
        log.inform(label_of(table), "The map crosses the 180th meridian, and was joined there.")
        table = table.set_geometry(moved, crs=table.crs)
    invalid = ~table.geometry.is_valid
    report(table, invalid, "Repaired an invalid polygon in {rows}.", log)
    repaired = table.geometry[invalid].make_valid(method="structure", keep_collapsed=False)
    table.loc[invalid, "geometry"] = repaired
    mixed = table.geometry.geom_type == "GeometryCollection"
    table.loc[mixed, "geometry"] = table.geometry[mixed].buffer(0)
    flat = ~table.geometry.geom_type.isin(["Polygon", "MultiPolygon"]) | table.geometry.is_empty
    refuse(
        table,
        flat,
        "region",
        "the shape is not a polygon",
        "Regions need an area.",
        code="not_a_polygon",
    )
    return table


def _dissolved(table: pd.DataFrame, log: ReadLog) -> Any:
    """Rows of one region as one shape. An area on every row is the whole, or else the parts'."""
    several = table["region"].duplicated(keep=False)
    if not several.any():
        return table
    report(table, table["region"].duplicated(), "Merged {rows} into the same region's.", log)
    log.dropped(table[table["region"].duplicated()], "merged into the same region's")
    parts = table[several]
    sizes = pd.Series([shape.area for shape in parts.geometry], parts.index)
    parts = parts.loc[sizes.sort_values(ascending=False, kind="stable").index]
    rules: dict[str, Any] = dict.fromkeys(parts.columns.drop(["region", "geometry"]), "first")
    rules |= {name: _whole_area for name in ("area", "economic_area") if name in rules}
    rules |= {"boundary": "any"} if "boundary" in rules else {}
    merged = parts.dissolve("region", rules, as_index=False)
    return pd.concat([table[~several], merged[table.columns]], ignore_index=True)


def _with_overlaps_marked(table: pd.DataFrame, log: ReadLog) -> Any:
    """`covers` marks a region that others fill, and `within` lists each region's such parents.

    A region that merely lies on top of another is cut out of it.
    """
    shapes = table.geometry.to_numpy().copy()
    codes = table["region"].to_numpy()
    label = label_of(table)
    pairs = polygons.overlaps(shapes).query("share > @_SOME")
    if pairs.empty:
        return table
    # Of two that coincide, as a country and its only district do, the longer code is the finer.
    size = shapely.area(shapes)
    length = table["region"].str.len().to_numpy()
    inner = pairs["inner"].to_numpy()
    outer = pairs["outer"].to_numpy()
    alike = np.abs(np.log(size[inner] / size[outer])) < 0.02
    finer = np.where(alike, (length[inner] > length[outer]), size[inner] < size[outer])
    inside = pairs[finer & (pairs["share"] > _MOST)]
    leaves = inside[~inside["inner"].isin(inside["outer"])]
    filled = np.bincount(leaves["outer"], size[leaves["inner"]], len(size)) / size
    by_code = [
        at
        for part, at in inside[["inner", "outer"]].to_numpy()
        if codes[part].startswith(codes[at])
    ]
    covers = (filled > _MOST) | np.isin(np.arange(len(size)), by_code)
    on_top = inside[~covers[inside["outer"]] & ~covers[inside["inner"]]]
    for part, at in on_top[["inner", "outer"]].to_numpy():
        shapes[at] = shapely.difference(shapes[at], shapes[part])
    if len(on_top):
        log.warn(
            label,
            "These regions lie on top of others, and were cut out of them: "
            f"{examples(codes[on_top['inner']])}.",
        )
    settled = {*map(frozenset, inside[["inner", "outer"]].to_numpy().tolist())}
    rest = [
        sorted(codes[[a, b]])
        for a, b in zip(inner, outer, strict=True)
        if frozenset((a, b)) not in settled and not covers[[a, b]].any()
    ]
    if rest:
        shown = examples(dict.fromkeys(map(" and ".join, rest)))
        log.warn(label, f"These regions overlap, so their common land counts twice: {shown}.")
    table = table.set_geometry(shapes, crs=table.crs)
    if not covers.any():
        return table
    parents = inside[covers[inside["outer"]]]
    within = pd.Series(codes[parents["outer"]]).groupby(parents["inner"].to_numpy()).agg("\n".join)
    return table.assign(
        covers=covers, within=within.reindex(table.index, fill_value="").astype("str")
    )


def _whole_area(areas: pd.Series) -> float:
    return float(areas.iloc[0] if areas.nunique() == 1 else areas.sum(skipna=False))
