"""Receipts. Each job's folder ends with one that lists its files, its notes and its shards."""

import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json
from agglom.core.fingerprint import file_digest
from agglom.core.versions import FORMAT_VERSION

CACHE = Path("cache")
STAGES = CACHE / "stages"
SHARDS = CACHE / "shards"
RECEIPT = "receipt.json"


def stamp(path: Path) -> list[Any]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, file_digest(path)]


def stamps(paths: Iterable[Path]) -> dict[str, list[Any]]:
    return {path.as_posix(): stamp(path) for path in paths}


def files_in(folder: Path) -> list[Path]:
    """A job's own files, without its receipt and Snakemake's marker."""
    found = (path for path in folder.rglob("[!.]*") if path.is_file())
    return sorted(path for path in found if path != folder / RECEIPT)


def receipts(output: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    for folder in sorted((output / STAGES).glob("*/")):
        yield folder, read_json(folder / RECEIPT)


def discard_damaged(output: Path) -> None:
    """Remove each job's folder that is unfinished or damaged, so that Snakemake makes it again."""
    for folder, receipt in receipts(output):
        # What an earlier format left is made again, whatever Snakemake remembers of it.
        files = receipt.get("files") if receipt.get("format") == FORMAT_VERSION else None
        if files is None or not all(_is_whole(output / name, files[name]) for name in files):
            shutil.rmtree(folder)
    # Snakemake would not miss a stage whose successors are whole.
    whole = dict(receipts(output))
    for folder, receipt in whole.items():
        if any(output / STAGES / stage not in whole for stage in receipt["stages"]):
            shutil.rmtree(folder)


def _is_whole(path: Path, recorded: list[Any]) -> bool:
    size, modified, digest = recorded
    try:
        status = path.stat()
        if status.st_size != size:
            return False
        return status.st_mtime_ns == modified or file_digest(path) == digest
    except OSError:
        return False
