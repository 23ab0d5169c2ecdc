"""Options that might fix a reading. `trials` tries them before any is shown."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from typing import Any

import yaml

from agglom.core.errors import InputError, Problem
from agglom.inputs.sources import Source

Options = dict[str, Any]
"""Keys of an input, as a study file would hold them."""
UNSPECIFIED = "unspecified"
"""The code of a `Fixable` that was given a message and no `Problem`."""
_FROM_OTHER_KEYS = ("stratum", "group")


class Fixable(InputError):
    """An error with the options that might fix it, the likeliest first.

    An error that comes after the reading says in `file` which input the options are for.
    One that has only a message is told from others by its file and its remedies.
    """

    problem: Problem

    def __init__(
        self, problem: Problem | str, remedies: Iterable[Options] = (), file: str = ""
    ) -> None:
        super().__init__(problem)
        self.remedies = list(remedies)
        self.file = file
        if isinstance(problem, str):
            fields = {"file": file, "remedies": self.remedies}
            self.problem = Problem(UNSPECIFIED, "", problem, fields=fields)

    def concerns(self, files: Collection[str]) -> bool:
        return self.file in files or not self.file

    def without_remedies(self) -> "Fixable":
        error = copy(self)
        error.remedies = []
        return error


class WrongColumns(Fixable):
    """A column is missing, or the `suspects` among our columns may have been read from the wrong
    columns of the file. What the file's columns hold then suggests further remedies."""

    def __init__(
        self,
        problem: Problem | str,
        remedies: Iterable[Options] = (),
        file: str = "",
        suspects: Sequence[str] = (),
    ) -> None:
        super().__init__(problem, remedies, file)
        self.suspects = suspects


def merged(first: Mapping[str, Any], second: Mapping[str, Any]) -> Options:
    """Both sets of options. Mappings merge, and what is dropped or filled down adds up."""
    both = dict(first)
    for key, value in second.items():
        if key == "drop":
            earlier = first.get(key, {})
            value = {name: _union(earlier.get(name, []), value[name]) for name in value}
        elif key == "fill_down":
            value = _union(first.get(key, []), value)
        elif key == "recode":
            value = _merged_recodings(first.get(key, {}), value)
        if isinstance(value, dict):
            both[key] = first.get(key, {}) | value
        else:
            both[key] = value
    return both


def _merged_recodings(first: Mapping[str, Any], second: Mapping[str, Any]) -> Options:
    """The columns of `second`, each with the replacements that `first` also lists for it."""
    recodings = dict(second)
    for name, later in second.items():
        earlier = first.get(name)
        if isinstance(earlier, dict) and isinstance(later, dict):
            recodings[name] = earlier | later
    return recodings


def amended(source: Source, options: Options) -> Source:
    present = source.model_dump(exclude_defaults=True)
    return Source.model_validate(merged(present, options))


def lines_to_paste(source: Source, options: Options) -> list[str]:
    """A line of YAML for each option, with what the study already has under that key."""
    present = source.model_dump(mode="json", exclude_defaults=True)
    columns = present.get("columns", {})
    present["columns"] = {name: columns[name] for name in columns if name not in _FROM_OTHER_KEYS}
    whole = merged(present, options)
    return [f"{key}: {as_yaml(whole[key])}" for key in options]


def as_yaml(value: Any) -> str:
    """On one line, with quotes wherever YAML needs them."""
    text = yaml.dump(
        [value],
        Dumper=_OneLine,
        default_flow_style=True,
        allow_unicode=True,
        sort_keys=False,
        width=1 << 30,
    )
    return text.strip()[1:-1]


class _OneLine(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = None if text.isprintable() else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_OneLine.add_representer(str, _OneLine.represent_text)


def _union(first: Any, second: Any) -> Any:
    """Of two values or lists of values. A single value is not put in a list."""
    first_values = [first] if isinstance(first, str) else first
    second_values = [second] if isinstance(second, str) else second
    both = list(dict.fromkeys([*first_values, *second_values]))
    return both[0] if len(both) == 1 else both
