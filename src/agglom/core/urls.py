"""Addresses without what they hold in secret, for anything that is shown or published."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_plus

_SCHEMES = ("http://", "https://")
_SECRET_NAME = re.compile(
    r"key|token|secret|pass|pwd|auth|sig|cred|session|cookie|ticket|jwt|user|login|mail|account"
    r"|client|licen[cs]e|access|registr|subscri|amz|goog|^(app|api)_?(id)?$|^(s|u)?id$|^code$|^.$",
    re.IGNORECASE,
)
_LONG_WORD = re.compile(r"[A-Za-z0-9+/=_-]{20,}")


def is_url(text: object) -> bool:
    return isinstance(text, str) and text.strip().lower().startswith(_SCHEMES)


def public_url(url: str) -> str:
    """Without a user, a password, a fragment, or a parameter that may be a key.

    Other parameters, such as `format=TSV`, stay, since they say which data these are.
    """
    scheme, _, rest = url.partition("://")
    address, _, query = _without_user(rest).partition("#")[0].partition("?")
    parameters = [part for part in re.split("[&;]", query) if part and not _may_be_secret(part)]
    return f"{scheme}://{address}?{'&'.join(parameters)}".removesuffix("?")


def with_public_urls(value: Any) -> Any:
    """JSON data in which every address is public."""
    if isinstance(value, Mapping):
        return {key: with_public_urls(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_public_urls(item) for item in value]
    return public_url(value) if is_url(value) else value


def _without_user(rest: str) -> str:
    """Of a URL after its scheme. An @ may also be part of the path, as in host/atlas@3/map.json."""
    start = re.split("[/?#]", rest)[0]
    if "@" in start:
        return rest[start.rindex("@") + 1 :]
    if re.fullmatch(r"(\[[\w:.]+\]|[^:]+)(:\d*)?", start):  # A host, perhaps with a port.
        return rest
    return rest.partition("@")[2]  # The password holds a / or a ? that is not escaped.


def _may_be_secret(parameter: str) -> bool:
    name, _, value = unquote_plus(parameter).partition("=")
    looks_random = any(re.search(r"\d", word) for word in _LONG_WORD.findall(value or name))
    return bool(_SECRET_NAME.search(name)) or looks_random or "@" in value or "://" in value
