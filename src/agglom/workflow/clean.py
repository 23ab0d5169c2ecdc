"""Dropping the cache entries that the last finished run did not use."""

import glob
import shutil
from pathlib import Path

from agglom.core.atomic import PARTIAL, read_json
from agglom.core.errors import InputError
from agglom.workflow.lock import RUN_LOCK, lock_output
from agglom.workflow.ownership import written_files
from agglom.workflow.receipts import CACHE, PUBLISHED, RECEIPT, SHARDS, STAGES, receipts, stage_name


def clean(output: Path) -> tuple[int, int]:
    """Remove stale entries. Returns the numbers of files and of bytes."""
    if not ((output / STAGES).is_dir() and (output / RUN_LOCK).exists()):
        return 0, 0
    with lock_output(output):
        live = read_json(output / PUBLISHED / RECEIPT).get("stages")
        if live is None:
            raise InputError(
                f"The last run in {output} did not finish, and its shards are needed to resume. "
                f"Run it again first, or delete {output / CACHE} to start afresh."
            )
        stale = _stale(output, set(live))
        files = [f for path in stale for f in (path, *path.rglob("*")) if f.is_file()]
        size = sum(file.stat().st_size for file in files)
        for path in stale:
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    return len(files), size


def _stale(output: Path, live: set[str]) -> list[Path]:
    found = dict(receipts(output))
    used = {
        output / SHARDS / folder.name / f"{key}.parquet"
        for folder, receipt in found.items()
        if stage_name(folder) in live
        for key in receipt.get("shards", [])
    }
    shards = [path for path in (output / SHARDS).glob("*/*") if path not in used]
    leftovers = [
        path
        for name in written_files(output)
        for path in (output / name).parent.glob(f"{PARTIAL}*-{glob.escape(Path(name).name)}")
    ]
    stages = [output / folder for folder in found if stage_name(folder) not in live]
    return [*stages, *shards, *leftovers]
