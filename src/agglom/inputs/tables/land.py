"""Roads and land cover: shapes and rasters without a table."""

from typing import Any

import pandas as pd

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted
from agglom.geography.land import nodata_is_unusable
from agglom.geography.systems import parse_system
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.files.rasters import open_raster
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, report
from agglom.inputs.sources import Source
from agglom.inputs.tables.layouts import SHAPES
from agglom.inputs.tables.reader import read_table


def read_roads(source: Source, log: ReadLog) -> pd.DataFrame:
    return _read_shapes(source, "LineString", "line", log)


def read_land_cover(source: Source, log: ReadLog) -> pd.DataFrame:
    """Polygons of unusable land, or one row for each raster, which is read when it is needed."""
    found = payloads(source, log)
    if found[0].kind != "raster":
        shapes = _read_shapes(source, "Polygon", "polygon", log)
        return shapes.set_geometry(shapes.make_valid(method="structure", keep_collapsed=False))
    if not source.unusable:
        raise InputError(
            f"{found[0].label}: list the raster's classes of forest, water and wetland, as in "
            "'unusable: [0, 1, 2]'."
        )
    log.acted("unusable")
    log.acted("crs")
    rows = [_describe_raster(payload, source, log) for payload in found]
    log.inform(found[0].label, f"A raster whose classes {source.unusable} are unusable.")
    return pd.DataFrame(rows).assign(unusable=[source.unusable] * len(rows))


def _describe_raster(payload: Payload, source: Source, log: ReadLog) -> dict[str, str]:
    label = payload.label
    with open_raster(payload) as raster:
        embedded = raster.crs.to_wkt() if raster.crs else None
        if nodata_is_unusable(raster, source.unusable or []):
            log.warn(
                label,
                f"The raster marks cells without data by {raster.nodata:g}, which is also an "
                "unusable class. All such cells count as unusable.",
            )
    if not (source.crs or embedded):
        raise InputError(f"{label}: the raster has no coordinate system. Set 'crs'.")
    system = parse_system(source.crs or embedded, label)
    return {"file": label, "path": str(payload.path), "member": payload.member or "", "crs": system}


def _read_shapes(source: Source, kind: str, noun: str, log: ReadLog) -> Any:
    table: Any = read_table(source, SHAPES, log)
    parts = table.explode(ignore_index=True).explode(ignore_index=True)
    wanted = (parts.geometry.geom_type == kind) & ~parts.geometry.is_empty
    if not wanted.any():
        problem = Problem("no_shapes", label_of(table), f"holds no {noun}s.")
        raise InputError(problem)
    log.inform(label_of(table), f"{counted(int(wanted.sum()), noun)}.")
    report(parts, ~wanted, f"Left out shapes that are no {noun}s, in {{rows}}.", log)
    return parts[wanted].reset_index(drop=True)
