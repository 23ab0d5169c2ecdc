"""The two ends of a warm start: the guardian begins warm.py, and the Snakefile sends jobs to it."""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_ADDRESS = "AGGLOM_WARM_ADDRESS"
_ONE_BLAS_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"
)


@contextmanager
def warm_server() -> Iterator[dict[str, str]]:
    """Gives the variables for Snakemake. Only on Linux is a fork safe after these imports."""
    if sys.platform != "linux":
        yield {}
        return
    # The folder is private, so that no other user can hand the server a script.
    with (
        tempfile.TemporaryDirectory(prefix="agglom-") as folder,
        socket.socket(socket.AF_UNIX) as listener,
    ):
        address = str(Path(folder, "jobs"))
        try:
            listener.bind(address)
        except OSError:  # The path is too long for a socket, or the file system has none.
            yield {}
            return
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-m", "agglom.workflow.warm", str(listener.fileno())],
            stdin=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_BLAS_THREAD,
        )
        listener.close()  # If the server dies, jobs are then refused, and start by themselves.
        try:
            yield {_ADDRESS: address}
        finally:
            server.kill()
            server.wait()


def handoff_prefix() -> str:
    """What Snakemake puts before a job's command to send it to the server, if there is one."""
    if _ADDRESS not in os.environ:
        return ""
    handoff = Path(__file__).with_name("handoff.py")
    prefix = shlex.join([sys.executable, "-I", "-S", str(handoff), os.environ[_ADDRESS]])
    return prefix.replace("{", "{{").replace("}", "}}")  # Snakemake formats the prefix.
