"""The versions that a result records."""

import platform
from functools import cache
from importlib.metadata import version

from agglom import __version__

FORMAT_VERSION = 3
"""Of the results folder. Raise it, with a migration, if a file or column changes its meaning."""

_NUMERICAL = ("numpy", "scipy", "pandas", "pyarrow", "numba", "networkx", "geopandas", "shapely")
_READING_MAPS = ("pyproj", "pyogrio", "rasterio", "exactextract")
_IN_MANIFEST = [
    "numpy",
    "scipy",
    "pandas",
    "pyarrow",
    "numba",
    "networkx",
    "dask",
    "snakemake",
    "geopandas",
    "shapely",
    "matplotlib",
]


def package_versions() -> dict[str, str]:
    ours = {"agglom": __version__, "python": platform.python_version()}
    return ours | {name: version(name) for name in _IN_MANIFEST}


@cache
def numerical_versions() -> dict[str, str]:
    """Of all that can change a number. They go into the key of every stage and shard."""
    libraries = {name: version(name) for name in _NUMERICAL + _READING_MAPS}
    return {"python": platform.python_version()} | libraries
