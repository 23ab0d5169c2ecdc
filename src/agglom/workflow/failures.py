"""Why Snakemake stopped, when no job could say."""

import errno
import os
import shutil
from pathlib import Path

from agglom.core.errors import AgglomError, ComputeError, explain_os_error


def snakemake_failure(output: Path, log: Path) -> AgglomError:
    text = log.read_text("utf-8", errors="replace")
    if shutil.disk_usage(output).free < 1_000_000 or os.strerror(errno.ENOSPC) in text:
        return ComputeError(explain_os_error(OSError(errno.ENOSPC, "", str(output))))
    if "SIGKILL" in text or "exit status 137" in text:
        return ComputeError(
            "A step was killed, most likely for lack of memory. Finished shards are kept. "
            "Run again, perhaps with fewer --cores."
        )
    ending = "\n".join(text.strip().splitlines()[-6:])
    return AgglomError(f"Snakemake stopped. {log} ends with:\n{ending}")
