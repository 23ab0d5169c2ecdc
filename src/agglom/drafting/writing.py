"""A draft as a commented study file, and as a few lines for the terminal."""

import os
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples, shorten
from agglom.drafting.assigning import assign_files
from agglom.drafting.completing import complete
from agglom.drafting.model import Draft, DraftInput
from agglom.inputs.remedies import as_yaml

_WIDTH = 100
_LONGEST_COMMENT = 600


def write_draft(paths: Iterable[Path], target: Path) -> list[str]:
    """Write a study for these files, and return what there is to say about it."""
    if os.path.lexists(target):
        raise InputError(f"{target} exists already. Rename it, or draft in another folder.")
    draft = assign_files(paths)
    complete(draft)
    if not draft.inputs:
        raise InputError("\n  ".join(["No file could be read as an input.", *draft.left_out]))
    lines = _study_lines(draft, target.absolute().parent)
    text = "\n".join(lines) + "\n"
    with target.open("x", encoding="utf-8") as stream:
        stream.write(text)
    return list(_terminal_lines(draft, target))


def _study_lines(draft: Draft, folder: Path) -> Iterator[str]:
    yield "# Written by agglom draft. Each comment says why a line is there: correct what is wrong."
    yield "# agglom check shows what is read."
    if draft.by:
        yield from ["", *_comment(draft.by_reason, 0), f"by: {as_yaml(draft.by)}"]
    yield from ["", "inputs:"]
    for name, given in draft.inputs.items():
        yield f"  {name}:"
        yield from _input_lines(given, folder)
    for reason in draft.left_out:
        yield from _comment(f"Left out: {reason}", 2)
    if draft.inputs.keys() & {"establishments", "counts"}:
        yield ""
        yield "# All industries are tested. To choose some, or a coarser level:"
        yield '# industries: {include: ["3*"], digits: 3}'
    for name, remarks in draft.remarks.items():
        yield ""
        if name in draft.analyses:
            yield from _comment(" ".join(remarks), 0)
            yield f"{name}: {as_yaml(draft.analyses[name])}"
        else:
            yield from _comment(f"Off: {' '.join(remarks)}", 0)
            yield f"# {name}: {{}}"
    yield ""
    yield "# paper: true adds the tables and figures of the methods' own papers."
    yield "figures: {paper: false}"


def _input_lines(given: DraftInput, folder: Path) -> Iterator[str]:
    paths = [as_yaml(_path_in_study(file.path, folder)) for file in given.files]
    if given.outcome:
        yield from _comment(f"Reads {given.outcome}.", 4)
    if len(paths) == 1:
        yield f"    path: {paths[0]}"
    else:
        yield from ["    path:", *(f"      - {path}" for path in paths)]
    for option, value in given.options.items():
        yield from _comment(" ".join(given.reasons.get(option, [])), 4)
        yield f"    {option}: {as_yaml(value)}"
    for choice in given.choices:
        yield from _comment(f"To decide: {choice}", 4)


def _path_in_study(path: Path, folder: Path) -> str:
    """Relative if the file is near the study, so that the two can move together."""
    relative = os.path.relpath(path.parent.resolve() / path.name, folder.resolve())
    if relative.startswith("../.."):
        return str(path)
    has_special_meaning = relative.startswith(("~", "example:"))
    return f"./{relative}" if has_special_meaning else relative


def _comment(text: str, indent: int) -> list[str]:
    start = " " * indent + "# "
    line = shorten(text, _LONGEST_COMMENT)
    return textwrap.wrap(
        line, _WIDTH, initial_indent=start, subsequent_indent=start, break_on_hyphens=False
    )


def _terminal_lines(draft: Draft, target: Path) -> Iterator[str]:
    for name, given in draft.inputs.items():
        files = examples((file.path.name for file in given.files), 2)
        options = f", with {', '.join(given.options)}" if given.options else ""
        outcome = f": {given.outcome}" if given.outcome else ""
        yield f"{name}: {files}{options}{outcome}."
        for choice in given.choices:
            yield f"  ! To decide: {shorten(choice, _LONGEST_COMMENT)}"
    for reason in draft.left_out:
        yield f"! Left out: {shorten(reason, _LONGEST_COMMENT)}"
    for name, remarks in draft.remarks.items():
        if name not in draft.analyses:
            yield f"Off: {name}. {shorten(' '.join(remarks), _LONGEST_COMMENT)}"
    undecided = sum(len(given.choices) for given in draft.inputs.values())
    open_points = f" Its comments leave {counted(undecided, 'choice')} to you." if undecided else ""
    if draft.analyses:
        divided = f", by {shorten(draft.by)}" if draft.by else ""
        yield f"\nWrote {target}: {', '.join(draft.analyses)}{divided}.{open_points}"
        yield f"Read it, and then: agglom run {target}"
    else:
        yield f"\nWrote {target}, but these files alone allow no analysis.{open_points}"
