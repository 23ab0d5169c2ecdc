"""The installed agglom as a wheel, and the versions of all that it needs."""

import base64
import hashlib
import io
import zipfile
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from agglom import __version__
from agglom.core.errors import InputError
from agglom.core.fingerprint import PACKAGE, file_digest
from agglom.core.home import HOME
from agglom.journal.archive import add_file

WHEEL = f"agglom-{__version__}-py3-none-any.whl"
_INFO = f"agglom-{__version__}.dist-info"
_TAGS = "Wheel-Version: 1.0\nGenerator: agglom\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_BUNDLED = ("Snakefile", "rules/*.smk", "scripts/*.py", "config/example.yaml", "envs/slurm/*.yaml")
"""Not all of config/, where a checkout may hold the author's other studies."""


def own_code_digest() -> str:
    digests = [f"{name} {file_digest(path)}" for name, path in _own_files().items()]
    return hashlib.sha256("\n".join(digests).encode()).hexdigest()


def wheel() -> bytes:
    """Made of the files that ran, so it needs no source tree, build tool or network."""
    files = {name: path.read_bytes() for name, path in _own_files().items()} | _metadata()
    record = [f"{name},sha256={_encoded_hash(data)},{len(data)}" for name, data in files.items()]
    files[f"{_INFO}/RECORD"] = "\n".join([*record, f"{_INFO}/RECORD,,\n"]).encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            add_file(archive, name, data)
    return buffer.getvalue()


def requirements(recorded: Mapping[str, str]) -> str:
    """Every dependency, at its installed version or the one that a run recorded."""
    pins = {name: recorded.get(name) or distribution(name).version for name in _dependencies()}
    return "".join(f"{name}=={version}\n" for name, version in pins.items())


def installed_bytes() -> int:
    """The size of the dependencies, as their installers recorded it."""
    files = (file for name in _dependencies() for file in distribution(name).files or [])
    return sum(file.size or 0 for file in files)


def _dependencies() -> list[str]:
    """Direct or not, in alphabetical order."""
    names = set()
    waiting = [("agglom", "")]
    seen = set()
    while waiting:
        name, extra = waiting.pop()
        seen.add((name, extra))
        for needed in map(Requirement, distribution(name).requires or []):
            if needed.marker is None or needed.marker.evaluate({"extra": extra}):
                key = str(canonicalize_name(needed.name))
                names.add(key)
                waiting += {(key, wanted) for wanted in ("", *needed.extras)} - seen
    return sorted(names)


def _own_files() -> dict[str, Path]:
    files = {}
    for path in PACKAGE.rglob("[!.]*"):
        name = path.relative_to(PACKAGE.parent)
        if path.is_file() and not {"__pycache__", "bundled"} & set(name.parts):
            files[name.as_posix()] = path
    for path in (path for pattern in _BUNDLED for path in HOME.glob(pattern)):
        files[f"agglom/bundled/{path.relative_to(HOME).as_posix()}"] = path
    return dict(sorted(files.items()))


def _metadata() -> dict[str, bytes]:
    installed = distribution("agglom")
    if installed.version != __version__:
        raise InputError(
            f"This is agglom {__version__}, but it was installed as {installed.version}. "
            "Install it again, so that the package lists the right requirements."
        )
    files = {f"{_INFO}/WHEEL": _TAGS.encode()}
    for path in installed.files or []:
        # The other files there tell where and how it was installed.
        if path.parts[0] == _INFO and path.parts[1] in ("METADATA", "entry_points.txt", "licenses"):
            files[path.as_posix()] = path.read_binary()
    return files


def _encoded_hash(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
