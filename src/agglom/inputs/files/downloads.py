"""An input's files on this machine, downloaded once if it is a URL."""

import hashlib
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from platformdirs import user_cache_path
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

from agglom import __version__
from agglom.core.errors import InputError
from agglom.core.file_names import file_stem
from agglom.core.fingerprint import file_digest
from agglom.core.urls import public_url
from agglom.inputs.files.faults import CUT_SHORT, fault_in, unpacks_whole
from agglom.inputs.files.limits import MAX_DOWNLOAD, unpacking_limit
from agglom.inputs.sources import Source

RETRIES = 3
TIMEOUT_SECONDS = 60
LONGEST_WAIT_SECONDS = 300
_SMALL = 200_000


class _WrongContent(ValueError):
    """pooch tries again after a ValueError."""


class _Refusal(Exception):
    """Trying again would not help."""


def local_files(source: Source) -> list[Path]:
    if source.url:
        return [_download(source.url, source)]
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
    return [target if _is_sound(target, source) else _download(source.url, source)]


@contextmanager
def naming_download_in_errors(source: Source) -> Iterator[None]:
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
        raise InputError(
            f"{error}\nThe file came from {public_url(str(source.url))} and {fate}."
        ) from None


def _is_sound(path: Path, source: Source) -> bool:
    return path.is_file() and not fault_in(path, path.name, bool(source.sha256))


def _target(url: str, sha256: str | None) -> Path:
    name = file_stem(unquote(PurePosixPath(urlsplit(public_url(url)).path).name) or "download")
    key = hashlib.sha256(f"{url} {sha256}".encode()).hexdigest()[:16]
    return user_cache_path("agglom") / "downloads" / key / name


def _download(url: str, source: Source) -> Path:
    sha256 = source.sha256
    target = _target(url, sha256)
    name = target.name
    if _is_sound(target, source) and (not sha256 or file_digest(target) == sha256.lower()):
        return target

    import pooch
    import requests

    shown = public_url(url)
    pooch.get_logger().setLevel(logging.ERROR)
    fetcher = pooch.create(
        target.parent, "", registry={name: sha256}, urls={name: url}, retry_if_failed=RETRIES
    )
    try:
        with _progress_bar() as bar:
            target.unlink(missing_ok=True)
            fetcher.fetch(name, downloader=_Downloader(source, name, bar))
    except _WrongContent as fault:
        raise InputError(
            f"{shown} answered with {fault} in place of the data, in {RETRIES + 1} attempts. The "
            f"site may be down. Nothing was kept in {target.parent}: try again later, or download "
            "the file yourself and give its path."
        ) from None
    except requests.RequestException as error:
        response = error.response
        reason = type(error).__name__ if response is None else f"HTTP {response.status_code}"
        raise InputError(
            f"Could not download {shown} in {RETRIES + 1} attempts ({reason}). "
            "Check the address, or download the file yourself and give its path."
        ) from None
    except _Refusal as refusal:
        raise InputError(f"{shown} {refusal}") from None
    except ValueError:
        raise InputError(
            f"{shown} does not have the study's sha256 checksum. If the publisher has replaced the "
            "file, update sha256."
        ) from None
    return target


def _progress_bar() -> Progress:
    console = Console(stderr=True, markup=False, highlight=False)
    label = TextColumn("  Downloading {task.description}", markup=False)
    return Progress(label, BarColumn(), DownloadColumn(), console=console)


class _Downloader:
    """One attempt at a time, as pooch calls it."""

    def __init__(self, source: Source, name: str, bar: Progress) -> None:
        self._source = source
        self._name = name
        self._bar = bar
        self._task = bar.add_task(name, total=None)
        self._pause = 0.0

    def __call__(self, url: str, partial: str, _: object) -> None:
        import requests

        if self._pause:
            self._bar.console.print(f"  Waiting {self._pause:.0f} s, as the server asks.")
            time.sleep(self._pause)
            self._pause = 0
        headers = {"User-Agent": f"agglom/{__version__} {self._source.user_agent or ''}".strip()}
        with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT_SECONDS) as answer:
            if not answer.ok:
                self._pause = _seconds_to_wait(answer.headers.get("Retry-After", ""))
            answer.raise_for_status()
            self._save(answer, Path(partial))
        path = Path(partial)
        if fault := fault_in(path, self._name, bool(self._source.sha256)):
            raise _WrongContent(fault)
        if not unpacks_whole(path, unpacking_limit(path.stat().st_size)):
            raise _WrongContent(CUT_SHORT)

    def _save(self, answer: Any, path: Path) -> None:
        # The length of an answer that is packed on the way is not the file's.
        length = (
            "" if "Content-Encoding" in answer.headers else answer.headers.get("Content-Length")
        )
        total = int(length) if length and length.isdecimal() else 0
        received = 0
        with path.open("wb") as stream:
            for chunk in answer.iter_content(1 << 16):
                received += len(chunk)
                if max(received, total) > MAX_DOWNLOAD:
                    raise _Refusal(f"is larger than the limit of {MAX_DOWNLOAD:,} bytes.")
                stream.write(chunk)
                self._bar.update(self._task, completed=received, total=total or None)


def _seconds_to_wait(retry_after: str) -> float:
    """The header gives seconds or a date."""
    try:
        seconds = float(int(retry_after))
    except (ValueError, OverflowError):
        date = parsedate_tz(retry_after)
        seconds = mktime_tz(date) - time.time() if date else 0
    if seconds > LONGEST_WAIT_SECONDS:
        raise _Refusal(f"is busy, and asks to wait {seconds / 60:,.0f} minutes. Run again then.")
    return max(seconds, 0)
