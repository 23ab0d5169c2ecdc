"""Validating settings, with messages that name the key."""

from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from agglom.core.errors import InputError
from agglom.core.phrases import shorten, suggestion
from agglom.core.urls import with_public_urls

Model = TypeVar("Model", bound=BaseModel)


def validated(model: type[Model], content: Any, label: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        problems = [f"{label}: {_explain(model, problem)}" for problem in error.errors()[:5]]
        raise InputError("\n".join(problems)) from None


def _explain(model: type[BaseModel], problem: Any) -> str:
    location = problem["loc"]
    key = shorten(".".join(str(part) for part in location))
    if problem["type"] == "extra_forbidden":
        known = _keys_at(model, location[:-1])
        advice = suggestion(str(location[-1]), known) or f" Known keys: {', '.join(known)}."
        return f"unknown key '{key}'.{advice}"
    message = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "model_type":
        message = "give keys and values, or {} for the defaults"
    given = with_public_urls(problem["input"])
    found = f" (found '{shorten(str(given))}')" if isinstance(given, str | int | float) else ""
    prefix = f"{key}: " if key else ""
    return f"{prefix}{message[0].lower()}{message[1:]}{found}."


def _keys_at(model: Any, location: tuple[Any, ...]) -> list[str]:
    """The keys of the section that a path of keys leads to."""
    for part in location:
        annotation = model.model_fields[part].annotation
        candidates = [annotation, *get_args(annotation)]  # A section may be optional.
        model = next(candidate for candidate in candidates if hasattr(candidate, "model_fields"))
    return list(model.model_fields)
