"""Clocks, memory gauges and the command line that all benchmarks share."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import psutil
import yaml
from threadpoolctl import threadpool_limits

from agglom import DataWarning
from agglom.core.machine import available_cores
from agglom.shards.work import InlineRunner, Work


def seconds(work: Callable[..., Any], *arguments: Any, repeats: int = 1) -> float:
    """The best of several timings, on one BLAS thread."""
    timings = []
    with threadpool_limits(1):
        for _ in range(repeats):
            began = time.perf_counter()
            work(*arguments)
            timings.append(time.perf_counter() - began)
    return min(timings)


def alone(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """The result of a call in a process of its own, and that process's peak memory in GB."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    warnings.simplefilter("ignore", DataWarning)
    return work(*arguments), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9


def program() -> list[str]:
    """AGGLOM_PYTHON names another installation's interpreter, to time that beside this one."""
    return [os.environ.get("AGGLOM_PYTHON", sys.executable), "-m", "agglom"]


def run_study(name: str, study: dict[str, Any]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, f"{name}.yaml")).write_text(yaml.safe_dump(study))
        time_run(name, path)


def time_run(name: str, *study_file: Path) -> None:
    """Time `agglom run` from nothing, and sample the memory of all its processes together.

    The results are kept under the folder that AGGLOM_KEEP names, if it is set.
    """
    checked = subprocess.run([*program(), "check", *study_file], capture_output=True, text=True)
    print(*(line for line in checked.stdout.splitlines() if "Expect" in line), sep="\n", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(os.environ.get("AGGLOM_KEEP", scratch), name)
        command = [*program(), "run", *study_file, "--cores", "2", "--output", output]
        began, peak, run = time.perf_counter(), 0, psutil.Popen(command)
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in [run, *run.children(True)]))
            time.sleep(0.25)
        if run.returncode:
            sys.exit(run.returncode)
        took, page = time.perf_counter() - began, (output / "report.html").stat().st_size
        again = seconds(lambda: subprocess.run(command, check=True, capture_output=True))
    print(
        f"{name}: {took:.0f} s, {peak / 1e9:.2f} GB, page {page / 1e6:.1f} MB, rerun {again:.1f} s"
    )


def all_cores() -> Work:
    return Work(runner=InlineRunner(available_cores()), threads=available_cores())


def real_data() -> Path:
    if not os.environ.get("AGGLOM_DATA"):
        sys.exit("This part needs AGGLOM_DATA: see docs/performance.md.")
    return Path(os.environ["AGGLOM_DATA"]).resolve()


def main(*parts: Callable[[], None]) -> None:
    """Run the parts that the command line names, or all of them."""
    warnings.simplefilter("ignore", DataWarning)
    known = {part.__name__: part for part in parts}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"Unknown: {', '.join(unknown)}. The parts are {', '.join(known)}.")
    for name in sys.argv[1:] or known:
        print(f"\n{name}: {known[name].__doc__}", flush=True)
        known[name]()
