"""Measure where economic activity clusters.

The names in ``__all__`` are the public Python interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from agglom.errors import AgglomError, DataWarning, InputError

if TYPE_CHECKING:
    from agglom.api.localization import localization_test

__version__ = "0.1.0"
__all__ = [
    "AgglomError",
    "DataWarning",
    "InputError",
    "localization_test",
]

# Loaded on first use, so that the command line starts without pandas and numba.
_HOMES = {
    "localization_test": "localization",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'agglom' has no attribute {name!r}")
    return getattr(import_module(f"agglom.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
