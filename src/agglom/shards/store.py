"""Finished shards on disk, each under a key made of its code and its arguments."""

import inspect
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from agglom.core.fingerprint import code_digest
from agglom.core.storage import read_value, value_digest, write_value
from agglom.core.versions import numerical_versions
from agglom.shards.work import Shard, Shared


class ShardStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._digests: dict[Shared, str] = {}

    def key(self, shard: Shard) -> str:
        code = code_digest(Path(inspect.getfile(shard.function)))
        arguments = [self.digest(a) if isinstance(a, Shared) else a for a in shard.arguments]
        libraries = list(numerical_versions().values())
        return value_digest((code, shard.function.__qualname__, libraries, arguments))

    def digest(self, shared: Shared) -> str:
        if shared not in self._digests:
            self._digests[shared] = value_digest(shared.value)
        return self._digests[shared]

    def release(self) -> None:
        """Drop the cached digests, which keep their shared arguments in memory."""
        self._digests.clear()

    def holds(self, key: str) -> bool:
        """Whether the shard is there and passes its checksums."""
        try:
            self.load(key)
        except (OSError, ValueError, LookupError, TypeError, pa.ArrowException):
            return False
        return True

    def load(self, key: str) -> Any:
        return read_value(self.folder / f"{key}.parquet")

    def save(self, key: str, result: Any) -> None:
        write_value(self.folder / f"{key}.parquet", result)


class StoredResults(Sequence[Any]):
    """Results that stay on disk until they are used."""

    def __init__(self, store: ShardStore, keys: list[str]) -> None:
        self._store = store
        self._keys = keys

    def __len__(self) -> int:
        return len(self._keys)

    def __getitem__(self, number: Any) -> Any:
        return self._store.load(self._keys[number])
