"""Running the shards that the store lacks."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from agglom.core.storage import value_digest
from agglom.shards.pools import ShardPool
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore, StoredResults
from agglom.shards.work import Batch, Shard, ShardsOf

Progress = Callable[[str, int, int, int], None]
"""Called with a label and the numbers of shards done, kept from earlier runs, and in all."""


class CachingRunner:
    """Maps shards over Dask and keeps each result. It starts Dask only if there is work."""

    def __init__(
        self,
        store: ShardStore,
        compute: Compute,
        threads: int,
        progress: Progress,
        say: Callable[[str], None] = print,
    ) -> None:
        self.used: set[str] = set()
        self._store = store
        self._compute = compute
        self._threads = threads
        self._progress = progress
        self._say = say
        self._pool: ShardPool | None = None

    def map(self, label: str, shards: Sequence[Shard]) -> Sequence[Any]:
        keys = [self._store.key(shard) for shard in shards]
        self.used.update(keys)
        distinct = dict(zip(keys, shards, strict=True))
        missing = {key: shard for key, shard in distinct.items() if not self._store.holds(key)}
        kept = len(distinct) - len(missing)
        self._progress(label, kept, kept, len(distinct))
        done = itertools.count(kept + 1)

        def keep(key: str, result: Any) -> None:
            self._store.save(key, result)
            self._progress(label, next(done), kept, len(distinct))

        if missing:
            self._started().run(missing, keep)
        self._store.release()
        return StoredResults(self._store, keys)

    def kept(self, name: Any) -> Any:
        """What `keep` stored under this name, or None. For results that no shard makes."""
        key = _key_of(name)
        self.used.add(key)
        return self._store.load(key) if self._store.holds(key) else None

    def keep(self, name: Any, value: Any) -> None:
        self._store.save(_key_of(name), value)

    def batches(self, task: Shard, members: Sequence[Any], shards_of: ShardsOf) -> list[Batch]:
        key = f".batches-{self._store.key(task)}"
        self.used.add(key)
        waiting = {value_digest(member): member for member in members}
        earlier = self._store.load(key) if self._store.holds(key) else ()
        batches = []
        for batch in earlier:
            wanted = []
            for member in batch:
                digest = value_digest(member)
                if digest in waiting:
                    wanted.append(waiting.pop(digest))
            if len(wanted) == len(batch) or (wanted and self._holds_all(shards_of(batch))):
                batches.append(batch)
            elif wanted:  # It must be computed again, so the others are left out.
                batches.append(tuple(wanted))
        if waiting:
            batches.append(tuple(waiting.values()))
        if value_digest(batches) != value_digest(earlier):
            self._store.save(key, batches)
        return batches

    def _holds_all(self, shards: Iterable[Shard]) -> bool:
        return all(self._store.holds(self._store.key(shard)) for shard in shards)

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def _started(self) -> ShardPool:
        # The imports wait until here, since `distributed` alone takes most of a second.
        if self._pool is not None:
            return self._pool
        if self._compute.scheduler == "local":
            from agglom.shards.threads import ThreadPool

            self._pool = ThreadPool(self._threads, self._say)
        else:
            from agglom.shards.cluster import ClusterPool

            self._pool = ClusterPool(self._compute, self._store.digest, self._say)
        return self._pool


def _key_of(name: Any) -> str:
    """The key of a stored value that is not a shard's result. Such keys begin with a dot."""
    return f".kept-{value_digest(name)}"
