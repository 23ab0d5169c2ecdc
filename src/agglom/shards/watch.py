"""Watching the workers, so that no state of theirs leaves a run waiting in silence."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from distributed import Client

from agglom.core.errors import ComputeError, counted
from agglom.shards.connect import patience, submit_jobs
from agglom.shards.settings import Compute

LOST = "The connection to the Dask scheduler was lost. Finished shards are kept, so run again."
_KEPT = "Finished shards are kept."
_FIRST_WORD, _NEXT_WORD = 10, 600
"""Seconds of waiting before the first message, and between further ones."""
_PAUSE = 60
_SILENCE = 300


@dataclass
class _Worker:
    joined: float
    heartbeat: float = 0.0
    heard: float = 0.0
    able: float = 0.0
    """When it last could work."""


class Watch:
    def __init__(self, client: Client, compute: Compute, say: Callable[[str], None]) -> None:
        self._client, self._compute, self._say = client, compute, say
        self._workers: dict[str, _Worker] = {}
        self._fruitless: list[float] = []
        """The lifetimes of the workers that came and went since a shard last finished."""
        self._progress = self._spoke = time.monotonic()
        self._paused = 0
        self.threads = 0

    def progressed(self) -> None:
        self._progress = self._spoke = time.monotonic()
        self._fruitless.clear()

    def wait(self) -> None:
        """Return once a worker is able to work, or raise an error that says why none is."""
        began, word = time.monotonic(), _FIRST_WORD
        while not self._look():
            waited = time.monotonic() - began
            if self._paused and waited > min(patience(self._compute), _PAUSE):
                raise ComputeError(
                    "Every Dask worker has paused, since it is near its limit of memory. Give "
                    "them more, with compute.memory or 'dask worker --memory-limit', or give "
                    f"them fewer threads. {_KEPT}"
                )
            if waited > patience(self._compute):
                raise ComputeError(self._no_workers())
            if waited > word:
                cause = (
                    "All workers have paused for memory" if self._paused else "No worker is ready"
                )
                self._say(f"{cause}, after {waited:.0f} s. Still waiting.")
                word += _NEXT_WORD
            time.sleep(0.1)
        if time.monotonic() - self._spoke > _NEXT_WORD:
            self._spoke, minutes = time.monotonic(), (time.monotonic() - self._progress) / 60
            self._say(
                f"No shard has finished for {minutes:.0f} minutes, on "
                f"{counted(self.threads, 'thread')}."
            )

    def stuck(self) -> list[str]:
        """The workers that have been unable to work for a while, though others are."""
        limit = time.monotonic() - min(patience(self._compute), _FIRST_WORD)
        return [address for address, worker in self._workers.items() if worker.able < limit]

    def _look(self) -> int:
        found, now = self._described(), time.monotonic()
        for address in self._workers.keys() - found.keys():
            if (joined := self._workers.pop(address).joined) >= self._progress:
                self._fruitless.append(now - joined)
        self.threads = self._paused = 0
        for address, facts in found.items():
            worker = self._workers.setdefault(address, _Worker(now, able=now))
            if facts["last_seen"] != worker.heartbeat:
                worker.heartbeat, worker.heard = facts["last_seen"], now
            busy = facts["metrics"].get("task_counts", {}).get("executing")
            if facts["status"] == "paused" and not busy:
                self._paused += 1
            elif now - worker.heard < (self._compute.timeout or _SILENCE) + _FIRST_WORD:
                self.threads, worker.able = self.threads + facts["nthreads"], now
        if self._compute.scheduler == "slurm":
            self._replace_jobs()
        return self.threads

    def _described(self) -> dict[str, Any]:
        try:
            if self._client.status == "running":
                scheduler: Any = self._client.scheduler
                return self._client.sync(
                    scheduler.identity, n_workers=-1, callback_timeout=_SILENCE
                )["workers"]
        except (OSError, AttributeError, RuntimeError):
            pass
        raise ComputeError(LOST)

    def _replace_jobs(self) -> None:
        compute, cluster = self._compute, self._client.cluster
        if len(self._fruitless) > 2 * compute.jobs:
            causes = [
                f"a single shard does not fit into compute.walltime ({compute.walltime})",
                f"a shard needs more than compute.memory ({compute.memory})",
            ]
            first, second = causes[
                :: 1 if max(self._fruitless) > compute.walltime_seconds / 3 else -1
            ]
            raise ComputeError(
                f"{len(self._fruitless)} SLURM workers in a row ended without finishing a shard. "
                f"Most likely {first}, or else {second}. Raise it, and see logs/slurm. {_KEPT}"
            )
        if cluster and (ended := compute.jobs - len(cluster.workers)) > 0:
            self._say(f"Replacing {counted(ended, 'SLURM job')} that ended.")
            submit_jobs(cluster, compute)

    def _no_workers(self) -> str:
        slurm = self._compute.scheduler == "slurm"
        remedy = (
            "Look at the queue and at logs/slurm." if slurm else "Start some with 'dask worker'."
        )
        silent = " that answer" * bool(self._workers)
        return (
            f"The Dask scheduler ({self._compute.scheduler}) had no workers{silent} for "
            f"{patience(self._compute):g} s. {remedy} compute.timeout sets the wait. {_KEPT}"
        )
