"""Signs that a download is not the whole data, although the server said that all was well."""

import bz2
import csv
import gzip
import lzma
import re
import zipfile
import zlib
from pathlib import Path
from typing import Any

CUT_SHORT = "a file that is cut short"
COMPRESSIONS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_WEB_PAGE = rb"(?i)(\xef\xbb\xbf)?\s*<(!|html|head|body|\?xml|error|h\d|title|div)"
_TAIL_BYTES = 1 << 16


def fault_in(path: Path, name: str, has_checksum: bool) -> str:
    """What the file is in place of the data, or nothing. Only its two ends are looked at."""
    with path.open("rb") as stream:
        head = stream.read(512)
        stream.seek(max(0, path.stat().st_size - _TAIL_BYTES))
        tail = stream.read()
    if not head.strip():
        return "an empty file"
    if re.match(_WEB_PAGE, head) and b"<kml" not in head:
        return "a web page"
    archive = head.startswith(b"PK\x03\x04") or name.lower().endswith((".zip", ".xlsx", ".ods"))
    if archive and not zipfile.is_zipfile(path):
        return "no whole archive"
    # A checksum settles whether the file is whole.
    return CUT_SHORT if not has_checksum and _ends_early(head, tail) else ""


def unpacks_whole(path: Path, limit: int) -> bool:
    """Whether a compressed file reaches its end mark. One beyond the limit is refused later."""
    with path.open("rb") as stream:
        head = stream.read(8)
    for module in (module for start, module in COMPRESSIONS.items() if head.startswith(start)):
        try:
            with module.open(path) as content:
                while content.read(1 << 22) and content.tell() <= limit:
                    pass
        except (EOFError, OSError, zlib.error, lzma.LZMAError):
            return False
    return True


def _ends_early(head: bytes, tail: bytes) -> bool:
    if head.startswith(b"PAR1"):
        return not tail.endswith(b"PAR1")
    if b"\0" in head or head.startswith((b"PK", *COMPRESSIONS)):
        return False
    if re.match(rb'\s*\{\s*"', head):
        return not tail.rstrip().endswith(b"}")
    lines = tail.decode("latin-1").rstrip("\x1a").replace("\r\n", "\n").split("\n")
    return len(lines) > 2 and any(_is_part_of_a_row(lines[-3:], mark) for mark in ",;\t|")


def _is_part_of_a_row(lines: list[str], delimiter: str) -> bool:
    """Whether the last line begins as the rows above it do, and stops early. A note does not."""
    try:
        earlier, above, last = (next(csv.reader([line], delimiter=delimiter), []) for line in lines)
    except csv.Error:
        return False
    if not last or len(earlier) != len(above) or len(above) < 2:
        return False
    if len(last) >= len(above):
        return lines[-1].count('"') % 2 == 1 and lines[-2].count('"') % 2 == 0
    if re.match(r"[^\d:]+:|[#*(©]", last[0]):
        return False
    whole_cells = zip(last[:-1] or last, above, strict=False)
    alike = (_is_number(cell) == _is_number(upper) for cell, upper in whole_cells if cell and upper)
    is_prose = len(last[0].split()) > max(len(above[0].split()), len(earlier[0].split())) + 1
    return all(alike) and not is_prose


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+\d.,\s]+", cell))
