"""What the notebook calls share: settings from keywords, threads, and notes as warnings."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from agglom.core.errors import DataWarning
from agglom.core.settings import Section, Seed
from agglom.core.validation import validated
from agglom.regional.settings import Industries
from agglom.shards.work import InlineRunner, Work

Selection = str | Iterable[str] | None


class _Seeded(Section):
    seed: Seed


@contextmanager
def working(seed: int, cores: int | None) -> Iterator[Work]:
    threads = cores or os.cpu_count() or 1
    seed = validated(_Seeded, {"seed": seed}, "arguments").seed
    work = Work(seed, InlineRunner(threads), threads=threads)
    yield work
    for note in work.notes.entries:
        if note.warning:
            warnings.warn(str(note), DataWarning, stacklevel=4)


def selection(industries: Selection, digits: int | None, least: int) -> Industries:
    listed = industries is not None and not isinstance(industries, str | int)
    include = [str(code) for code in industries or []] if listed else str(industries or "*")
    given = {"include": include, "digits": digits, "min_establishments": least}
    return validated(Industries, given, "arguments")
