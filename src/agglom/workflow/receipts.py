"""A job writes its receipt last. It lists the job's files, so that damage to them can be seen."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json
from agglom.core.fingerprint import file_digest
from agglom.workflow.layout import PUBLISHED, RECEIPT, STAGES


def stamps(paths: Iterable[Path]) -> dict[str, list[Any]]:
    """Each file's size, time of modification and hash."""
    found = {}
    for path in paths:
        status = path.stat()
        found[path.as_posix()] = [status.st_size, status.st_mtime_ns, file_digest(path)]
    return found


def files_in(folder: Path) -> list[Path]:
    """A job's own files, without its receipt."""
    found = (path for path in folder.rglob("[!.]*") if path.is_file())
    return sorted(path for path in found if path != folder / RECEIPT)


def receipt_paths(output: Path) -> list[Path]:
    return sorted((output / STAGES).glob(f"*/*/{RECEIPT}"))


def last_receipt(output: Path) -> dict[str, Any]:
    """That of the stage that published the results. Empty if the last run did not finish."""
    # Earlier releases kept it one folder higher.
    paths = sorted((output / STAGES / PUBLISHED).rglob(RECEIPT))
    return read_json(paths[0]) if len(paths) == 1 else {}


def is_whole(receipt_path: Path, output: Path) -> bool:
    """Whether the receipt is there, and the files that it lists are as the job left them."""
    files: Mapping[str, list[Any]] | None = read_json(receipt_path).get("files")
    if files is None:
        return False
    return all(_is_unchanged(output / name, stamp) for name, stamp in files.items())


def discard_damaged(output: Path) -> None:
    """Remove the receipts of damaged stages, so that Snakemake makes those again."""
    for path in receipt_paths(output):
        if not is_whole(path, output):
            path.unlink(missing_ok=True)


def _is_unchanged(path: Path, stamp: list[Any]) -> bool:
    size, modified, digest = stamp
    try:
        status = path.stat()
        if status.st_size != size:
            return False
        return status.st_mtime_ns == modified or file_digest(path) == digest
    except OSError:
        return False
