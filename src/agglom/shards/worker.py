"""What runs inside a Dask worker."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from distributed import WorkerPlugin
from threadpoolctl import threadpool_limits

from agglom import __version__
from agglom.core.errors import ComputeError
from agglom.core.fingerprint import PACKAGE, file_digest

SHARED: dict[str, Any] = {}
"""The shared arguments that this process holds."""


@dataclass(frozen=True)
class SharedName:
    """Stands for a shared argument that the worker already holds."""

    name: str


class Delivery(WorkerPlugin):
    """Carries one shared argument. Unlike scattered data, it also reaches workers that join later
    and outlives a worker's death."""

    def __init__(self, name: str, value: Any) -> None:
        self.name = name
        self.value = value

    def setup(self, worker: Any) -> None:
        SHARED[self.name] = self.value

    def teardown(self, worker: Any) -> None:
        SHARED.pop(self.name, None)


@cache
def release() -> str:
    """The version of agglom and a hash of its source, which tells two checkouts apart."""
    digests = "".join(sorted(file_digest(path) for path in PACKAGE.rglob("*.py")))
    return f"{__version__}+{hashlib.sha256(digests.encode()).hexdigest()[:8]}"


@dataclass(frozen=True)
class Call:
    """A shard as sent to a worker. As one object, it hides its arguments from Dask's parsing."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    release: str

    def run(self) -> Any:
        if self.release != release():
            raise ComputeError(mismatch(release(), self.release))
        _limit_threads(self.function.__module__)
        values = [SHARED[a.name] if isinstance(a, SharedName) else a for a in self.arguments]
        return self.function(*values)


def mismatch(theirs: str, ours: str) -> str:
    return (
        f"A Dask worker has another version of agglom ({theirs}) than this run ({ours}). "
        "Install the same version on the scheduler and on every worker, and restart them."
    )


@cache
def _limit_threads(module: str) -> None:
    """Limit BLAS to one thread. This runs once per module, since each may load its own BLAS."""
    threadpool_limits(1)
