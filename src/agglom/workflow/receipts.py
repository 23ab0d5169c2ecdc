"""Receipts. Each job's folder ends with one: what it was made from, its files, notes and shards."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json
from agglom.core.fingerprint import file_digest
from agglom.core.versions import FORMAT_VERSION

CACHE = Path("cache")
STAGES = CACHE / "stages"
SHARDS = CACHE / "shards"
RECEIPT = "receipt.json"
PUBLISHED = STAGES / "published"
ALTERNATIVES = "alternatives"
"""Among the stages, the logs and the results, this folder has one for each alternative."""


def stage_name(folder: Path) -> str:
    """Such as `counts`, or `alternatives/wide/counts`."""
    return folder.relative_to(STAGES).as_posix()


def alternative_of(folder: Path) -> str:
    """The alternative that made a stage, as its folder is called. Empty for the study itself."""
    return folder.parent.name if folder.parent != STAGES else ""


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
    """Each stage's folder, relative to the output, and its receipt."""
    stages = output / STAGES
    for folder in sorted([*stages.glob("*/"), *stages.glob(f"{ALTERNATIVES}/*/*/")]):
        if folder != stages / ALTERNATIVES:
            yield folder.relative_to(output), read_json(folder / RECEIPT)


def recipe_digest(params: Mapping[str, Any], inputs: Mapping[str, str]) -> str:
    """A hash of all that a stage is made from: its rule's parameters, and its inputs' digests."""
    recipe = json.dumps([FORMAT_VERSION, params, inputs], sort_keys=True)
    return hashlib.sha256(recipe.encode()).hexdigest()


def is_whole(receipt: Mapping[str, Any], output: Path) -> bool:
    """Whether the files that a receipt lists are as the job left them."""
    return all(_is_unchanged(output / name, stamp) for name, stamp in receipt["files"].items())


def _is_unchanged(path: Path, recorded: list[Any]) -> bool:
    size, modified, digest = recorded
    try:
        status = path.stat()
        if status.st_size != size:
            return False
        return status.st_mtime_ns == modified or file_digest(path) == digest
    except OSError:
        return False
