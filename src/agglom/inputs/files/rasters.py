"""GeoTIFF rasters, opened so that GDAL reads no file but the raster and its companions."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from agglom.core.errors import InputError
from agglom.inputs.files.isolation import STEM, isolated
from agglom.inputs.files.payloads import Payload, companions

_ERDAS_SIGNATURE = b"EHFA_HEADER_TAG\0"


@contextmanager
def open_raster(payload: Payload) -> Iterator[Any]:
    """The raster as rasterio's dataset."""
    import rasterio

    parts = _safe_companions(payload)
    # The companions' names depend on the suffix. Without them, any will do.
    suffix = PurePosixPath(payload.member or payload.path).suffix.lower() if parts else ".tif"
    try:
        with isolated({suffix: payload, **parts}) as folder:
            if f"{suffix}.msk" in parts:
                _open_self_contained(folder / f"{STEM}{suffix}.msk", payload.label).close()
            with _open_self_contained(folder / f"{STEM}{suffix}", payload.label) as raster:
                yield raster
    except rasterio.errors.RasterioError as error:
        raise InputError(f"{payload.label}: not a readable GeoTIFF ({error}).") from None


def _safe_companions(payload: Payload) -> dict[str, Payload]:
    """GDAL opens a mask or an .aux file with any driver, so each must be what its name says."""
    parts = {}
    for ending, part in companions(payload).items():
        if ending.endswith(".msk") and part.kind != "raster":
            raise InputError(f"{part.label}: a raster's mask must be a TIFF file.")
        if ending.endswith(".aux") and not part.head.startswith(_ERDAS_SIGNATURE):
            continue  # LaTeX also writes files of this name.
        parts[ending] = part
    return parts


def _open_self_contained(path: Path, label: str) -> Any:
    import rasterio

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        raster = rasterio.open(path, driver="GTiff")
    if "overview_file" in map(str.lower, raster.tags(ns="OVERVIEWS")):
        raster.close()
        raise InputError(
            f"{label}: refers to another file for its overviews. Remove the tag OVERVIEW_FILE "
            "from it, or from its .aux.xml file."
        )
    return raster
