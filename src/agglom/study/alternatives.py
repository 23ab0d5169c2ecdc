"""The variations that a study names of itself, each as a whole study."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, get_args

from pydantic import BaseModel

from agglom.core.errors import InputError
from agglom.core.phrases import shorten
from agglom.core.validation import validated
from agglom.inputs.sources import Source
from agglom.study.model import Study


def alternatives_of(study: Study, label: str = "") -> dict[str, Study]:
    """`label` is the study's file, for messages."""
    base = {key: value for key, value in study.plain().items() if key != "alternatives"}
    found = {}
    for name, changes in study.alternatives.items():
        where = f"alternative '{shorten(name)}'"
        if label:
            where = f"{label}: {where}"
        found[name] = validated(Study, _changed(base, changes, Study), where)
        found[name].require_inputs(where)
    return found


def all_sources(study: Study) -> dict[str, Source]:
    """The inputs of the study and of its alternatives, by their keys in the study file."""
    sources = {f"inputs.{name}": source for name, source in study.inputs.given().items()}
    for name, alternative in alternatives_of(study).items():
        for key, source in alternative.inputs.given().items():
            if source not in sources.values():
                sources[f"alternatives.{shorten(name)}.inputs.{key}"] = source
    return sources


@contextmanager
def within_alternative(name: str) -> Iterator[None]:
    """An error in the block says which alternative it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"Alternative '{shorten(name)}': {error}") from None


def _changed(
    base: Mapping[str, Any], changes: Mapping[str, Any], model: type[BaseModel] | None
) -> dict[str, Any]:
    """Mappings merge, null resets a key, and anything else replaces."""
    fields = model.model_fields if model else {}
    merged = dict(base)
    for key, value in changes.items():
        types: tuple[Any, ...] = ()
        if key in fields:
            annotation = fields[key].annotation
            types = (annotation, *get_args(annotation))
        if isinstance(value, Mapping):
            section: Any = next((kind for kind in types if hasattr(kind, "model_fields")), None)
            earlier = merged.get(key)
            if not isinstance(earlier, dict):
                earlier = {}
            merged[key] = _changed(earlier, value, section)
        elif value is not None:
            merged[key] = value
        elif model and key not in fields:
            merged[key] = None  # The schema refuses it as unknown.
        elif type(None) in types and fields[key].default is not None:
            merged[key] = None  # Here null has a meaning of its own, as for l_bandwidth_cap.
        else:
            merged.pop(key, None)
    return merged
