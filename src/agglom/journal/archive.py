"""Writing a zip file that is the same every time."""

import hashlib
import io
import zipfile
from pathlib import Path

_DATE = (2000, 1, 1, 0, 0, 0)
_CHUNK = 1 << 20


def add_file(archive: zipfile.ZipFile, name: str, content: Path | bytes) -> str:
    """Returns the SHA-256 of what was written."""
    entry = zipfile.ZipInfo(name, _DATE)
    digest = hashlib.sha256()
    entry.compress_type = zipfile.ZIP_DEFLATED
    entry.external_attr = 0o100644 << 16
    entry.file_size = len(content) if isinstance(content, bytes) else content.stat().st_size
    with (
        io.BytesIO(content) if isinstance(content, bytes) else content.open("rb") as source,
        archive.open(entry, "w") as target,
    ):
        while chunk := source.read(_CHUNK):
            digest.update(chunk)
            target.write(chunk)
    return digest.hexdigest()
