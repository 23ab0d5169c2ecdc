"""An input's files on this machine, downloaded once if it is a URL."""

import hashlib
import logging
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from platformdirs import user_cache_path
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from agglom.core.errors import InputError
from agglom.core.file_names import file_stem
from agglom.core.fingerprint import file_digest
from agglom.inputs.files.limits import MAX_DOWNLOAD
from agglom.inputs.sources import Source

RETRIES = 3
TIMEOUT_SECONDS = 60
_SMALL = 200_000


class _WrongContent(ValueError):
    """pooch tries again after a ValueError."""


def local_files(source: Source) -> list[Path]:
    if source.url:
        return [_download(source.url, source.sha256)]
    paths = paths_of(source)
    for path in paths if source.sha256 else []:
        if file_digest(path) != str(source.sha256).lower():
            raise InputError(
                f"{path.name}: its SHA-256 checksum is {file_digest(path)}, not the study's. "
                "Restore the file, or update sha256."
            )
    return paths


def paths_of(source: Source) -> list[Path]:
    """Like `local_files`, but without reading a file to check it."""
    if not source.url:
        return [Path(name) for name in source.path]
    target = _target(source.url, source.sha256)
    return [target if _is_sound(target) else _download(source.url, source.sha256)]


@contextmanager
def doubting_download(source: Source) -> Iterator[None]:
    """If a download cannot be read, say where it came from. A small one may be a server's apology,
    and costs little to fetch again."""
    target = _target(source.url, source.sha256) if source.url else None
    try:
        yield
    except InputError as error:
        if not target or not target.is_file():
            raise
        fate = f"is kept as {target}. Delete that to fetch it again"
        if not source.sha256 and target.stat().st_size < _SMALL:
            target.unlink()
            fate = f"was removed from {target.parent}, so the next run fetches it again"
        raise InputError(f"{error}\nThe file came from {source.url} and {fate}.") from None


def _is_sound(path: Path) -> bool:
    return path.is_file() and not _fault(path)


def _fault(path: Path) -> str:
    with path.open("rb") as stream:
        head = stream.read(512)
    if not head.strip():
        return "an empty file"
    if re.match(rb"(?i)(\xef\xbb\xbf)?\s*<(!|html|head|body|\?xml|error|h\d|title|div)", head):
        return "a web page"
    if path.suffix.lower() in (".zip", ".xlsx", ".ods") and not zipfile.is_zipfile(path):
        return "no whole archive"
    return ""


def _target(url: str, sha256: str | None) -> Path:
    name = file_stem(unquote(PurePosixPath(urlsplit(url).path).name) or "download")
    key = hashlib.sha256(f"{url} {sha256}".encode()).hexdigest()[:16]
    return user_cache_path("agglom") / "downloads" / key / name


def _download(url: str, sha256: str | None) -> Path:
    target = _target(url, sha256)
    name = target.name
    if _is_sound(target) and (not sha256 or file_digest(target) == sha256.lower()):
        return target

    import pooch
    import requests

    pooch.get_logger().setLevel(logging.ERROR)
    fetcher = pooch.create(
        target.parent, "", registry={name: sha256}, urls={name: url}, retry_if_failed=RETRIES
    )
    try:
        with _Bar(name) as bar:
            downloader = pooch.HTTPDownloader(bar, chunk_size=1 << 16, timeout=TIMEOUT_SECONDS)

            def checked(address: str, partial: str, fetcher: Any) -> None:
                downloader(address, partial, fetcher)
                named = Path(partial).rename(f"{partial}{target.suffix}")
                fault = _fault(named)
                named.rename(partial)
                if fault:
                    raise _WrongContent(fault)

            target.unlink(missing_ok=True)
            fetcher.fetch(name, downloader=checked)
    except _WrongContent as fault:
        raise InputError(
            f"{url} answered with {fault} in place of the data, in {RETRIES + 1} attempts. The "
            f"site may be down. Nothing was kept in {target.parent}: try again later, or download "
            "the file yourself and give its path."
        ) from None
    except requests.RequestException as error:
        response = error.response
        reason = type(error).__name__ if response is None else f"HTTP {response.status_code}"
        raise InputError(
            f"Could not download {url} in {RETRIES + 1} attempts ({reason}). "
            "Check the address, or download the file yourself and give its path."
        ) from None
    except ValueError:
        raise InputError(
            f"{url} does not have the study's sha256 checksum. If the publisher has replaced the "
            "file, update sha256."
        ) from None
    except OverflowError:
        raise InputError(f"{url} is larger than the limit of {MAX_DOWNLOAD:,} bytes.") from None
    return target


class _Bar:
    """A progress bar with the methods that pooch calls."""

    def __init__(self, name: str) -> None:
        self.total = 0
        self._console = Console(stderr=True, markup=False, highlight=False)
        label = TextColumn("  Downloading {task.description}", markup=False)
        self._bars = Progress(label, BarColumn(), DownloadColumn(), console=self._console)
        self._task = self._bars.add_task(name)
        self._received = 0

    def __enter__(self) -> "_Bar":
        self._bars.start()
        return self

    def __exit__(self, *_: Any) -> None:
        self._bars.stop()

    def update(self, size: int) -> None:
        self._received += size
        if max(self._received, self.total) > MAX_DOWNLOAD:
            raise OverflowError
        done = min(self._received, self.total or self._received)
        self._bars.update(self._task, completed=done, total=self.total or None)

    def reset(self) -> None:
        self._received = 0

    def close(self) -> None:
        """The bar ends with its context, so that it survives a retry."""
