"""Running shards on a Dask cluster."""

import itertools
import queue
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import wait
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from distributed import Future, KilledWorker
from distributed.client import FutureCancelledError

from agglom.core.errors import ComputeError
from agglom.shards.connect import connect, require_same_release
from agglom.shards.pools import Keep, most_expensive_first
from agglom.shards.settings import Compute
from agglom.shards.watch import LOST, Watch, in_background
from agglom.shards.work import Shard, Shared
from agglom.shards.worker import Call, Delivery, SharedName, release

_FETCH_SECONDS = 5
_WITHDRAW_SECONDS = 2


class ClusterPool:
    def __init__(
        self, compute: Compute, digest: Callable[[Shared], str], say: Callable[[str], None]
    ) -> None:
        self._digest = digest
        self._resources = ExitStack()
        try:
            self._client = connect(compute, self._resources)
            self._watch = Watch(self._client, compute, say)
            self._watch.wait()
            self._watch.broadcast(partial(require_same_release, self._client))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._resources.close()

    def run(self, shards: Mapping[str, Shard], keep: Keep) -> None:
        """Hand each shard's key and result to `keep` as it finishes."""
        # Another study may share the scheduler, so names carry a token of this run.
        token = uuid.uuid4().hex[:8]
        shared: set[Shared] = set()
        for shard in shards.values():
            shared.update(argument for argument in shard.arguments if isinstance(argument, Shared))
        names = {argument: f"agglom-{self._digest(argument)}-{token}" for argument in shared}
        calls = [(key, _call(shard, names)) for key, shard in most_expensive_first(shards)]
        values = {name: argument.value for argument, name in names.items()}
        with self._delivered(values):
            self._run_calls(calls, token, keep)

    def _run_calls(self, calls: list[tuple[str, Call]], token: str, keep: Keep) -> None:
        """Submit the calls a few at a time, and resubmit those of lost or stuck workers."""
        finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
        running: dict[Future, tuple[str, Call]] = {}
        waiting = calls[::-1]  # A stack, with the most expensive on top.
        attempts = itertools.count()
        last_check = time.monotonic()
        self._watch.progressed()
        while waiting or running:
            # A short queue bounds the results in memory, and keeps the order of cost.
            while waiting and len(running) < 2 * self._watch.threads + 2:
                key, call = waiting.pop()
                name = f"{call.function.__name__}-{key}{token}{next(attempts)}"
                future = self._client.submit(call.run, key=name, priority=len(waiting))
                future.add_done_callback(finished.put)
                running[future] = key, call
            done = _next_finished(finished)
            if done is not None and done in running:  # A cancelled one is no longer there.
                key, call = running.pop(done)
                try:
                    result = self._watch.during(partial(_result, done))
                except TimeoutError:  # Its worker ended before the result was fetched.
                    waiting.append((key, call))
                else:
                    keep(key, result)
                    self._watch.progressed()
                done.release()
            if time.monotonic() - last_check > 1 and (waiting or running):
                self._watch.wait()
                for future in self._held_by(self._watch.stuck(), running):
                    waiting.append(running.pop(future))
                    future.cancel()
                last_check = time.monotonic()

    def _held_by(self, workers: list[str], running: Iterable[Future]) -> list[Future]:
        if not workers:
            return []
        processing = self._client.processing()
        held = {key for worker in workers for key in processing.get(worker, ())}
        return [future for future in running if future.key in held]

    @contextmanager
    def _delivered(self, values: dict[str, Any]) -> Iterator[None]:
        """Keep these shared arguments on every worker while the block runs."""
        try:
            for name, value in values.items():
                self._watch.broadcast(partial(self._client.register_plugin, Delivery(name, value)))
            yield
        finally:
            # Each worker frees a value when told to. The answers and any failure do not matter.
            withdraw = self._client.unregister_worker_plugin
            withdrawals = [in_background(partial(withdraw, name)) for name in values]
            wait(withdrawals, timeout=_WITHDRAW_SECONDS)


def _call(shard: Shard, names: Mapping[Shared, str]) -> Call:
    arguments = (SharedName(names[a]) if isinstance(a, Shared) else a for a in shard.arguments)
    return Call(shard.function, tuple(arguments), release())


def _next_finished(finished: queue.SimpleQueue[Future]) -> Future | None:
    try:
        return finished.get(timeout=1)
    except queue.Empty:
        return None


def _result(future: Future) -> Any:
    try:
        return _fetched(future, _FETCH_SECONDS)
    except KilledWorker:
        raise ComputeError(
            "Several workers died on the same shard, most likely for lack of memory. "
            "Give them more, or a longer life. Finished shards are kept."
        ) from None
    except FutureCancelledError:
        raise ComputeError(LOST) from None


def _fetched(future: Future, seconds: float) -> Any:
    """The future's result. Waits longer for a slow transfer, but not for a result that is lost."""
    try:
        return future.result(timeout=seconds)
    except TimeoutError:
        if future.status != "finished" or seconds > 3600:
            raise
        return _fetched(future, 4 * seconds)
