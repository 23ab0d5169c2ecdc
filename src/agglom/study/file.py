"""Reading a study file strictly, with messages that name the key."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from agglom.core.errors import InputError
from agglom.core.file_names import file_stem
from agglom.core.phrases import shorten
from agglom.core.validation import validated
from agglom.study.alternatives import alternatives_of, within_alternative
from agglom.study.model import Study

MAX_BYTES = 1_000_000
MAX_VALUES = 100_000
MAX_DEPTH = 20


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read a study, with its inputs and its output as absolute paths."""
    content = _merge({"name": path.stem} | _parse(path), overrides or {})
    study = validated(Study, content, path.name)
    study.require_inputs(path.name)
    folder = path.resolve().parent
    sources = {name: source.anchored(folder) for name, source in study.inputs.given().items()}
    output = Path(study.output or Path("results", file_stem(study.name))).expanduser().resolve()
    inputs = study.inputs.model_copy(update=sources)
    keys = {
        key: str(folder / Path(name).expanduser())
        for key, name in study.compute.certificates.items()
    }
    compute = study.compute.model_copy(update=keys)
    study = study.model_copy(update={"inputs": inputs, "output": str(output), "compute": compute})
    alternatives = {}
    for name, alternative in alternatives_of(study, path.name).items():
        with within_alternative(name):
            alternatives[name] = _anchored_changes(study.alternatives[name], alternative, folder)
    return study.model_copy(update={"alternatives": alternatives})


def _anchored_changes(changes: dict[str, Any], alternative: Study, folder: Path) -> dict[str, Any]:
    """An alternative's changes, with the files that they name as absolute paths."""
    inputs = dict(changes.get("inputs") or {})
    for name, source in alternative.inputs.given().items():
        if name not in inputs:
            continue
        written = source.model_dump()
        anchored = source.anchored(folder).model_dump()
        if moved := {key: value for key, value in anchored.items() if value != written[key]}:
            is_bare_path = not isinstance(inputs[name], dict)
            inputs[name] = moved["path"] if is_bare_path else _merge(inputs[name], moved)
    return changes | {"inputs": inputs} if inputs else changes


def _merge(base: dict[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), dict)
        merged[key] = _merge(merged[key], value) if both else value
    return merged


def _parse(path: Path) -> dict[str, Any]:
    try:
        root = yaml.compose(_text(path), Loader=yaml.SafeLoader)
        content = _Unfolder(path.name).unfold(root, 0) if root else None
    except RecursionError:
        raise InputError(f"{path.name}: nested deeper than {MAX_DEPTH} levels.") from None
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"{path.name}{f', line {mark.line + 1}' if mark else ''}: not valid YAML: "
            f"{getattr(error, 'problem', None) or 'it holds a control character'}. "
            "Indent with spaces, and put quotes around text with *, : or #."
        ) from None
    if not isinstance(content, dict):
        raise InputError(f"{path.name}: not a study. 'agglom init DIR' writes one to start from.")
    return content


def _text(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read the study file: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path.name}: a study file may hold {MAX_BYTES:,} bytes at most.")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path.name}: not UTF-8 text. Save the study file as UTF-8.") from None
    # PyYAML's scanner takes quadratic time over open brackets.
    if re.search(r"(?:[\[{]\s*){100}", text):
        raise RecursionError
    return text


class _Unfolder:
    """YAML nodes to Python, within limits.

    Every scalar stays text until the schema gives it a type. YAML itself would read the code 0111
    as octal 73, the country NO as false and the time 1:00:00 as 3600.
    """

    def __init__(self, label: str) -> None:
        self.label = label
        self.values = 0

    def unfold(self, node: yaml.Node, depth: int) -> Any:
        self.values += 1
        if depth > MAX_DEPTH:
            raise RecursionError
        if self.values > MAX_VALUES:
            raise InputError(f"{self.label}: expands to more than {MAX_VALUES:,} values.")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, depth)
        if isinstance(node, yaml.SequenceNode):
            return [self.unfold(item, depth + 1) for item in node.value]
        return None if node.tag.endswith(":null") else node.value

    def _mapping(self, node: yaml.MappingNode, depth: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        written: dict[str, Any] = {}
        for key, value in node.value:
            where = f"{self.label}, line {key.start_mark.line + 1}"
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{where}: a key must be plain text.")
            if key.value in written:
                raise InputError(f"{where}: '{shorten(key.value)}' is given twice. Keep one.")
            item = self.unfold(value, depth + 1)
            if key.tag.endswith(":merge") and isinstance(item, dict):
                inherited |= item
            else:
                written[key.value] = item
        return inherited | written
