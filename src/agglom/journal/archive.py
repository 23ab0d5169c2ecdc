"""Writing a zip file that is the same every time, and unpacking one that a stranger wrote."""

import hashlib
import io
import shutil
import zipfile
import zlib
from pathlib import Path

from agglom.core.errors import InputError
from agglom.core.phrases import shorten

MAX_FILES = 200_000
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


def unpack(path: Path, folder: Path) -> None:
    """Every entry becomes a plain file in the folder, which must not exist: never a link."""
    folder.mkdir()
    try:
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            _require_room(entries, path, folder)
            targets = [inside(folder, entry.filename) for entry in entries]
            for entry, target in zip(entries, targets, strict=True):
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(entry) as source, target.open("xb") as written:
                    shutil.copyfileobj(source, written, _CHUNK)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{path.name} has two entries of one name.") from None
    # zipfile raises RuntimeError for a password, and for a compression that it lacks.
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{path.name} cannot be unpacked: {shorten(str(error), 200)}.") from None


def inside(folder: Path, name: str) -> Path:
    """The place of a file that a package names."""
    if "\0" in name or Path(name).anchor or ".." in Path(name).parts or not Path(name).parts:
        raise InputError(f"The package names a file outside its own folder: '{shorten(name)}'.")
    return folder / name


def _require_room(entries: list[zipfile.ZipInfo], path: Path, folder: Path) -> None:
    """zipfile reads no more of an entry than its declared size."""
    if len(entries) > MAX_FILES:
        raise InputError(f"{path.name} holds {len(entries):,} files. The limit is {MAX_FILES:,}.")
    size = sum(entry.file_size for entry in entries)
    free = shutil.disk_usage(folder).free
    if size > free / 2:
        raise InputError(
            f"{path.name} unpacks to {size / 1e9:,.1f} GB, which is over half of what is free in "
            f"{folder.parent}. Choose a folder on a larger disk with --into."
        )
