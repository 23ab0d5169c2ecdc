"""A study's settings without the folders of this machine, or what a URL holds in secret."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from agglom.core.urls import is_url, public_url


def shareable(study: Mapping[str, Any]) -> dict[str, Any]:
    settings = {key: value for key, value in study.items() if key != "output" and value != []}
    settings["inputs"] = {
        name: {key: value for key, value in _source(source).items() if value}
        for name, source in study["inputs"].items()
    }
    if alternatives := settings.pop("alternatives", None):
        settings["alternatives"] = {name: _changes(given) for name, given in alternatives.items()}
    return settings


def changes_in_words(changes: Mapping[str, Any]) -> str:
    """One of the `alternatives` of a shareable study, such as `industries.digits: 3`."""
    return "; ".join(_assignments(changes, "")) or "nothing"


def file_names(source: Mapping[str, Any]) -> list[str]:
    """Of one of the `inputs` of a shareable study."""
    if "url" not in source:
        return list(source["path"])
    address = source["url"].partition("?")[0]
    return [address.rpartition("/")[2]]


def _changes(changes: Mapping[str, Any]) -> dict[str, Any]:
    inputs = {name: _source(source) for name, source in (changes.get("inputs") or {}).items()}
    return {**changes, "inputs": inputs} if inputs else dict(changes)


def _source(source: Any) -> Any:
    if not isinstance(source, Mapping):
        return _place(source)
    places = {key: _place(source[key]) for key in ("path", "url") if key in source}
    if source.get("recode"):  # Text in place of a mapping is the path of a lookup table.
        places["recode"] = {column: _place(rule) for column, rule in source["recode"].items()}
    return {**source, **places}


def _place(place: Any) -> Any:
    if isinstance(place, list):
        return list(map(_place, place))
    if not isinstance(place, str):
        return place
    return public_url(place) if is_url(place) else Path(place).name


def _assignments(changes: Mapping[str, Any], prefix: str) -> Iterator[str]:
    for key, value in changes.items():
        if isinstance(value, Mapping) and value:
            yield from _assignments(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}: {_written(value)}"


def _written(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return "null" if value is None else str(value)
