"""Dropping the cache entries that are no longer used."""

import glob
import os
import shutil
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from agglom.core.atomic import PARTIAL, read_json, write_json
from agglom.core.errors import InputError
from agglom.workflow.layout import CACHE, PUBLISHED, RECEIPT, SHARDS, STAGES
from agglom.workflow.lock import RUN_LOCK, lock_output
from agglom.workflow.ownership import record_written, written_files
from agglom.workflow.receipts import last_receipt
from agglom.workflow.stage import stage_name

RUNS_KEPT = 10
_RUN_TIMES = CACHE / "finished_runs.json"
_TIME_RESOLUTION = 2
"""Seconds. Some file systems round a file's time."""


def remove_superseded(output: Path, needed: Collection[Path]) -> None:
    """Remove the other versions of the needed stages, so that the cache holds each once."""
    if written := written_files(output):
        record_written(output, written)  # A receipt that goes may have been the only list.
    for name in {stage_name(folder) for folder in needed}:
        for path in (output / STAGES / name).glob("*"):
            if path.relative_to(output) not in needed:
                _remove(path)


def remove_old_shards(output: Path, stage_folders: Iterable[str]) -> None:
    """Remove the shards that none of the last few finished runs used. This run has these stages.

    So the cache is bounded, and yet going back to an earlier setting costs nothing.
    """
    now = time.time()
    for folder in stage_folders:
        for shard in shards_of(output, Path(folder)):
            with suppress(FileNotFoundError):
                os.utime(shard, (now, now))  # A shard's time is that of its last use.
    times = [*read_json(output / _RUN_TIMES).get("times", []), now][-RUNS_KEPT:]
    write_json(output / _RUN_TIMES, {"times": times})
    if len(times) == RUNS_KEPT:
        for shard in (output / SHARDS).glob("*/*"):
            if shard.stat().st_mtime < times[0] - _TIME_RESOLUTION:
                shard.unlink()


def clean(output: Path) -> tuple[int, int]:
    """Remove all that the last run did not use. Returns the numbers of files and of bytes."""
    if not ((output / STAGES).is_dir() and (output / RUN_LOCK).exists()):
        return 0, 0
    with lock_output(output):
        used = last_receipt(output).get("stages")
        if used is None:
            raise InputError(
                f"The last run in {output} did not finish, and its shards are needed to resume. "
                f"Run it again first, or delete {output / CACHE} to start afresh."
            )
        stale = _unused_stages(output, used) + _unused_shards(output, used) + _partial_files(output)
        files = [file for path in stale for file in _files_under(path)]
        size = sum(file.stat().st_size for file in files)
        for path in stale:
            _remove(path)
        for folder in (output / STAGES).iterdir():
            with suppress(OSError):  # It still holds a stage.
                folder.rmdir()
    return len(files), size


def shards_of(output: Path, stage_folder: Path) -> list[Path]:
    """The files of the shards that a finished stage used."""
    store = output / SHARDS / stage_name(stage_folder)
    keys = read_json(output / stage_folder / RECEIPT).get("shards", [])
    return [store / f"{key}.parquet" for key in keys]


def _unused_stages(output: Path, used: list[str]) -> list[Path]:
    # Nothing in an earlier release's cache can be used, but its last receipt says that it finished.
    earlier_receipt = output / STAGES / PUBLISHED / RECEIPT
    present = (path for path in (output / STAGES).glob("*/*") if path != earlier_receipt)
    return [path for path in present if path.relative_to(output).as_posix() not in used]


def _unused_shards(output: Path, used: list[str]) -> list[Path]:
    shards = {path for folder in used for path in shards_of(output, Path(folder))}
    return [path for path in (output / SHARDS).glob("*/*") if path not in shards]


def _partial_files(output: Path) -> list[Path]:
    """Copies of results that a killed run did not move into place."""
    found: list[Path] = []
    for name in written_files(output):
        result = output / name
        found += result.parent.glob(f"{PARTIAL}*-{glob.escape(result.name)}")
    return found


def _files_under(path: Path) -> list[Path]:
    return [file for file in path.rglob("*") if file.is_file()] if path.is_dir() else [path]


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
