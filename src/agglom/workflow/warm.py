"""Starts each job as a fork of one process that has already imported its libraries.

Imports are most of a small study's time. The guardian runs this beside Snakemake, which calls
handoff.py in place of each script. A job is still a process of its own, running the same script.
"""

import gc
import json
import os
import re
import runpy
import signal
import socket
import sys
import threading
import traceback
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

_OF_EVERY_JOB = ("agglom.workflow.running", "snakemake")
_IMPORTED_LATE = ("dask.local", "geopandas", "pyogrio", "scipy.spatial", "agglom.regional.chain")
"""What many jobs import only when they come to need it."""
_IMPORTS_OF_SCRIPT = re.compile(r"from ((?:agglom|snakemake)\S*) import")
_STANDARD_STREAMS = 3


def serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The guardian ends this process.
    signal.signal(signal.SIGCHLD, _collect_ended)
    gc.disable()
    _import(_OF_EVERY_JOB)
    while True:
        connection, _ = listener.accept()
        _, streams, _, _ = socket.recv_fds(connection, 1, _STANDARD_STREAMS)
        with connection, suppress(OSError, ValueError):
            request = json.loads(connection.makefile("rb").readline())
            script = Path(request["script"]).read_text("utf-8")
            _import(_IMPORTS_OF_SCRIPT.findall(script))
            _import(_IMPORTED_LATE)
            _prepare_kernels()
            gc.freeze()  # No job then searches what was imported for garbage.
            if os.fork() == 0:
                listener.close()
                _watch_job(connection, streams, request)
        for stream in streams:
            os.close(stream)


def _collect_ended(*_: object) -> None:
    """Their time then counts in what `time` reports of the run."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _import(modules: Iterable[str]) -> None:
    for name in modules:
        with suppress(Exception):  # The job meets the same error, and reports it.
            import_module(name)


def _prepare_kernels() -> None:
    """Before it loads its first kernel, numba takes a third of a second to load itself."""
    if "numba" in sys.modules:
        import_module("numba.core.registry").cpu_target.target_context.refresh()


def _watch_job(connection: socket.socket, streams: list[int], request: dict[str, Any]) -> NoReturn:
    """Report the job's exit status, and end the job if its caller is killed."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        job = os.fork()
        if job == 0:
            connection.close()
            _run_job(streams, request)

        def end_with_caller() -> None:
            with suppress(OSError):
                connection.recv(1)
            with suppress(ProcessLookupError):  # The caller also leaves once the job has ended.
                os.kill(job, signal.SIGKILL)

        threading.Thread(target=end_with_caller, daemon=True).start()
        status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
        connection.sendall(f"{status}\n".encode())
    finally:
        os._exit(0)


def _run_job(streams: list[int], request: dict[str, Any]) -> NoReturn:
    status = 1
    try:
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
        os.chdir(request["folder"])
        os.environ.update(request["environment"])
        signal.signal(signal.SIGINT, signal.default_int_handler)
        gc.enable()
        sys.argv = [request["script"]]
        runpy.run_path(request["script"], run_name="__main__")
        status = 0
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
