"""What an analysis will take on this machine, and the warning if that is too much."""

import os
import timeit
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from agglom.core.machine import available_cores
from agglom.core.notes import COST, Note, Notes
from agglom.core.phrases import counted

_USUAL_SECONDS = 0.004
"""The benchmark's time on the machine for which the analyses give their times."""
_DAY = 86_400
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@dataclass(frozen=True)
class Cost:
    shared_seconds: float
    """The time on one core of the work that runs in parallel."""
    serial_seconds: float
    gigabytes: float

    def seconds(self) -> float:
        return _relative_time() * (self.serial_seconds + self.shared_seconds / available_cores())


@dataclass(frozen=True)
class CostNote(Note):
    """Its subject is the analysis."""

    seconds: float = 0


def report_cost(analysis: str, cost: Cost, notes: Notes) -> None:
    cores = counted(available_cores(), "core")
    message = f"Expect about {_duration(cost.seconds())} on {cores}, "
    message += f"and {cost.gigabytes:.1f} GB of memory."
    notes.add(CostNote(analysis, message, warning=False, kind=COST, seconds=cost.seconds()))
    warn_if_too_costly(analysis, cost, notes)


def total_cost(estimates: list[CostNote]) -> Note:
    seconds = sum(note.seconds for note in estimates)
    cores = counted(available_cores(), "core")
    message = f"Expect about {_duration(seconds)} on {cores}, for the study and its alternatives."
    return Note("in all", message, warning=False, kind=COST)


def warn_if_too_costly(analysis: str, cost: Cost, notes: Notes) -> None:
    """Warn of work that does not fit into this machine's memory, or into a day."""
    remedy = "Ask for fewer draws, pairs or industries"
    memory = machine_gigabytes()
    if cost.gigabytes > memory:
        notes.alert(
            analysis,
            f"This needs about {cost.gigabytes:,.0f} GB of memory, and the machine has "
            f"{memory:,.0f} GB. {remedy}, or use a larger machine.",
            COST,
        )
    if cost.seconds() > _DAY:
        notes.alert(
            analysis,
            f"On this machine alone this takes about {_duration(cost.seconds())}. {remedy}, or "
            "send it to a cluster with 'compute'.",
            COST,
        )


def machine_gigabytes() -> float:
    """The physical memory, or a container's limit if that is lower. Infinite if unknown."""
    sizes = []
    if os.name == "posix":
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes, default=np.inf) / 1e9


def _duration(seconds: float) -> str:
    for unit, size in (("days", _DAY), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds:.0f} seconds"


@cache
def _relative_time() -> float:
    """How long this machine takes, relative to the one for which the analyses give their times."""
    values = np.random.default_rng(1).random(200_000)

    def benchmark() -> int:
        return sum(np.bincount((np.sqrt(values) * 9e4).astype(int)).tolist())

    best = min(timeit.repeat(benchmark, number=2, repeat=8))
    return float(np.clip(best / _USUAL_SECONDS, 0.2, 5))
