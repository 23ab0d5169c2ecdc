"""Keeping jobs quick to start where the installation holds no compiled bytecode."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path


def bytecode_environment() -> dict[str, str]:
    """Variables under which jobs share bytecode through the user's cache, if they need to.

    uv installs none, and a container often cannot add it. Each job would then spend many seconds
    compiling pandas and its like.
    """
    spec = find_spec("pandas")
    if spec is None or not spec.cached or not spec.origin or Path(spec.cached).exists():
        return {}
    if not sys.dont_write_bytecode and os.access(Path(spec.origin).parent, os.W_OK):
        return {}
    folder = sys.pycache_prefix or str(user_cache_path("agglom") / "bytecode")
    return {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
