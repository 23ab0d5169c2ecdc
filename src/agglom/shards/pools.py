"""What this machine's threads and a cluster's workers have in common."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

from agglom.core.phrases import counted
from agglom.shards.work import Shard

Keep = Callable[[str, Any], None]
"""Called with the key and the result of a finished shard."""

REMINDER_SECONDS = 600
"""How long a run stays silent while nothing finishes."""


class ShardPool(Protocol):
    def run(self, shards: Mapping[str, Shard], keep: Keep) -> None:
        """Run the shards, and hand each result to `keep` as it finishes."""

    def close(self) -> None: ...


def most_expensive_first(shards: Mapping[str, Shard]) -> list[tuple[str, Shard]]:
    return sorted(shards.items(), key=lambda item: -item[1].cost)


def no_progress(seconds: float, threads: int) -> str:
    return f"No shard has finished for {seconds / 60:.0f} minutes, on {counted(threads, 'thread')}."
