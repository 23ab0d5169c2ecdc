"""The unit of parallel work, and what a stage needs to get it done."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from threadpoolctl import threadpool_limits

from agglom.core.notes import Notes

Key = TypeVar("Key")


@dataclass(frozen=True, eq=False)
class Shared:
    """A large argument of many shards. It is hashed once and reaches each worker once."""

    value: Any


@dataclass(frozen=True)
class Shard:
    """A call of a module-level function whose result depends on its arguments alone."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    cost: float = 1.0
    """Relative to the other shards of the same map. The most expensive start first."""

    def call(self) -> Any:
        values = [a.value if isinstance(a, Shared) else a for a in self.arguments]
        return self.function(*values)


Batch = tuple[Any, ...]
ShardsOf = Callable[[Batch], Iterable[Shard]]


class Runner(Protocol):
    def map(self, label: str, shards: Sequence[Shard]) -> Sequence[Any]:
        """The shards' results, in the shards' order."""

    def batches(self, task: Shard, members: Sequence[Any], shards_of: ShardsOf) -> list[Batch]:
        """Group the members of a task, such as industries, so that stored shards stay valid.

        A group may also hold members that were not asked for, if all its shards are stored.
        """


@dataclass(frozen=True)
class InlineRunner:
    """Runs shards on threads of this process and keeps nothing. Notebook calls use it."""

    threads: int = 1

    def map(self, label: str, shards: Sequence[Shard]) -> Sequence[Any]:
        pool = ThreadPoolExecutor(self.threads)
        try:
            with threadpool_limits(1):
                return list(pool.map(Shard.call, shards))
        finally:
            pool.shutdown(cancel_futures=True)

    def batches(self, task: Shard, members: Sequence[Any], shards_of: ShardsOf) -> list[Batch]:
        return [tuple(members)]


@dataclass(frozen=True)
class Work:
    seed: int = field(default_factory=lambda: 1)
    """Not a default of the class, so that a job whose rule lists no seed has none."""
    runner: Runner = field(default_factory=InlineRunner)
    notes: Notes = field(default_factory=Notes)
    threads: int = 1

    def map_groups(
        self, label: str, groups: Mapping[Key, Sequence[Shard]]
    ) -> Callable[[Key], list[Any]]:
        """Run the shards of many units together. The function returned loads one unit's results."""
        shards = [shard for group in groups.values() for shard in group]
        results = self.runner.map(label, shards) if shards else []
        positions = {}
        start = 0
        for key, group in groups.items():
            positions[key] = range(start, start + len(group))
            start += len(group)

        def results_of(key: Key) -> list[Any]:
            return [results[at] for at in positions[key]]

        return results_of

    def map_units(self, label: str, shards: Mapping[Key, Shard]) -> dict[Key, Any]:
        results = self.runner.map(label, list(shards.values())) if shards else []
        return dict(zip(shards, results, strict=True))

    def locally(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Sequence[Any]:
        """Map over this machine's threads. For quick work on large results, not worth keeping."""
        return InlineRunner(self.threads).map("", [Shard(function, (item,)) for item in items])


def blocks(draws: int, cost_per_draw: float, shard_cost: float) -> list[range]:
    """Cut draws into blocks of about `shard_cost`. More draws leave the full blocks as they are."""
    size = max(1, int(shard_cost / max(cost_per_draw, 1e-300)))
    return [range(start, min(start + size, draws)) for start in range(0, draws, size)]
