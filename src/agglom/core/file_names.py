"""File names made from users' text."""

import hashlib
import re

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_MOST_BYTES = 230
"""File systems allow 255, and a name also has a suffix and, while it is written, a prefix."""


def file_stem(text: str) -> str:
    """A name that stays in its folder on every system. Different texts get different names."""
    safe = re.sub(r"[^\w.-]+", "-", text)[:50].strip(".-")
    if safe == text and not _RESERVED.fullmatch(text):
        return text
    readable = safe.replace(".", "-") or "name"
    return f"{readable}-{_short_hash(text)}"


def folder_name(text: str) -> str:
    """Like `file_stem`, but words may be set apart by single spaces."""
    joined = text.replace(" ", "_")
    is_plain = text == " ".join(text.split()) and file_stem(joined) == joined
    return text if is_plain else file_stem(text)


def fitted(stem: str) -> str:
    """The stem, cut to what a file system takes. Different stems stay different."""
    encoded = stem.encode()
    if len(encoded) <= _MOST_BYTES:
        return stem
    start = encoded[: _MOST_BYTES - 9].decode(errors="ignore")
    return f"{start}-{_short_hash(stem)}"


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]
