"""The one way in which this package compiles a function."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from agglom.fingerprint import code_digest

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


def sum_kernel(function: Function) -> Function:
    """Compile a function whose sums may be regrouped to fill vector registers."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz"})


def _compile(function: Function, **options: Any) -> Function:
    # numba notices a change in a kernel's own file only. A cache folder named after everything
    # that the file imports never goes stale, and works when the package's folder is read-only.
    digest = code_digest(Path(inspect.getfile(function)))
    settings: Any = numba.config
    usual = settings.CACHE_DIR
    settings.CACHE_DIR = str(Path(usual or user_cache_path("agglom")) / "kernels" / digest)
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # Nowhere to write: compile afresh in each process.
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings.CACHE_DIR = usual
