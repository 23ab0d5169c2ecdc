"""File names made from users' text."""

import hashlib
import re

_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def file_stem(text: str) -> str:
    """A name that stays in its folder on every system. Different texts get different names."""
    safe = re.sub(r"[^\w.-]+", "-", text)[:50].strip(".-")
    if safe == text and not _RESERVED.fullmatch(text):
        return text
    return f"{safe.replace('.', '-') or 'name'}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
