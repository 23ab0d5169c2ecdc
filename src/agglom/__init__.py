"""Measure where economic activity clusters.

The names in ``__all__`` are the public Python interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from agglom.core.errors import AgglomError, DataWarning, InputError

if TYPE_CHECKING:
    from agglom.analyses.clusters.api import find_clusters
    from agglom.analyses.concentration.api import fit_concentration
    from agglom.analyses.dynamics.api import estimate_dynamics, plot_dynamics
    from agglom.analyses.localization.api import localization_test

__version__ = "0.1.0"
__all__ = [
    "AgglomError",
    "DataWarning",
    "InputError",
    "estimate_dynamics",
    "find_clusters",
    "fit_concentration",
    "localization_test",
    "plot_dynamics",
]

# Loaded on first use, so that the command line starts without pandas and numba.
_HOMES = {
    "estimate_dynamics": "dynamics",
    "find_clusters": "clusters",
    "fit_concentration": "concentration",
    "localization_test": "localization",
    "plot_dynamics": "dynamics",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'agglom' has no attribute {name!r}")
    return getattr(import_module(f"agglom.analyses.{_HOMES[name]}.api"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
