"""Addresses without what they hold in secret, for anything that is shown or published."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_plus

REMOVED = "REMOVED"
_SCHEME = re.compile(r"\s*[a-z][a-z0-9+.-]+://", re.IGNORECASE)
_SECRET_WORD = re.compile(
    r".*(key|token|secret|password|passwd|signature|credentials?|session(id)?|e?mail)"
    r"|pass|pwd|pin|sig|auth(orization)?|cookie|ticket|jwt|login|account|licen[cs]e"
    r"|(user|client|app|api)(id|name)?|[su]id|k"
)
"""A word of a parameter's name, in lower case."""
_RANDOM_TEXT = re.compile(
    r"(?=[a-zA-Z]*\d)[a-zA-Z\d]{20,}"  # An unbroken run of letters and digits.
    r"|[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-"  # A UUID.
    r"|^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[\w+/= -]{20,}$"  # Base64.
)
_USER_BEFORE_DOMAIN = re.compile(r"[^/?#:]*:[^=]*?@(?=[a-z][\w.-]*\.[a-z]{2,}(:\d+)?([/?#]|$))")
_PARAMETER = re.compile(r"(?<=[?&;])[^?&;]+")


def is_url(text: object) -> bool:
    return isinstance(text, str) and bool(_SCHEME.match(text))


def public_url(url: str) -> str:
    """Without a user, a password or a fragment, and with `REMOVED` for a value that may be a key.

    Other parameters, such as `format=TSV`, stay, since they say which data these are.
    """
    scheme, _, rest = url.partition("://")
    address = _without_user(rest).partition("#")[0]
    return f"{scheme}://{_PARAMETER.sub(_public_parameter, address)}"


def with_public_urls(value: Any) -> Any:
    """JSON data in which every address is public."""
    if isinstance(value, Mapping):
        return {key: with_public_urls(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_public_urls(item) for item in value]
    return public_url(value) if is_url(value) else value


def _without_user(rest: str) -> str:
    """Of a URL after its scheme. An @ may also be part of the path, as in host/atlas@3/map.json."""
    if found := _USER_BEFORE_DOMAIN.match(rest):
        return rest[found.end() :]
    start = re.split("[/?#]", rest)[0]
    if "@" in start:
        return rest[start.rindex("@") + 1 :]
    if re.fullmatch(r"(\[[\w:.]+\]|[^:]+)(:\d*)?", start):  # A host, perhaps with a port.
        return rest
    return rest.partition("@")[2]  # The password holds a / or a ? that is not escaped.


def _public_parameter(parameter: re.Match[str]) -> str:
    name, equals, value = parameter[0].partition("=")
    if _RANDOM_TEXT.search(unquote_plus(name)):
        return REMOVED
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", unquote_plus(name))
    has_secret_name = any(_SECRET_WORD.fullmatch(word.lower()) for word in words)
    value = unquote_plus(value)
    has_secret_value = bool(_RANDOM_TEXT.search(value)) or "@" in value or "://" in value
    if equals and (has_secret_name or has_secret_value):
        return f"{name}={REMOVED}"
    return parameter[0]
