"""The one way in which this package compiles a function."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_name
from numba.core.caching import UserProvidedCacheLocator
from numba.core.codegen import get_host_cpu_features

from agglom.core.fingerprint import code_digest
from agglom.core.machine import kernel_cache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that runs without the GIL, so that threads scale."""
    return _compile(function)


def tight_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing. A private one is for other kernels only.

    Counting references to the arrays in a named tuple would cost more than the work itself, and
    unpacking the tuple for Python takes longer to compile than the function does.
    """
    is_private = function.__name__.startswith("_")
    return _compile(function, _nrt=False, no_cpython_wrapper=is_private)


def inline_kernel(function: Function) -> Function:
    """Compile a few lines that allocate nothing into each of their callers."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True)


def fused_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, and may fuse products with sums.

    Nothing is regrouped, so an element's value does not depend on its place in an array.
    """
    return _compile(function, _nrt=False, fastmath={"contract", "nsz"}, no_cpython_wrapper=True)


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
        return str(kernel_cache() / _target() / self._digest)

    def get_source_stamp(self) -> str:
        return self._digest

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "ContentLocator | None":
        locator = cls(function, file)
        try:
            locator.ensure_cache_path()
            os.utime(locator.get_cache_path())  # Marks it as in use, so that it is not pruned.
        except OSError:
            return None
        return locator


@cache
def _target() -> str:
    """The name of the cache folder for this version of numba and this processor.

    numba numbers the files of a kernel's versions. Two different processors that share a home
    folder could take the same number at once, and one would then load the other's code.
    """
    settings: Any = numba.config
    processor = settings.CPU_NAME or get_host_cpu_name()
    features = get_host_cpu_features() if settings.CPU_FEATURES is None else settings.CPU_FEATURES
    feature_hash = hashlib.sha256(features.encode()).hexdigest()[:8]
    return f"{numba.__version__}-{processor}-{feature_hash}"


def _compile(function: Function, **options: Any) -> Function:
    settings: Any = numba.config
    usual = settings.CACHE_LOCATOR_CLASSES
    settings.CACHE_LOCATOR_CLASSES = f"{__name__}.ContentLocator"
    # No kernel is passed as a C callback, and that wrapper takes time to compile.
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # Nowhere to write: compile afresh in each process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_LOCATOR_CLASSES = usual
