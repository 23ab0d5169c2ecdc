"""One run at a time on an output folder. The system releases the lock when its holder dies."""

import sys
from pathlib import Path
from typing import IO

from agglom.core.errors import InputError
from agglom.core.machine import lock
from agglom.workflow.layout import CACHE

RUN_LOCK = CACHE / "run.lock"
LAUNCHED = "AGGLOM_LAUNCHED"
"""Set in the environment of a Snakemake whose launcher holds the lock."""


def lock_output(output: Path) -> IO[bytes]:
    """Lock the folder until the returned file is closed."""
    if output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file. Choose a folder for the results.")
    (output / CACHE).mkdir(parents=True, exist_ok=True)
    handle = (output / RUN_LOCK).open("ab")
    try:
        if not lock(handle, wait=False):
            message = (
                f"The file system of {output} has no locks, so start only one run there at a time."
            )
            print(message, file=sys.stderr)
    except BlockingIOError:
        handle.close()
        raise InputError(
            f"Another run is already using {output}. Wait for it, or choose another --output."
        ) from None
    return handle
