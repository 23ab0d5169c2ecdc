"""Shards on the threads of this process, with Dask's threaded scheduler."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from dask.local import get_async
from threadpoolctl import threadpool_limits

from agglom.shards.pools import REMINDER_SECONDS, Keep, most_expensive_first, no_progress
from agglom.shards.work import Shard


class ThreadPool:
    def __init__(self, threads: int, say: Callable[[str], None]) -> None:
        self._threads = threads
        self._say = say
        self._executor = ThreadPoolExecutor(threads, thread_name_prefix="shard")
        self._last_finish = time.monotonic()

    def close(self) -> None:
        self._executor.shutdown(wait=False, cancel_futures=True)

    def run(self, shards: Mapping[str, Shard], keep: Keep) -> None:
        """Hand each shard's key and result to `keep` as it finishes, on the calling thread."""
        waiting = deque(most_expensive_first(shards))
        finished: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()

        # Dask starts tasks in an order of its own, and holds what they return until the end.
        # So each task takes the most expensive shard that is left, and returns nothing.
        def run_next() -> None:
            if waiting:
                key, shard = waiting.popleft()
                finished.put((key, shard.call()))

        def keep_next(*_: object) -> None:
            key, result = finished.get()
            keep(key, result)
            self._last_finish = time.monotonic()

        graph = {f"shard-{number}": (run_next,) for number in range(len(shards))}
        # A second task for each thread keeps it busy while a result is written. No more are
        # started until then, which bounds the results in memory.
        tasks_at_once = 2 * self._threads
        # Dask's callbacks are (start, start_state, pretask, posttask, finish).
        after_each_task = (None, None, None, keep_next, None)
        ended = threading.Event()
        self._last_finish = time.monotonic()
        threading.Thread(target=self._remind, args=(ended,), daemon=True).start()
        try:
            with threadpool_limits(1):
                get_async(
                    self._executor.submit,
                    tasks_at_once,
                    graph,
                    list(graph),
                    callbacks=[after_each_task],
                    chunksize=1,
                )
        finally:
            waiting.clear()  # After an error, no further shard starts.
            ended.set()

    def _remind(self, ended: threading.Event) -> None:
        while not ended.wait(REMINDER_SECONDS):
            idle = time.monotonic() - self._last_finish
            if idle >= REMINDER_SECONDS:
                self._say(no_progress(idle, self._threads))
