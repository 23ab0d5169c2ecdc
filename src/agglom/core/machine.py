"""What this machine offers."""

import errno
import os
import platform
import re
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

from platformdirs import user_cache_path

from agglom.core.errors import ComputeError

_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL)
_UNUSED_DAYS = 30


def available_cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def processor_name() -> str:
    """Its model where the system tells it, and otherwise its architecture."""
    with suppress(OSError):
        described = Path("/proc/cpuinfo").read_text()
        if found := re.search(r"(?m)^model name\s*:\s*(.+)$", described):
            return found[1]
    return platform.processor() or platform.machine()


def lock(handle: IO[bytes], wait: bool) -> bool:
    """Lock a file until it is closed. False if its file system has no locks."""
    try:
        import fcntl
    except ImportError:
        raise ComputeError(
            "Running a study needs Linux or macOS. On Windows, use WSL: "
            "run 'wsl --install', and install agglom there."
        ) from None
    flags = fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB
    try:
        fcntl.flock(handle, flags)
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        return False
    return True


def kernel_cache() -> Path:
    return user_cache_path("agglom") / "kernels"


def prune_kernels() -> None:
    """Remove compiled code that no run has loaded for a month, such as an older version's."""
    for folder in kernel_cache().glob("*/*/"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _UNUSED_DAYS * 86_400:
                shutil.rmtree(folder)
                folder.parent.rmdir()
