"""The columns that a study describes: filled down, joined, or taken from the file's name."""

from collections.abc import Sequence

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples
from agglom.inputs.cells.codes import as_codes, as_text, padded
from agglom.inputs.cells.text import wildcards
from agglom.inputs.files.headers import FILTER, OTHER, PIECE, RIVAL, Header
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import FilePart


def with_described(
    table: pd.DataFrame, header: Header, label: str, origin: Sequence[str], log: ReadLog
) -> pd.DataFrame:
    """`origin` is the way to the file: its folders and name, and any member or sheet."""
    table = _filled_down(table, header, label, log)
    for name, pieces in header.made.items():
        columns = [
            pd.Series(_part_of_name(origin, piece, label), table.index, "str")
            if isinstance(piece, FilePart)
            else as_codes(table[f"{PIECE}{piece}"])[0]
            for piece in pieces
        ]
        table = table.assign(**{name: _joined(columns, name, label, log)})
    return table.drop(columns=[name for name in table if name.startswith(PIECE)])


def _filled_down(table: pd.DataFrame, header: Header, label: str, log: ReadLog) -> pd.DataFrame:
    for wanted in header.source.fill_down:
        pieces = header.made.get(wanted) or header.candidates.get(wanted) or header.find(wanted)
        places = [at for at in pieces if isinstance(at, int)]
        if not places:
            raise InputError(f"{label}: no column '{wanted}' to fill down.")
        changed = 0
        for name in _read_from(places, table, header):
            empty = as_text(table[name]) == ""
            filled = table[name].mask(empty).ffill()
            changed = max(changed, table.loc[empty & filled.notna(), "row"].nunique())
            table = table.assign(**{name: filled.where(filled.notna(), table[name])})
        if changed:
            log.acted("fill_down")
            log.inform(
                label, f"Filled down '{wanted}' in {counted(changed, 'row')}.", f"filled {wanted}"
            )
    return table


def _read_from(places: list[int], table: pd.DataFrame, header: Header) -> list[str]:
    """The table's columns that came from these positions of the file."""
    names = [ours for ours, at in header.used.items() if at in places]
    for name in table:
        if name.startswith(PIECE) and int(name.removeprefix(PIECE)) in places:
            names.append(name)
        elif name.startswith((FILTER, OTHER, RIVAL)):
            theirs = name.split(":", 2 if name.startswith(RIVAL) else 1)[-1]
            if set(header.find(theirs)) & set(places):
                names.append(name)
    return names


def _part_of_name(origin: Sequence[str], part: FilePart, label: str) -> str:
    """A pattern with slashes takes in folders. The innermost name that fits counts."""
    depth = part.file.count("/") + 1
    pattern = wildcards(part.file)
    for end in range(len(origin), max(depth, len(origin) - 2) - 1, -1):
        if found := pattern.fullmatch("/".join(origin[end - depth : end])):
            return found.groups()[-1]
    raise InputError(f"{label}: its name does not fit the pattern '{part.file}' under 'columns'.")


def _joined(columns: list[pd.Series], name: str, label: str, log: ReadLog) -> pd.Series:
    """Codes run together, and words keep a space. A row that lacks the last piece has no code."""
    if len(columns) == 1:
        return columns[0]
    even = [_at_one_width(column) for column in columns]
    if not all(map(pd.Series.equals, even, columns)):
        log.warn(label, f"Restored leading zeros in the pieces of '{name}'.", f"zeros in {name}")
    words = not any(column.str.contains(r"\d").any() for column in even)
    joined = even[0].str.cat(even[1:], sep=" " if words else "").str.strip()
    log.inform(
        label,
        f"Joined '{name}' from its pieces, as in {examples(joined.head(1))}.",
        f"joined {name}",
    )
    return joined.mask(even[-1] == "", "")


def _at_one_width(codes: pd.Series) -> pd.Series:
    """Without their zeros, 1 and 11 would join to the same code as 11 and 1."""
    if codes.empty or not codes.str.fullmatch(r"\d*").all():
        return codes
    return padded(codes, int(codes.str.len().max())).astype(codes.dtype)
