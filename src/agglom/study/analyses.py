"""The analyses that a study can have, in the order of the report. Each is a folder of that name."""

from importlib import import_module
from types import ModuleType

from agglom.core.settings import Analysis

ANALYSES = (
    "localization",
    "clusters",
    "concentration",
    "profiles",
    "dynamics",
    "citations",
    "replication",
)


def part_of(analysis: str, module: str) -> ModuleType:
    """One of the modules that every analysis has: `settings`, `results` or `steps.check`."""
    return import_module(f"agglom.analyses.{analysis}.{module}")


DECLARED: dict[str, Analysis] = {name: part_of(name, "settings").ANALYSIS for name in ANALYSES}
