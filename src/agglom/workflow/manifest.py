"""The manifest: what was run, on which inputs, with which software, and what came of it."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from agglom.core.atomic import write_json
from agglom.core.fingerprint import file_digest
from agglom.core.notes import Note
from agglom.core.versions import FORMAT_VERSION, package_versions
from agglom.report.parts import PART, read_part
from agglom.study.analyses import ANALYSES
from agglom.workflow.ownership import MANIFEST
from agglom.workflow.publish import publish
from agglom.workflow.receipts import files_in

_AT_THE_TOP = ("report", "comparison")


def published_name(place: str, file: Path) -> str:
    """`place` is the name of a stage among the inputs of the last rule."""
    return Path("" if place in _AT_THE_TOP else place, file).as_posix()


def publish_study(
    folders: Mapping[str, Path],
    study: dict[str, Any],
    contents: dict[str, dict[str, str]],
    notes: list[Note],
    scratch: Path,
) -> list[Path]:
    """Publish each analysis's folder under its name, and the report at the top."""
    files = {
        published_name(name, path.relative_to(folder)): path
        for name, folder in folders.items()
        for path in files_in(folder)
        if path != folder / PART
    }
    parts = [read_part(folder) for name, folder in folders.items() if name in ANALYSES]
    manifest = {
        "format_version": FORMAT_VERSION,
        "study": study,
        "input_hashes": contents,
        "versions": package_versions(),
        "headlines": [headline for part in parts for headline in part.opening()],
        "findings": [finding for part in parts for finding in part.findings],
        "notes": [asdict(note) for note in notes],
        "files": sorted(files),
        "output_hashes": {name: file_digest(files[name]) for name in sorted(files)},
    }
    write_json(scratch / MANIFEST, manifest)
    return publish({**files, MANIFEST: scratch / MANIFEST}, Path())
