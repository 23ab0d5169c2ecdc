"""Content hashes of the user's files, remembered so that an unchanged study starts at once."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json, write_json
from agglom.core.errors import InputError
from agglom.core.fingerprint import file_digest
from agglom.inputs.companions import companion_files
from agglom.inputs.files.downloads import paths_of
from agglom.inputs.sources import Source
from agglom.workflow.layout import CACHE


class ContentDigests:
    def __init__(self, output: Path) -> None:
        self._path = output / CACHE / "contents.json"
        self._known: dict[str, Any] = read_json(self._path)

    def refresh(self, sources: Mapping[str, Source]) -> None:
        for source in sources.values():
            self.of(source)
        self.save()

    def save(self) -> None:
        write_json(self._path, self._known)

    def of(self, source: Source) -> dict[str, str]:
        return {str(path): self._digest(path) for path in _files(source)}

    def _digest(self, path: Path) -> str:
        status = path.stat()
        # Unlike the modification time, the change time cannot be set back by a copy.
        state = [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
        if self._known.get(str(path), [None])[0] != state:
            self._known[str(path)] = [state, file_digest(path)]
        return str(self._known[str(path)][1])


def files_of(sources: Mapping[str, Source]) -> list[Path]:
    return [path for source in sources.values() for path in _files(source)]


def require_files(sources: Mapping[str, Source]) -> None:
    """Downloads happen here, where the user sees them and the machine has a network."""
    for key, source in sources.items():
        for path in [*paths_of(source), *_lookups(source)]:
            if not path.is_file():
                problem = "is not a file" if path.exists() else "does not exist"
                raise InputError(f"{key}: {path} {problem}. Paths are relative to the study file.")


def _files(source: Source) -> list[Path]:
    paths = paths_of(source)
    companions = [file for path in paths for file in companion_files(path).values()]
    return paths + companions + _lookups(source)


def _lookups(source: Source) -> list[Path]:
    return [Path(name) for name in source.lookup_tables().values()]
