"""Running the shards that the store lacks."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from agglom.core.storage import value_digest
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore, StoredResults
from agglom.shards.work import Shard

if TYPE_CHECKING:
    from agglom.shards.pool import Pool

Progress = Callable[[str, int, int, int], None]
"""Called with a label and the numbers of shards done, kept from earlier runs, and in all."""


class KeepingRunner:
    """Maps shards over Dask and keeps each result. It starts a cluster only if there is work."""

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
        self._progress, self._say = progress, say
        self._pool: Pool | None = None

    def map(self, label: str, shards: Sequence[Shard]) -> Sequence[Any]:
        keys = [self._store.key(shard) for shard in shards]
        self.used.update(keys)
        distinct = dict(zip(keys, shards, strict=True))
        missing = {key: shard for key, shard in distinct.items() if not self._store.holds(key)}
        kept = len(distinct) - len(missing)
        self._progress(label, kept, kept, len(distinct))
        if missing:
            finished = self._started().run(missing, self._store.digest)
            for done, (key, result) in enumerate(finished, start=kept + 1):
                self._store.save(key, result)
                self._progress(label, done, kept, len(distinct))
        self._store.release()
        return StoredResults(self._store, keys)

    def batches(self, task: Shard, members: Sequence[Any]) -> list[tuple[Any, ...]]:
        key = f".batches-{self._store.key(task)}"
        self.used.add(key)
        waiting, groups = {value_digest(member): member for member in members}, []
        for group in self._store.load(key) if self._store.holds(key) else ():
            if sum(waiting.pop(value_digest(member), None) is not None for member in group):
                groups.append(group)
        if waiting:
            groups.append(tuple(waiting.values()))
            self._store.save(key, groups)
        return groups

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def _started(self) -> "Pool":
        if self._pool is None:
            from agglom.shards.pool import Pool

            self._pool = Pool(self._compute, self._threads, self._say)
        return self._pool
