"""A map or a raster in a folder of its own, where GDAL finds nothing else to read."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from agglom.inputs.files.payloads import Payload

STEM = "agglom_input"
"""Of every isolated file, since GDAL and its wrappers also take orders from a file's name."""


@contextmanager
def isolated(files: dict[str, Payload], copy: bool = False) -> Iterator[Path]:
    """A temporary folder with these files, each named `STEM` and then its key.

    A plain file is linked, unless `copy` is set. A packed one is unpacked.
    """
    with tempfile.TemporaryDirectory(prefix="agglom-") as name:
        folder = Path(name)
        for ending, payload in files.items():
            target = folder / f"{STEM}{ending}"
            if copy or payload.packed:
                with payload.open() as content, target.open("wb") as stream:
                    shutil.copyfileobj(content, stream)
            else:
                target.symlink_to(payload.path.absolute())
        yield folder
