"""The one way in which this package compiles a function."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import UserProvidedCacheLocator
from platformdirs import user_cache_path

from agglom.core.fingerprint import code_digest

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that runs without the GIL, so that threads scale."""
    return _compile(function)


def tight_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing.

    Counting references to the arrays in a named tuple would cost more than the work itself.
    """
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """Compile a few lines that allocate nothing into each of their callers."""
    return _compile(function, _nrt=False, forceinline=True)


def fused_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and may fuse products with sums.

    Nothing is regrouped, so an element's value does not depend on its place in an array.
    """
    return _compile(function, _nrt=False, fastmath={"contract", "nsz"})


def sum_kernel(function: Function) -> Function:
    """Compile a function whose sums may be regrouped to fill vector registers."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz"})


class ContentLocator(UserProvidedCacheLocator):
    """Keeps a kernel under a hash of its file and all that this imports.

    numba would notice a change in the kernel's own file only. This cache never goes stale, outlives
    a reinstall, and works when the package's folder is read-only.
    """

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self._digest = code_digest(Path(file))

    def get_cache_path(self) -> str:
        return str(user_cache_path("agglom") / "kernels" / numba.__version__ / self._digest)

    def get_source_stamp(self) -> str:
        return self._digest

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "ContentLocator | None":
        locator = cls(function, file)
        try:
            locator.ensure_cache_path()
        except OSError:
            return None
        return locator


def _compile(function: Function, **options: Any) -> Function:
    settings: Any = numba.config
    usual = settings.CACHE_LOCATOR_CLASSES
    settings.CACHE_LOCATOR_CLASSES = f"{__name__}.ContentLocator"
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # Nowhere to write: compile afresh in each process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_LOCATOR_CLASSES = usual
