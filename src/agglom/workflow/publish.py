"""Moving finished results into place. Until then, the earlier results stay whole."""

import filecmp
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from agglom.core.atomic import partial_path
from agglom.workflow.ownership import record_written, refuse_to_replace, written_files


def publish(files: Mapping[str, Path], output: Path) -> list[Path]:
    """Make `output` hold these files, and no result of an earlier run that is not among them."""
    earlier = written_files(output)
    changed = {
        output / name: source
        for name, source in files.items()
        if not ((output / name).is_file() and filecmp.cmp(source, output / name, shallow=False))
    }
    foreign = (name for name in files if output / name in changed and name not in earlier)
    refuse_to_replace(output.resolve(), [name for name in foreign if (output / name).exists()])
    record_written(output, {*earlier, *files})
    try:
        # All copies come before any rename, so a full disk leaves no mix of old and new.
        for target, source in changed.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, partial_path(target))
        for name in earlier - set(files):
            _withdraw(output, name)
        for target in changed:
            partial_path(target).replace(target)
    finally:
        for target in changed:
            partial_path(target).unlink(missing_ok=True)
    record_written(output, files)
    return [output / name for name in files]


def _withdraw(output: Path, name: str) -> None:
    (output / name).unlink(missing_ok=True)
    with suppress(OSError):  # A folder with the user's own files in it stays.
        for folder in Path(name).parents[:-1]:
            (output / folder).rmdir()
