"""A job gets only what its rule lists. Anything else could change without rerunning it."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from agglom.core.settings import Section
from agglom.core.storage import read_frame
from agglom.shards.work import Work

Settings = TypeVar("Settings", bound=Section)
UNLISTED = "not listed in the rule"
"""In place of `by_kind`, which only the jobs that classify the strata need."""


def listed_settings(section: type[Settings], listed: Mapping[str, Any]) -> Settings:
    """A section that lacks the keys that are not listed, rather than having their defaults."""
    settings = section.model_validate(listed)
    for key in section.model_fields.keys() - listed.keys():
        del vars(settings)[key]
    return settings


def unlisted_setting(error: BaseException) -> str | None:
    """The setting that a job tried to use although its rule does not list it, if that failed."""
    if isinstance(error, AttributeError) and isinstance(error.obj, Section | Work):
        return error.name
    return None


class ListedInputs(Mapping[str, pd.DataFrame]):
    """The study's clean inputs. A job can ask which exist, but can read only the listed ones."""

    def __init__(self, given: Collection[str], folders: Mapping[str, Path]) -> None:
        self._given = given
        self._folders = folders

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._folders:
            raise LookupError(f"the rule does not list the input '{name}'")
        return read_frame(self._folders[name] / f"{name}.parquet")

    def __contains__(self, name: object) -> bool:
        return name in self._given

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)
