"""Which files in an output folder agglom wrote. It deletes or overwrites no others."""

from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any

from agglom.core.atomic import read_json, write_json
from agglom.core.errors import InputError
from agglom.core.home import HOME
from agglom.core.phrases import examples
from agglom.study.analyses import ANALYSES
from agglom.workflow.layout import ALTERNATIVES, CACHE, SHARDS, STAGES
from agglom.workflow.lock import RUN_LOCK
from agglom.workflow.receipts import last_receipt

MANIFEST = "manifest.json"
_RESULTS = (MANIFEST, "report.html", *ANALYSES)
"""The files and folders at the top of an output folder in which results lie."""
_FURTHER_RESULTS = ("methods", ALTERNATIVES, "alternatives.csv", "alternatives.tex")
"""The user may have these too. That stops a run only if it would replace one of their files."""
_WRITTEN = CACHE / "written.json"
"""A second list of the results, which outlives a lost manifest and an interrupted run."""
_STUDY_FILE = CACHE / "study_file.json"


def written_files(output: Path) -> set[str]:
    """The results that agglom can show it wrote, relative to the output folder."""
    names = [*read_json(output / _WRITTEN).get("files", [])]
    names += last_receipt(output).get("files", [])
    if manifest := our_manifest(output):
        names += [MANIFEST, *manifest["files"]]
    elif read_json(output / MANIFEST):  # Someone else's has taken the place of ours.
        names = [name for name in names if name != MANIFEST]
    return {name for name in names if _is_result(name)}


def record_written(output: Path, names: Iterable[str]) -> None:
    write_json(output / _WRITTEN, {"files": sorted(names)})


def our_manifest(output: Path) -> dict[str, Any]:
    """The folder's manifest, or nothing if agglom did not write it."""
    manifest = read_json(output / MANIFEST)
    versions = manifest.get("versions")
    signed = isinstance(versions, dict) and "agglom" in versions and "format_version" in manifest
    return manifest if signed and isinstance(manifest.get("files"), list) else {}


def require_usable(output: Path, sources: Iterable[Path]) -> None:
    """Refuse a folder in which a run would replace the user's files, or mix with them."""
    written = written_files(output)
    in_the_way = [name for name in _RESULTS if _is_foreign(output, name, written)]
    if not written and not (output / RUN_LOCK).exists():
        in_the_way += _working_files(output)
    refuse_to_replace(output, in_the_way)
    results = {(output / name).resolve() for name in written}
    for path in (path.resolve() for path in sources):
        if path in results or path.is_relative_to(output / STAGES):
            raise InputError(
                f"{path} is read by the study, and a run would replace it as a result. "
                "Copy it elsewhere, or choose another --output."
            )


def refuse_to_replace(output: Path, names: list[str]) -> None:
    if names:
        raise InputError(
            f"{output} holds {examples(names)}, which agglom cannot show that it wrote. "
            "Move or delete them, or choose another --output."
        )


def other_study(output: Path, study_file: Path, name: str) -> str:
    """A warning if the folder holds the results of another study file, or else nothing."""
    manifest = our_manifest(output)
    earlier = read_json(output / _STUDY_FILE).get("path")
    if earlier is None:  # Earlier formats recorded the study's name alone.
        earlier = manifest.get("study", {}).get("name")
        same = earlier == name
    else:
        same = earlier == str(study_file.resolve())
    if same or not manifest:
        return ""
    return (
        f"{output} holds the results of another study, {earlier}, and this run replaces them. "
        "To keep both, stop now and choose another name or --output."
    )


def record_study(output: Path, study_file: Path) -> None:
    write_json(output / _STUDY_FILE, {"path": str(study_file.resolve())})


def _is_result(name: object) -> bool:
    parts = PurePosixPath(name).parts if isinstance(name, str) else ()
    return bool(parts) and parts[0] in (*_RESULTS, *_FURTHER_RESULTS) and ".." not in parts


def _is_foreign(output: Path, name: str, written: set[str]) -> bool:
    path = output / name
    if path.is_dir() and name in ANALYSES:
        # Beside known results, further files are the user's own and stay. With nothing to tell
        # them apart, old tables could stay among the new.
        return not written and any(path.glob("**/*.csv"))
    return path.exists() and name not in written


def _working_files(output: Path) -> list[str]:
    """What lies where the cache and the logs go."""
    logs = ["snakemake", *(script.stem for script in (HOME / "scripts").glob("*.py"))]
    names: list[Path | str] = [
        STAGES,
        SHARDS,
        CACHE / "study.json",
        CACHE / "contents.json",
        "logs/events.jsonl",
    ]
    names += [f"logs/{name}.log" for name in logs]
    return [str(name) for name in names if (output / name).exists()]
