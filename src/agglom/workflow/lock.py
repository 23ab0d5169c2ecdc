"""One run at a time on an output folder. The system releases the lock when its holder dies."""

import fcntl
from pathlib import Path
from typing import IO

from agglom.core.errors import InputError
from agglom.workflow.receipts import CACHE

LAUNCHED = "AGGLOM_LAUNCHED"
"""Set in the environment of a Snakemake whose launcher holds the lock."""


def lock_output(output: Path) -> IO[bytes]:
    """Lock the folder until the returned file is closed."""
    if output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file. Choose a folder for the results.")
    (output / CACHE).mkdir(parents=True, exist_ok=True)
    handle = (output / CACHE / "run.lock").open("ab")
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        handle.close()
        raise InputError(
            f"Another run is already using {output}. Wait for it, or choose another --output."
        ) from None
    return handle
