"""Which kind of map a JSON file is. GDAL would also run one that holds a pipeline, and fetch a
coordinate system to which a map links."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from agglom.core.errors import InputError

Pairs = list[tuple[str, Any]]

_GEOJSON_TYPES = re.compile(
    r"feature(collection)?|geometrycollection|(multi)?(point|linestring|polygon)"
)
_ESRI_KEYS = {"geometrytype", "fieldaliases", "spatialreference", "fields"}
_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e]*")
_NOT_STRICT_JSON = re.compile(r'(?s)("(?:[^"\\]|\\.)*")|/\*.*?\*/|//[^\n]*|,(?=\s*[}\]])')
"""A comment or a trailing comma. The first group matches a string, in which they are text."""


@dataclass(frozen=True)
class JsonMap:
    text: str
    """Valid JSON, so that GDAL sees just what was inspected."""
    driver: str
    links_its_crs: bool


class _Link(dict[str, Any]):
    """An object whose `type` says that it points to a file or an address."""


def inspect_json_map(text: str, label: str) -> JsonMap:
    links: list[str] = []

    def outline(pairs: Pairs) -> dict[str, Any]:
        """The object with only the first item of each list, since coordinates are many."""
        links.extend(key for key, value in pairs if _is_linked_crs(key, value))
        short = [(key, value[:1] if isinstance(value, list) else value) for key, value in pairs]
        return _object([(_as_gdal_compares(key), value) for key, value in short])

    try:
        documents = _documents(text, outline, label)
    except InputError:  # It may have been edited by hand.
        text = _NOT_STRICT_JSON.sub(lambda found: found[1] or "", text)
        documents = _documents(text, outline, label)
    driver = _driver(documents[0]) if len(documents) == 1 else "GeoJSONSeq"
    if driver is None:
        raise InputError(
            f"{label}: holds JSON, but is no map. A map in JSON is GeoJSON, TopoJSON or Esri JSON."
        )
    return JsonMap(text, driver, links_its_crs=bool(links))


def without_linked_crs(text: str, label: str) -> str:
    def unlinked(pairs: Pairs) -> dict[str, Any]:
        return _object([(key, value) for key, value in pairs if not _is_linked_crs(key, value)])

    return "\n".join(map(json.dumps, _documents(text, unlinked, label)))


def _documents(text: str, make_object: Callable[[Pairs], Any], label: str) -> list[Any]:
    """One, or one for each feature of a sequence."""
    decoder = json.JSONDecoder(object_pairs_hook=make_object, strict=False)
    documents = []
    position = _after_separators(text, 0)
    while position < len(text):
        try:
            document, end = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{label}: not a readable map, as its JSON is broken ({error})."
            ) from None
        documents.append(document)
        position = _after_separators(text, end)
    return documents


def _after_separators(text: str, position: int) -> int:
    separators = _BETWEEN_DOCUMENTS.match(text, position)
    return separators.end() if separators else position


def _driver(outline: dict[str, Any]) -> str | None:
    kind = _as_gdal_compares(outline.get("type"))
    if kind == "topology":
        return "TopoJSON"
    if _GEOJSON_TYPES.fullmatch(kind):
        return "JSONFG" if {"conformsto", "coordrefsys"} & outline.keys() else "GeoJSON"
    features = outline.get("features")
    if not isinstance(features, list):
        return None
    has_attributes = any(isinstance(item, dict) and "attributes" in item for item in features)
    return "ESRIJSON" if has_attributes or _ESRI_KEYS & outline.keys() else "GeoJSON"


def _object(pairs: Pairs) -> dict[str, Any]:
    types = [_as_gdal_compares(value) for key, value in pairs if _as_gdal_compares(key) == "type"]
    is_link = any(kind.startswith(("link", "url")) for kind in types)
    return _Link(pairs) if is_link else dict(pairs)


def _is_linked_crs(key: str, value: Any) -> bool:
    return isinstance(value, _Link) and _as_gdal_compares(key) == "crs"


def _as_gdal_compares(value: Any) -> str:
    """GDAL ignores capitals, and a text ends at its first zero byte."""
    return value.partition("\0")[0].lower() if isinstance(value, str) else ""
