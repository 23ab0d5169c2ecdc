"""The files beside a map or a raster that are part of it, such as a shapefile's .prj.

GDAL sees these and no others, so whatever it reads is also hashed and packed.
"""

import os
from collections.abc import Iterable
from pathlib import Path, PurePath

_OF_SHAPEFILE = (".dbf", ".shx", ".prj", ".cpg")
_RASTER_SUFFIXES = (".tif", ".tiff", ".gtif", ".gtiff", ".geotiff")
_DATABASE_SUFFIXES = (".gpkg", ".sqlite", ".db")


def companion_files(path: Path) -> dict[str, Path]:
    """By what follows the stem in each one's name, in lower case."""
    if not _endings(path) or not path.parent.is_dir():
        return {}
    # A folder can hold thousands of maps, and comparing names is far quicker than paths.
    stem = path.stem.lower()
    names = [name for name in os.listdir(path.parent) if name.lower().startswith(stem)]  # noqa: PTH208
    neighbours = [path.parent / name for name in sorted(names)]
    found = companions_among(path, neighbours)
    return {ending: Path(file) for ending, file in found.items() if Path(file).is_file()}


def companions_among(path: PurePath, others: Iterable[PurePath]) -> dict[str, PurePath]:
    """As `companion_files`, among these paths. Capitals may differ, as they may on Windows."""
    endings = {f"{path.stem}{ending}".lower(): ending for ending in _endings(path)}
    found: dict[str, PurePath] = {}
    for other in others:
        ending = endings.get(other.name.lower())
        if ending is None or other.parent != path.parent:
            continue
        if ending not in found or other.name.startswith(path.stem):
            found[ending] = other
    return found


def _endings(path: PurePath) -> tuple[str, ...]:
    suffix = path.suffix.lower()
    if suffix == ".shp":
        return _OF_SHAPEFILE
    if suffix in _DATABASE_SUFFIXES:
        return (f"{suffix}-wal",)  # Edits that have not yet reached the main file.
    if suffix in _RASTER_SUFFIXES:
        world_files = (f".{suffix[1]}{suffix[-1]}w", f"{suffix}w", ".wld", ".tab")
        metadata = (f"{suffix}.aux.xml", f"{suffix}.aux", ".aux", ".xml")
        mask = f"{suffix}.msk"
        return (*world_files, *metadata, mask)
    return ()
