"""A package as a journal keeps it: a zip file or a folder, perhaps inside one further folder.

It may come from a stranger, so no name or link in it may lead outside.
"""

import hashlib
import io
import os
import shutil
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from pydantic import ValidationError

from agglom.core.errors import InputError
from agglom.core.phrases import examples, shorten
from agglom.journal.contents import CONTENTS, PackageIndex

MAX_FILES = 200_000
_MAX_INDEX_BYTES = 200_000_000


class NoPackageError(InputError):
    """The file or folder cannot be opened as a package at all."""


@dataclass(frozen=True)
class _File:
    size: int
    open: Callable[[], IO[bytes]]


class Deposit:
    def __init__(self, label: str, files: dict[str, _File]) -> None:
        self._label = label
        root = _root(files, label)
        self._files = {
            name.removeprefix(root): file for name, file in files.items() if name.startswith(root)
        }
        self._beside_root = [name for name in files if not name.startswith(root)]
        self.index = self._read_index()

    def added(self) -> list[str]:
        """The files that `pack` did not write."""
        known = {CONTENTS, *self.index.files, *self.index.left_out}
        return [name for name in self._files if name not in known] + self._beside_root

    def altered(self) -> list[str]:
        """The files that are missing, or not as they were packed."""
        return [name for name, digest in self.index.files.items() if self._digest(name) != digest]

    def supplied(self) -> list[str]:
        """The files that `pack` left out, and that someone has put in since."""
        return [name for name in self.index.left_out if name in self._files]

    def copy_to(self, folder: Path) -> None:
        """The files that the index lists, as plain files in a folder that must not exist.

        Those that `--without-data` left out are copied too, if someone has put them in.
        """
        folder.mkdir()
        listed = [CONTENTS, *self.index.files, *self.index.left_out]
        targets = {name: inside(folder, name) for name in listed}
        present = [name for name in targets if name in self._files]
        self._require_room(present, folder)
        for name in present:
            try:
                targets[name].parent.mkdir(parents=True, exist_ok=True)
                with self._files[name].open() as source, targets[name].open("xb") as target:
                    shutil.copyfileobj(source, target)
            except (FileExistsError, NotADirectoryError):
                raise InputError(f"{self._label} has two entries of one name.") from None

    def _read_index(self) -> PackageIndex:
        with self._files[CONTENTS].open() as stream:
            text = stream.read(_MAX_INDEX_BYTES)
        try:
            return PackageIndex.model_validate_json(text)
        except ValidationError as error:
            first = error.errors()[0]
            cause = " ".join([*map(str, first["loc"]), first["msg"]])
            raise NoPackageError(
                f"{self._label} is no package of this 'agglom pack'. "
                f"{CONTENTS}: {shorten(cause, 200)}."
            ) from None

    def _digest(self, name: str) -> str | None:
        if name not in self._files:
            return None
        with self._files[name].open() as stream:
            return hashlib.file_digest(cast(io.BufferedIOBase, stream), "sha256").hexdigest()

    def _require_room(self, names: list[str], folder: Path) -> None:
        """zipfile reads no more of an entry than its declared size."""
        size = sum(self._files[name].size for name in names)
        if size > shutil.disk_usage(folder).free / 2:
            raise InputError(
                f"{self._label} unpacks to {size / 1e9:,.1f} GB, which is over half of what is "
                f"free in {folder.parent}. Choose a folder on a larger disk with --into."
            )


@contextmanager
def open_deposit(path: Path) -> Iterator[Deposit]:
    label = path.resolve().name
    if path.is_dir():
        yield Deposit(label, _files_in_folder(path.resolve()))
        return
    try:
        with zipfile.ZipFile(path) as archive:
            yield Deposit(label, _files_in_zip(archive, label))
    # zipfile raises RuntimeError for a password, and for a compression that it lacks.
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise NoPackageError(f"{label} cannot be unpacked: {shorten(str(error), 200)}.") from None


def inside(folder: Path, name: str) -> Path:
    """The place of a file that a package names."""
    if "\0" in name or Path(name).anchor or ".." in Path(name).parts or not Path(name).parts:
        raise InputError(f"The package names a file outside its own folder: '{shorten(name)}'.")
    return folder / name


def _files_in_zip(archive: zipfile.ZipFile, label: str) -> dict[str, _File]:
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    if len(entries) > MAX_FILES:
        raise InputError(f"{label} holds {len(entries):,} files. The limit is {MAX_FILES:,}.")
    counts = Counter(entry.filename for entry in entries)
    if twice := [name for name, count in counts.items() if count > 1]:
        raise InputError(f"{label} has two entries of one name: {examples(twice)}.")
    return {
        entry.filename: _File(entry.file_size, partial(archive.open, entry))
        for entry in entries
        if not any(map(_is_clutter, PurePosixPath(entry.filename).parts))
    }


def _files_in_folder(folder: Path) -> dict[str, _File]:
    files = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        paths = [Path(parent, name) for name in sorted(names) if not _is_clutter(name)]
        for path in filter(Path.is_file, paths):
            opener = partial(_open_within, folder, path)
            files[path.relative_to(folder).as_posix()] = _File(path.stat().st_size, opener)
        if len(files) > MAX_FILES:
            raise InputError(f"{folder.name} holds more than the limit of {MAX_FILES:,} files.")
    return files


def _open_within(folder: Path, path: Path) -> IO[bytes]:
    if not path.resolve().is_relative_to(folder):
        raise InputError(
            f"{path.relative_to(folder)} is a link that leads outside the package's own folder. "
            "Put a copy of the file in its place."
        )
    return path.open("rb")


def _is_clutter(name: str) -> bool:
    """What macOS, git and the README's own instructions leave in a folder."""
    return name in ("__MACOSX", ".DS_Store", ".git", ".venv", ".snakemake")


def _root(names: Iterable[str], label: str) -> str:
    """The folder that holds the index, with its slash. Empty if the index is at the top."""
    paths = [PurePosixPath(name) for name in names]
    folders = [path.parts[:-1] for path in paths if path.name == CONTENTS]
    if () in folders:
        return ""
    top_folders = [parts[0] for parts in folders if len(parts) == 1]
    if len(top_folders) > 1:
        raise NoPackageError(f"{label} holds several packages: {examples(top_folders)}. Name one.")
    if not top_folders:
        raise NoPackageError(f"{label} is no package of 'agglom pack': it lacks {CONTENTS}.")
    return f"{top_folders[0]}/"
