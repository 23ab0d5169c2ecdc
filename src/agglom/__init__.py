"""Measure where economic activity clusters.

The names in ``__all__`` are the public Python interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from agglom.core.errors import AgglomError, DataWarning, InputError

if TYPE_CHECKING:
    from agglom.analyses.citations.api import citation_test
    from agglom.analyses.clusters.api import find_clusters, plot_clusters
    from agglom.analyses.concentration.api import fit_concentration
    from agglom.analyses.dynamics.api import estimate_dynamics, plot_dynamics
    from agglom.analyses.localization.api import localization_test, plot_localization
    from agglom.analyses.profiles.api import plot_profile, profile_regions
    from agglom.example.api import load_example

__version__ = "0.3.0"
__all__ = [
    "AgglomError",
    "DataWarning",
    "InputError",
    "citation_test",
    "estimate_dynamics",
    "find_clusters",
    "fit_concentration",
    "load_example",
    "localization_test",
    "plot_clusters",
    "plot_dynamics",
    "plot_localization",
    "plot_profile",
    "profile_regions",
]

# Loaded on first use, so that the command line starts without pandas and numba.
_HOMES = {
    "citation_test": "analyses.citations",
    "estimate_dynamics": "analyses.dynamics",
    "find_clusters": "analyses.clusters",
    "fit_concentration": "analyses.concentration",
    "load_example": "example",
    "localization_test": "analyses.localization",
    "plot_clusters": "analyses.clusters",
    "plot_dynamics": "analyses.dynamics",
    "plot_localization": "analyses.localization",
    "plot_profile": "analyses.profiles",
    "profile_regions": "analyses.profiles",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'agglom' has no attribute {name!r}")
    return getattr(import_module(f"agglom.{_HOMES[name]}.api"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
