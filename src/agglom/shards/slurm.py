"""The SLURM jobs that hold a step's workers: replacing them, and saying why they failed."""

import os
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from agglom.core.errors import ComputeError
from agglom.core.phrases import counted
from agglom.shards.connect import SLURM_LOGS, submit_jobs
from agglom.shards.settings import Compute

_ENDED = {
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "TIMEOUT",
}
_FORGOTTEN = "no longer in the queue"
_FIRST_PAUSE = 4.0
_LONGEST_PAUSE = 60.0
"""Seconds between two queries of the queue. They grow, since all users share its server."""
_LOG_LINES = 12


@dataclass(frozen=True)
class JobState:
    name: str
    reason: str = "None"

    @property
    def ended(self) -> bool:
        return self.name in _ENDED or self.name == _FORGOTTEN

    def __str__(self) -> str:
        return self.name if self.reason == "None" else f"{self.name}: {self.reason}"


class WorkerJobs:
    def __init__(self, cluster: Any, compute: Compute, say: Callable[[str], None]) -> None:
        self._cluster = cluster
        self._compute = compute
        self._say = say
        self._connected: set[str] = set()
        self._failed: set[str] = set()
        """The jobs that ended before their workers connected."""
        self._states: dict[str, JobState] = {}
        """The last known states of the jobs that have yet to connect."""
        self._pause = _FIRST_PAUSE
        self._asked = time.monotonic()

    def check_jobs(self, worker_names: Collection[str]) -> None:
        """Replace the jobs that ended after working, and report those that never got that far."""
        # Dask drops a job from `workers` when its worker leaves. One that never connected stays.
        jobs = {name: job.job_id for name, job in dict(self._cluster.workers).items()}
        self._connected.update(job for name, job in jobs.items() if name in worker_names)
        awaited = set(jobs.values()) - self._connected - self._failed
        if awaited and time.monotonic() - self._asked > self._pause:
            self._find_failures(awaited, submitted=set(jobs.values()))
        ended = self._compute.jobs - len(jobs)
        if ended > 0:
            self._say(f"Replacing {counted(ended, 'SLURM job')} that ended.")
            submit_jobs(self._cluster, self._compute)
            self._pause = _FIRST_PAUSE

    def queue_summary(self) -> str:
        """A sentence on the jobs that have yet to connect, or nothing."""
        states = Counter(
            str(state) for job, state in self._states.items() if job not in self._connected
        )
        parts = [f"{counted(number, 'job')} ({state})" for state, number in states.items()]
        return f" SLURM has {', '.join(parts)}." if parts else ""

    def last_log(self) -> str:
        """The end of the log of the latest job that connected and is gone."""
        current = {job.job_id for job in dict(self._cluster.workers).values()}
        gone = (self._connected - current) or self._connected
        return _log_ending(max(gone, key=int)) if gone else ""

    def _find_failures(self, awaited: set[str], submitted: set[str]) -> None:
        earlier = self._states
        self._states = ask_queue(awaited)
        self._asked = time.monotonic()
        self._pause = min(1.5 * self._pause, _LONGEST_PAUSE)
        for job, state in self._states.items():
            if not state.ended:
                continue
            # Its worker may have come and gone unseen. Dask drops such a job within seconds.
            if job not in earlier or not earlier[job].ended:
                self._pause = _FIRST_PAUSE
                continue
            self._failed.add(job)
            cause = f"SLURM job {job} ended before its worker connected ({state})."
            if submitted <= self._failed:
                raise ComputeError(
                    f"{cause} No other job is left. The nodes must see this Python environment "
                    "and the output folder, and reach this machine: see compute.interface. "
                    f"Finished shards are kept.\n{_log_ending(job)}"
                )
            self._say(f"{cause} Its log is {_log_of(job)}.")


def ask_queue(jobs: Collection[str]) -> dict[str, JobState]:
    """The state of each job, or nothing if the queue does not answer."""
    command = ["squeue", "--noheader", "--states=all", "--format=%i|%T|%r"]
    # A user's SQUEUE_PARTITION or the like would hide our jobs.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("SQUEUE_")}
    try:
        answer = subprocess.run(
            [*command, f"--jobs={','.join(sorted(jobs))}"],
            capture_output=True,
            text=True,
            timeout=30,
            env=environment,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        return {}
    if answer.returncode and "Invalid job id" not in answer.stderr:
        return {}
    states = dict.fromkeys(sorted(jobs), JobState(_FORGOTTEN))
    for line in answer.stdout.splitlines():
        job, *state = line.strip().split("|", 2)
        if job in states and state:
            states[job] = JobState(*state)
    return states


def _log_of(job: str) -> Path:
    return Path(SLURM_LOGS, f"agglom-{job}.err").resolve()


def _log_ending(job: str) -> str:
    log = _log_of(job)
    try:
        lines = log.read_text("utf-8", errors="replace").strip().splitlines()
    except OSError:
        return f"It wrote no log to {log.parent}."
    if not lines:
        return f"{log} is empty."
    return "\n  ".join([f"{log} ends with:", *lines[-_LOG_LINES:]])
