"""Monitoring the workers, so that a run never waits for them without saying why."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from distributed import Client

from agglom.core.errors import ComputeError
from agglom.shards.connect import patience
from agglom.shards.pools import REMINDER_SECONDS, no_progress
from agglom.shards.settings import Compute
from agglom.shards.slurm import WorkerJobs

Answer = TypeVar("Answer")

LOST = "The connection to the Dask scheduler was lost. Finished shards are kept, so run again."
_KEPT = "Finished shards are kept."
_GRACE = 10
"""Seconds before a wait is mentioned, or a paused worker loses its shards."""
_LONGEST_PAUSE = 60
_IDLE_SILENCE = 30
_BUSY_SILENCE = 300
"""Seconds without a heartbeat until a worker is dropped. A running shard can delay heartbeats."""
_BROADCAST_ATTEMPTS = 5


@dataclass
class _Worker:
    joined: float
    last_ready: float
    """When it last could work."""
    heartbeat: float = 0.0
    """The time of its last heartbeat, on the scheduler's clock."""
    last_heard: float = 0.0
    """The same on our clock."""
    silence_reported: bool = False


def in_background(call: Callable[[], Answer]) -> Future[Answer]:
    """Start a call that may never return. Its thread does not keep the process alive."""
    outcome: Future[Answer] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


class Watch:
    def __init__(self, client: Client, compute: Compute, say: Callable[[str], None]) -> None:
        self._client = client
        self._compute = compute
        self._say = say
        self._jobs: WorkerJobs | None = None
        if compute.scheduler == "slurm":
            self._jobs = WorkerJobs(client.cluster, compute, say)
        self._workers: dict[str, _Worker] = {}
        self._unproductive_lifetimes: list[float] = []
        """The lifetimes of the workers that came and went since a shard last finished."""
        now = time.monotonic()
        self._last_progress = now
        self._last_message = now
        self._last_poll = now
        self._paused = 0
        self.threads = 0

    def progressed(self) -> None:
        now = time.monotonic()
        self._last_progress = now
        self._last_message = now
        self._unproductive_lifetimes.clear()

    def wait(self) -> None:
        """Return once a worker is able to work, or raise an error that says why none is."""
        began = time.monotonic()
        next_message = _GRACE
        self._poll()
        while not self.threads:
            waited = time.monotonic() - began
            if self._paused and waited > min(patience(self._compute), _LONGEST_PAUSE):
                raise ComputeError(
                    "Every Dask worker has paused, since it is near its limit of memory. Give "
                    "them more, with compute.memory or 'dask worker --memory-limit', or give "
                    f"them fewer threads. {_KEPT}"
                )
            if waited > patience(self._compute):
                raise ComputeError(self._no_workers())
            if waited > next_message:
                self._say(self._still_waiting(waited))
                next_message += REMINDER_SECONDS
            time.sleep(0.1)
            self._poll()
        now = time.monotonic()
        if now - self._last_message > REMINDER_SECONDS:
            self._last_message = now
            self._say(no_progress(now - self._last_progress, self.threads))

    def during(self, call: Callable[[], Answer]) -> Answer:
        """Make a call that waits for workers. Dropping a frozen one meanwhile ends that wait."""
        outcome = in_background(call)
        while not wait([outcome], timeout=1).done:
            self.wait()
        return outcome.result()

    def broadcast(self, call: Callable[[], Answer]) -> Answer:
        """Make a call to every worker. Dask fails it if one of them leaves, so it is repeated."""
        for _ in range(_BROADCAST_ATTEMPTS):
            try:
                return self.during(call)
            except OSError as error:
                failure = error
            time.sleep(1)  # For the scheduler to notice who left.
            self.wait()
        raise ComputeError(
            f"The Dask scheduler cannot reach all of its workers ({failure}). Each must accept "
            f"connections from the scheduler. {_KEPT}"
        )

    def stuck(self) -> list[str]:
        """The workers that have been paused for a while, though others work."""
        limit = time.monotonic() - min(patience(self._compute), _GRACE)
        return [address for address, worker in self._workers.items() if worker.last_ready < limit]

    def _poll(self) -> None:
        """Update the workers' states from the scheduler, and drop those that are frozen."""
        # With no arguments, every version of the scheduler lists all of its workers.
        described = self._ask_scheduler("identity")["workers"]
        now = time.monotonic()
        # If this process was suspended, so was a scheduler inside it. No worker is to blame.
        was_suspended = now - self._last_poll > _GRACE
        self._last_poll = now
        for address in self._workers.keys() - described.keys():
            departed = self._workers.pop(address)
            if departed.joined >= self._last_progress:
                self._unproductive_lifetimes.append(now - departed.joined)
        self.threads = 0
        self._paused = 0
        for address, facts in described.items():
            worker = self._workers.setdefault(address, _Worker(joined=now, last_ready=now))
            if facts["last_seen"] != worker.heartbeat or was_suspended:
                worker.heartbeat = facts["last_seen"]
                worker.last_heard = now
                worker.silence_reported = False
            executing = facts["metrics"].get("task_counts", {}).get("executing")
            if self._is_frozen(address, worker, now):
                self._drop(address, now - worker.last_heard)
            elif facts["status"] == "paused" and not executing:
                self._paused += 1
            else:
                self.threads += facts["nthreads"]
                worker.last_ready = now
        if self._jobs:
            self._require_progress(self._jobs)
            self._jobs.check_jobs({facts["name"] for facts in described.values()})

    def _is_frozen(self, address: str, worker: _Worker, now: float) -> bool:
        silence = now - worker.last_heard
        if self._compute.timeout and silence > self._compute.timeout + _GRACE:
            return True
        if silence <= _IDLE_SILENCE:
            return False
        has_tasks = bool(self._ask_scheduler("processing").get(address))
        if not has_tasks or (silence > _BUSY_SILENCE and not self._compute.timeout):
            return True
        if not worker.silence_reported:
            worker.silence_reported = True
            self._say(f"The worker {address} has been silent for {silence:.0f} s. Still waiting.")
        return False

    def _drop(self, address: str, silence: float) -> None:
        """Remove a worker. The scheduler reassigns its shards, and ends calls that wait for it."""
        self._say(f"Dropping the worker {address}, which has been silent for {silence:.0f} s.")
        self._ask_scheduler("unregister", address=address, stimulus_id=f"agglom-{time.time()}")

    def _ask_scheduler(self, question: str, **arguments: Any) -> Any:
        try:
            if self._client.status == "running":
                handler = getattr(self._client.scheduler, question)
                return self._client.sync(handler, callback_timeout=_BUSY_SILENCE, **arguments)
        except (OSError, AttributeError, RuntimeError):
            pass
        raise ComputeError(LOST)

    def _require_progress(self, jobs: WorkerJobs) -> None:
        """Raise an error once several jobs in a row have ended without finishing a shard."""
        compute = self._compute
        lifetimes = self._unproductive_lifetimes
        if len(lifetimes) <= 2 * compute.jobs:
            return
        too_slow = f"a single shard does not fit into compute.walltime ({compute.walltime})"
        too_large = f"a shard needs more than compute.memory ({compute.memory})"
        if max(lifetimes) > compute.walltime_seconds / 3:
            causes = f"{too_slow}, or else {too_large}"
        else:
            causes = f"{too_large}, or else {too_slow}"
        raise ComputeError(
            f"{len(lifetimes)} SLURM workers in a row ended without finishing a shard. "
            f"Most likely {causes}. Raise it. {_KEPT}\n{jobs.last_log()}"
        )

    def _still_waiting(self, waited: float) -> str:
        cause = "All workers have paused for memory" if self._paused else "No worker is ready"
        queue = self._jobs.queue_summary() if self._jobs else ""
        return f"{cause}, after {waited:.0f} s.{queue} Still waiting."

    def _no_workers(self) -> str:
        if self._jobs:
            remedy = f"{self._jobs.queue_summary()} Look at the queue and at logs/slurm."
        else:
            remedy = " Start some with 'dask worker'."
        return (
            f"The Dask scheduler ({self._compute.scheduler}) had no workers for "
            f"{patience(self._compute):g} s.{remedy} compute.timeout sets the wait. {_KEPT}"
        )
