"""Each region's area less forest, water and wetland."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.geography import land, polygons
from agglom.geography.systems import PLANE
from agglom.inputs.files.payloads import payload_at
from agglom.inputs.files.rasters import open_raster
from agglom.inputs.rows import label_of, refuse
from agglom.regional.regions import in_regions_system

LEAST_SHARE = 0.01


def economic_areas(regions: pd.DataFrame, land_cover: Any, notes: Notes) -> pd.DataFrame:
    label = label_of(regions)
    area = regions["area"].to_numpy()
    if "economic_area" in regions:
        usable = regions["economic_area"].to_numpy()
        refuse(
            regions,
            np.isnan(usable),
            "region",
            "economic_area is missing",
            "Fill it in.",
            code="missing_economic_area",
        )
        if np.median(usable / area) > 2:
            raise InputError(
                f"{label}: economic_area exceeds area. Convert it to km²{advice(' with scale')}."
            )
        if land_cover is not None:
            notes.warn(label, "The column economic_area is used, so land_cover is not.")
    elif land_cover is None:
        notes.inform(label, "With no land cover, economic area is the whole area.")
        usable = area
    else:
        usable = area * (1 - _unusable_share(regions, land_cover, notes))
    scarce = usable < LEAST_SHARE * area
    if scarce.any():
        count = counted(int(scarce.sum()), "region")
        shown = examples(regions.loc[scarce, "region"])
        notes.warn(label, f"Economic area was raised to 1% of the area in {count}: {shown}.")
    return pd.DataFrame({"economic_area": np.maximum(usable, LEAST_SHARE * area)})


def _unusable_share(regions: pd.DataFrame, land_cover: Any, notes: Notes) -> FloatArray:
    label = label_of(land_cover)
    if "geometry" not in regions:
        raise InputError(f"{label}: land cover needs regions with polygons.")
    elsewhere = f"{label}: covers none of the regions. Check the file and its 'crs'."
    if "geometry" in land_cover:
        flat = polygons.equal_area_system(regions)
        flat_cover = polygons.in_system(in_regions_system(land_cover, regions), flat)
        flat_regions = polygons.in_system(regions, flat)
        share = land.polygon_cover(flat_regions.geometry.to_numpy(), flat_cover.geometry.to_numpy())
        if not share.any():
            raise InputError(elsewhere)
        return share
    if regions.crs is None and (land_cover["crs"] != PLANE).any():
        raise InputError(f"{label_of(regions)}: set 'crs', so that {label} can be overlaid.")
    covers = []
    for row in land_cover.itertuples():
        with open_raster(payload_at(Path(row.path), row.member or None)) as raster:
            covers.append(land.raster_cover(regions, raster, row.crs, row.unusable))
    cells, unusable = np.sum(covers, axis=0)
    if not cells.any():
        raise InputError(elsewhere)
    off_raster = cells == 0
    if off_raster.any():
        shown = examples(regions.loc[off_raster, "region"])
        notes.warn(label, f"These regions lie off the raster and keep their whole area: {shown}.")
    return unusable / np.where(off_raster, 1, cells)
