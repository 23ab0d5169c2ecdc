"""Content hashes of code, so that a change reruns exactly what used it."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*from (agglom[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def modules_of(source: Path) -> set[Path]:
    """A Python file and every agglom module that it imports, directly or not."""
    found = {source}
    queue = [source]
    while queue:
        new = set(_imports(queue.pop())) - found
        found |= new
        queue.extend(new)
    return found


@cache
def code_digest(source: Path) -> str:
    hashes = sorted(file_digest(path) for path in modules_of(source))
    return hashlib.sha256("".join(hashes).encode()).hexdigest()[:20]


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def folder_digest(folder: str) -> str:
    """Hash the files in a folder of the package."""
    hashes = [file_digest(path) for path in sorted((PACKAGE / folder).glob("*.*"))]
    return hashlib.sha256("".join(hashes).encode()).hexdigest()[:20]


@cache
def _imports(source: Path) -> tuple[Path, ...]:
    return tuple(path for path in _candidates(source.read_text("utf-8")) if path.is_file())


def _candidates(code: str) -> Iterator[Path]:
    for module, names in _IMPORT.findall(code):
        stem = PACKAGE.parent.joinpath(*module.split("."))
        yield stem.with_suffix(".py")
        yield from (stem / f"{name}.py" for name in re.findall(r"\w+", names))
