"""A Dask cluster at work on shards."""

import queue
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from distributed import Future, KilledWorker
from distributed.client import FutureCancelledError

from agglom.core.errors import ComputeError
from agglom.shards.connect import connect, patience, require_same_release
from agglom.shards.settings import Compute
from agglom.shards.work import Shard, Shared
from agglom.shards.worker import SHARED, Call, Delivery, Reference, release


class Pool:
    def __init__(self, compute: Compute, threads: int) -> None:
        self._compute = compute
        self._resources = ExitStack()
        try:
            self._client = connect(compute, threads, self._resources)
            self._threads = self._wait_for_workers()
            if compute.scheduler != "local":
                require_same_release(self._client)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._resources.close()

    def run(
        self, shards: Mapping[str, Shard], digest: Callable[[Shared], str]
    ) -> Iterator[tuple[str, Any]]:
        """Yield each shard's key and result as it finishes."""
        # Another study may share the scheduler, so names carry a token of this run.
        token = uuid.uuid4().hex[:8]
        shared = {a for shard in shards.values() for a in shard.arguments if isinstance(a, Shared)}
        names = {argument: f"agglom-{digest(argument)}-{token}" for argument in shared}
        calls = [
            (key, _call(shard, names))
            for key, shard in sorted(shards.items(), key=lambda item: -item[1].cost)
        ]
        with self._delivered({name: argument.value for argument, name in names.items()}):
            yield from self._drain(calls, token)

    def _drain(self, calls: list[tuple[str, Call]], token: str) -> Iterator[tuple[str, Any]]:
        # A short queue bounds the results in memory and lets the dearest shards start first.
        finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
        running: dict[Future, str] = {}
        calls.reverse()
        checked = time.monotonic()
        while calls or running:
            while calls and len(running) < 2 * self._threads + 2:
                key, call = calls.pop()
                name = f"{call.function.__name__}-{key}{token}"
                future = self._client.submit(call.run, key=name, priority=len(calls))
                future.add_done_callback(finished.put)
                running[future] = key
            with suppress(queue.Empty):
                future = finished.get(timeout=1)
                yield running.pop(future), _result(future)
                future.release()
            if time.monotonic() - checked > 1 and (calls or running):
                self._threads, checked = self._wait_for_workers(), time.monotonic()

    @contextmanager
    def _delivered(self, values: dict[str, Any]) -> Iterator[None]:
        local = self._compute.scheduler == "local"
        try:
            for name, value in values.items():
                if local:
                    SHARED[name] = value
                else:
                    self._client.register_plugin(Delivery(name, value))
            yield
        finally:
            for name in values:
                SHARED.pop(name, None)
                if not local:
                    with suppress(Exception):  # The scheduler may be gone, and has said so.
                        self._client.unregister_worker_plugin(name)

    def _wait_for_workers(self) -> int:
        """The number of worker threads, once there is one."""
        seconds, where = patience(self._compute), self._compute.scheduler
        deadline = time.monotonic() + seconds
        while not (threads := self._count_threads()):
            if time.monotonic() > deadline:
                raise ComputeError(
                    f"The Dask scheduler ({where}) had no workers for {seconds:g} s. Start some "
                    "with 'dask worker', or look at the queue and logs/slurm. "
                    "compute.timeout sets the wait."
                )
            time.sleep(0.1)
        return threads

    def _count_threads(self) -> int:
        try:
            if self._client.status == "running":
                return sum(self._client.nthreads().values())
        except (OSError, AttributeError, RuntimeError):
            pass
        raise ComputeError(_LOST)


_LOST = "The connection to the Dask scheduler was lost. Finished shards are kept, so run again."


def _call(shard: Shard, names: Mapping[Shared, str]) -> Call:
    arguments = (Reference(names[a]) if isinstance(a, Shared) else a for a in shard.arguments)
    return Call(shard.function, tuple(arguments), release())


def _result(future: Future) -> Any:
    try:
        return future.result()
    except KilledWorker:
        raise ComputeError(
            "Several workers died on the same shard, most likely for lack of memory. "
            "Give them more. Finished shards are kept."
        ) from None
    except FutureCancelledError:
        raise ComputeError(_LOST) from None
