"""Runs Snakemake, and ends it with all its jobs when the launcher dies, even by `kill -9`.

The launcher starts this in a process group of its own and holds its standard input open.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

from agglom.core.machine import lock
from agglom.workflow.warm_start import warm_server

GRACE_SECONDS = 8


def guard(lock_file: Path, command: list[str]) -> int:
    signal.signal(signal.SIGINT, lambda *_: None)
    with lock_file.open("ab") as handle:
        # The jobs of a run that was just killed may still be ending.
        lock(handle, wait=True)
        with warm_server() as address:
            child = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=os.environ | address)
            threading.Thread(target=_end_when_orphaned, daemon=True).start()
            status = child.wait()
        if _orphaned.is_set():
            os.killpg(0, signal.SIGKILL)
        return status if status >= 0 else 128 - status  # As a shell reports a signal.


_orphaned = threading.Event()


def _end_when_orphaned() -> None:
    os.read(0, 1)
    _orphaned.set()
    os.killpg(0, signal.SIGINT)  # First a chance to cancel what was submitted to a queue.
    time.sleep(GRACE_SECONDS)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    sys.exit(guard(Path(sys.argv[1]), sys.argv[2:]))
