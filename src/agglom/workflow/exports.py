"""The record of each export: the files that it wrote, and the results that it was made from."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json, write_json
from agglom.workflow.ownership import our_manifest

EXPORT = "export"
_KINDS = ("xlsx", "dta")
_MADE_FROM = ".made_from"
"""A key of the record that is no file's name."""


def exported_files(output: Path, kind: str) -> dict[str, str]:
    """The hash of each file that the last export of this kind wrote, by its name in export/."""
    record = read_json(_record(output, kind))
    return {name: digest for name, digest in record.items() if name != _MADE_FROM}


def record_export(output: Path, kind: str, files: Mapping[str, str]) -> None:
    write_json(_record(output, kind), {**files, _MADE_FROM: _tables_digest(our_manifest(output))})


def stale_exports(output: Path) -> list[str]:
    """The kinds of export that are still there, and hold the numbers of an earlier run."""
    current = _tables_digest(our_manifest(output))
    stale = []
    for kind in _KINDS:
        is_there = any((output / EXPORT / name).exists() for name in exported_files(output, kind))
        if is_there and read_json(_record(output, kind)).get(_MADE_FROM) != current:
            stale.append(kind)
    return stale


def _record(output: Path, kind: str) -> Path:
    return output / EXPORT / f".{kind}.json"


def _tables_digest(manifest: Mapping[str, Any]) -> str:
    hashes = manifest.get("output_hashes", {})
    tables = {name: hashes[name] for name in hashes if name.endswith((".csv", ".parquet"))}
    return hashlib.sha256(json.dumps(tables, sort_keys=True).encode()).hexdigest()
