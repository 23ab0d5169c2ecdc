"""What is inside a file. Its first bytes decide, since names mislead, and unpacking is bounded."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import examples
from agglom.inputs.companions import companion_files, companions_among
from agglom.inputs.files.downloads import local_files
from agglom.inputs.files.faults import COMPRESSIONS
from agglom.inputs.files.limits import MAX_IN_MEMORY, MAX_MEMBERS, unpacking_limit
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.sources import Source

_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "parquet": rb"PAR1",
    "stata": rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01",
    "excel": rb"\xd0\xcf\x11\xe0",
    "shapefile": rb"\x00\x00\x27\x0a",
    "geopackage": rb"SQLite format 3",
    "json": rb"(\xef\xbb\xbf)?\s*\{\s*\"",
    "raster": rb"II[*+]\x00|MM\x00[*+]",
    "KML": rb"(?s)(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<(\w+:)?kml\b",
    "web page": rb"(?i)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype|html)",
    "XML": rb"(\xef\xbb\xbf)?\s*<\?xml",
    "PDF document": rb"%PDF-",
    "tar archive": rb"(?s).{257}ustar",
}
_DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".parquet", ".dta"}
_MAP_SUFFIXES = {".shp", ".gpkg", ".geojson", ".topojson", ".json", ".kml", ".tif", ".tiff"}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, gzip.BadGzipFile)


@dataclass(frozen=True)
class Payload:
    """A plain file, a compressed file's content, or a member of an archive."""

    label: str
    open: Callable[[], IO[bytes]]
    path: Path
    member: str | None = None
    packed: bool = False

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(4096)

    @cached_property
    def kind(self) -> str:
        kinds = (kind for kind, start in _SIGNATURES.items() if re.match(start, self.head))
        kind = next(kinds, "text")
        if kind == "zip":
            with open_archive(self.seekable(), self.label) as archive:
                if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
                    return "excel"
        return kind

    def seekable(self) -> IO[bytes]:
        if not self.packed:
            return self.open()
        with self.open() as stream:
            content = io.BytesIO()
            while chunk := stream.read(1 << 24):
                if content.write(chunk) and content.tell() > MAX_IN_MEMORY:
                    raise InputError(f"{self.label}: too large to read packed. Unpack it first.")
        content.seek(0)
        return content


def payloads(source: Source, log: ReadLog) -> list[Payload]:
    found = []
    if source.url:
        log.acted("user_agent")
    for path in local_files(source):
        log.size += path.stat().st_size
        whole = _decompressed(_plain_file(path))
        found += _members(whole, source.member) if whole.kind == "zip" else [whole]
    for payload in found:
        if not payload.head:
            raise InputError(f"{payload.label}: the file is empty.")
        if payload.member:
            log.acted("member")
        log.files[payload.label] = None
    return found


def payload_at(path: Path, member: str | None) -> Payload:
    """The payload that has this `path` and `member`."""
    whole = _decompressed(_plain_file(path))
    if member is None:
        return whole
    return _member(whole, open_archive(whole.seekable(), whole.label), member)


def companions(payload: Payload) -> dict[str, Payload]:
    """The files that belong to a map or a raster, from its folder or its archive."""
    if payload.member is None:
        files = companion_files(payload.path)
        return {ending: _plain_file(path) for ending, path in files.items()}
    whole = payload_at(payload.path, None)
    archive = open_archive(whole.seekable(), whole.label)
    names = companions_among(PurePosixPath(payload.member), _file_names(archive))
    return {ending: _member(whole, archive, str(name)) for ending, name in names.items()}


def open_archive(stream: IO[bytes], label: str) -> zipfile.ZipFile:
    """A zip archive whose declared sizes are within the limits. zipfile holds it to them."""
    size = stream.seek(0, io.SEEK_END)
    try:
        archive = zipfile.ZipFile(stream)
    except zipfile.BadZipFile:
        raise InputError(_damaged(label)) from None
    entries = archive.infolist()
    if len(entries) > MAX_MEMBERS:
        raise InputError(f"{label}: holds more than the limit of {MAX_MEMBERS:,} files.")
    if sum(entry.file_size for entry in entries) > unpacking_limit(size):
        raise InputError(_too_large(label, unpacking_limit(size)))
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError(f"{label}: the archive has a password. Unpack it first.")
    return archive


def _plain_file(path: Path) -> Payload:
    return Payload(path.name, partial(_open_file, path), path)


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _decompressed(payload: Payload) -> Payload:
    for signature, module in COMPRESSIONS.items():
        if payload.head.startswith(signature):
            limit = unpacking_limit(payload.path.stat().st_size)
            opener = partial(_bounded, partial(module.open, payload.path), payload.label, limit)
            return Payload(payload.label, opener, payload.path, packed=True)
    return payload


def _members(whole: Payload, pattern: str | None) -> list[Payload]:
    archive = open_archive(whole.seekable(), whole.label)
    paths = _file_names(archive)
    if pattern:
        chosen = [p for p in paths if pattern in (str(p), p.name) or fnmatch(str(p), pattern)]
    else:
        data = [p for p in paths if not re.search(r"read.?me|licen[cs]e", p.name, re.IGNORECASE)]
        maps = [p for p in data if p.suffix.lower() in _MAP_SUFFIXES]
        chosen = maps or [p for p in data if p.suffix.lower() in _DATA_SUFFIXES] or data
    if not chosen or (len(chosen) > 1 and not pattern):
        suffixes = {path.suffix for path in chosen}
        patterns = [f"*{suffixes.pop()}"] if len(suffixes) == 1 else []
        problem = Problem(
            "member_not_chosen",
            whole.label,
            f"holds {examples(chosen or paths) or 'no file'}.",
            "Set 'member' to the file to read, or to a pattern of files.",
            fields={"members": chosen or paths},
        )
        raise Fixable(
            problem, [{"member": member} for member in (*patterns, *map(str, chosen or paths))]
        )
    return [_member(whole, archive, str(path)) for path in chosen]


def _file_names(archive: zipfile.ZipFile) -> list[PurePosixPath]:
    paths = [PurePosixPath(name) for name in sorted(archive.namelist()) if not name.endswith("/")]
    return [p for p in paths if "__MACOSX" not in p.parts and not p.name.startswith(".")]


def _member(whole: Payload, archive: zipfile.ZipFile, name: str) -> Payload:
    label = f"{whole.label}/{name}"
    limit = unpacking_limit(whole.path.stat().st_size)
    opener = partial(_bounded, partial(archive.open, name), label, limit)
    return Payload(label, opener, whole.path, name, packed=True)


def _bounded(opener: Callable[[], Any], label: str, limit: int) -> IO[bytes]:
    try:
        return io.BufferedReader(_Bounded(opener(), label, limit), 1 << 20)
    except (*_DAMAGE, NotImplementedError):
        raise InputError(_damaged(label)) from None


class _Bounded(io.RawIOBase):
    def __init__(self, stream: IO[bytes], label: str, limit: int) -> None:
        self._stream = stream
        self._label = label
        self._limit = limit
        self._unpacked = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._stream.read(len(buffer))
        except (*_DAMAGE, OSError):
            raise InputError(_damaged(self._label)) from None
        self._unpacked += len(data)
        if self._unpacked > self._limit:
            raise InputError(_too_large(self._label, self._limit))
        buffer[: len(data)] = data
        return len(data)

    def close(self) -> None:
        self._stream.close()
        super().close()


def _damaged(label: str) -> str:
    return f"{label}: cannot be unpacked. It is damaged or cut short, so copy or save it again."


def _too_large(label: str, limit: int) -> str:
    return f"{label}: unpacks to more than {limit:,} bytes, the limit for a file of its size."
