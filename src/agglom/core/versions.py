"""The versions that a result records."""

import platform
from importlib.metadata import version

from agglom import __version__

FORMAT_VERSION = 3
"""Of the results folder. Raise it, with a migration, if a file or column changes its meaning."""

_PACKAGES = ("numpy", "scipy", "pandas", "pyarrow", "numba", "networkx", "dask", "snakemake")
_PACKAGES_OF_MAPS = ("geopandas", "shapely", "matplotlib")


def package_versions() -> dict[str, str]:
    ours = {"agglom": __version__, "python": platform.python_version()}
    return ours | {name: version(name) for name in (*_PACKAGES, *_PACKAGES_OF_MAPS)}
