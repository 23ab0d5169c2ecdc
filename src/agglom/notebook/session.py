"""What the notebook calls share: settings from keywords, threads, and notes as warnings."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from agglom.core.advice import advising_notebook
from agglom.core.errors import DataWarning
from agglom.core.machine import available_cores
from agglom.core.notes import Note
from agglom.core.settings import Section, Seed
from agglom.core.validation import Model, validated
from agglom.regional.settings import Industries
from agglom.shards.work import InlineRunner, Work

Selection = str | int | Iterable[str | int] | None


class _Seeded(Section):
    seed: Seed


@contextmanager
def working(seed: int, cores: int | None) -> Iterator[Work]:
    """The `Work` of a notebook call. Alerts are shown at once, and other warnings at the end."""
    threads = cores or available_cores()
    seed = validated(_Seeded, {"seed": seed}, "arguments").seed
    work = Work(seed, InlineRunner(threads), threads=threads)
    shown: list[Note] = []

    def show(note: Note) -> None:
        shown.append(note)
        warnings.warn(str(note), DataWarning, stacklevel=5)

    work.notes.on_alert = show
    with advising_notebook():
        yield work
    for note in work.notes.entries:
        if note.warning and note not in shown:
            show(note)


def selection(industries: Selection, digits: int | None, least: int) -> Industries:
    include = "*" if industries is None else _as_typed(industries)
    given = {"include": include or "*", "digits": digits, "min_establishments": least}
    return validated(Industries, _as_typed(given), "arguments")


def settings_from(section: type[Model], call: str, /, **keywords: Any) -> Model:
    """From all of a call's keywords for the section, and any that the call does not know."""
    if forgotten := section.model_fields.keys() - keywords.keys():
        raise TypeError(f"{call} does not pass on {sorted(forgotten)}")
    return validated(section, _as_typed(keywords), call)


def _as_typed(value: Any) -> Any:
    """Arrays, series and NumPy's numbers as the lists and numbers that a study file would hold."""
    if isinstance(value, Mapping):
        return {key: _as_typed(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_typed(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
