"""From the cells of one or more files to one table of typed columns."""

import re
from dataclasses import dataclass

import pandas as pd

from agglom.core.errors import InputError, counted, examples
from agglom.core.notes import Notes
from agglom.inputs.cells.codes import as_codes, as_text, bare, each, lost_width, matches, padded
from agglom.inputs.cells.dates import parse_dates
from agglom.inputs.cells.numbers import parse_numbers
from agglom.inputs.cells.shapes import with_shapes
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import NUMERIC
from agglom.inputs.rows import label_of, refuse, without
from agglom.inputs.tables.wide import TOTAL, lengthened

_NO_TAG = ["NA", "N/A", "n/a", "NULL", "null", "NaN", "nan", "None", "#N/A", "."]
_TRUTHS = dict.fromkeys(["1", "true", "t", "yes", "y", "wahr", "vrai"], True)
_TRUTHS |= dict.fromkeys(["0", "false", "f", "no", "n", "falsch", "faux", ""], False)
_RANGE = re.compile(r"(-?\d+(?:\.\d+)?)?\.\.(-?\d+(?:\.\d+)?)?")


@dataclass(frozen=True)
class Reading:
    label: str
    cells: pd.DataFrame
    header: Header
    delimiter: str | None = None


def cleaned(readings: list[Reading], notes: Notes) -> pd.DataFrame:
    labels = [reading.label for reading in readings]
    tables = [_typed(reading, notes) for reading in readings]
    for label, table in zip(labels[1:], tables[1:], strict=True):
        if differing := set(table.columns) ^ set(tables[0].columns):
            raise InputError(
                f"{labels[0]} and {label} are one input, but only one of them has "
                f"{examples(sorted(differing))}."
            )
    table = pd.concat(with_shapes(tables, readings[0].header.source, notes), ignore_index=True)
    table["file"] = pd.Categorical(table["file"].astype("str"), list(dict.fromkeys(labels)))
    if table.empty:
        raise InputError(f"{label_of(table)}: no rows of data are left to read.")
    return _with_repaired_codes(table, readings[0].header, notes)


def _typed(reading: Reading, notes: Notes) -> pd.DataFrame:
    header, source, layout = reading.header, reading.header.source, reading.header.layout
    used = [(ours, header.names[at[0]]) for ours, at in header.candidates.items()]
    names = [ours if ours == theirs else f"{ours} (from '{theirs}')" for ours, theirs in used]
    notes.inform(reading.label, f"{counted(len(reading.cells), 'row')} with {', '.join(names)}.")
    table = reading.cells.assign(file=pd.Series(reading.label, reading.cells.index, "category"))
    table = _filtered(_without_totals(table, header, notes), reading, notes)
    if header.spread:
        table = lengthened(table, layout, notes)
        table = _filtered(
            table.assign(**{f"filter:{layout.wide}": table[layout.wide]}), reading, notes
        )
    kinds = {name: column.kind for name, column in layout.columns.items() if name in table}
    numeric = {name: kind for name, kind in kinds.items() if kind in NUMERIC}
    typed = parse_numbers(table, numeric, source.decimal, reading.delimiter, notes)
    for name, factor in source.scale.items():
        if name not in typed:
            raise InputError(f"{reading.label}: 'scale' names '{name}', which holds no numbers.")
        typed[name] = typed[name] * factor
    for name, kind in kinds.items():
        if kind == "date":
            typed[name] = parse_dates(table, name, source.date_format, notes)
        elif kind == "truth":
            typed[name] = _truths(table, name)
        elif kind == "text":
            typed[name] = as_text(table[name])
        elif kind not in NUMERIC:
            typed[name] = _codes(table, name, kind, notes)
    return table.assign(**typed)


def _codes(table: pd.DataFrame, name: str, kind: str, notes: Notes) -> pd.Series:
    codes, were_numbers = as_codes(table[name])
    if were_numbers:
        notes.warn(label_of(table), f"Removed '.0' or thousands marks from the codes in '{name}'.")
    remedy = "A spreadsheet has rounded these codes. Save the column as text."
    rounded = codes.str.fullmatch(r"\d[.,]\d+[eE]\+\d+")
    refuse(table, rounded, name, f"'{name}' is in scientific notation", remedy)
    if kind == "tag" and (absent := codes.isin(_NO_TAG)).any():
        notes.warn(label_of(table), f"Took {codes[absent].iloc[0]} in '{name}' to mean none.")
        return codes.mask(absent, "")
    return codes


def _truths(table: pd.DataFrame, name: str) -> pd.Series:
    truths = as_codes(table[name])[0].str.casefold().map(_TRUTHS)
    refuse(table, truths.isna(), name, f"'{name}' is neither true nor false", "Write 1 or 0.")
    return truths.astype(bool)


def _without_totals(table: pd.DataFrame, header: Header, notes: Notes) -> pd.DataFrame:
    totals = pd.Series(False, table.index)
    for name in header.layout.of_kind("code", "tag"):
        if name in table and not pd.api.types.is_numeric_dtype(table[name]):
            totals |= as_text(table[name]).str.fullmatch(TOTAL)
    return without(table, totals, "of totals", notes)


def _filtered(table: pd.DataFrame, reading: Reading, notes: Notes) -> pd.DataFrame:
    source = reading.header.source
    for option, filters in (("keep", source.keep), ("drop", source.drop)):
        for name, patterns in filters.items():
            if f"filter:{name}" not in table:
                continue
            hits = _hits(table, f"filter:{name}", patterns, reading)
            if option == "keep" and len(table) and not hits.any() and len(source.path) < 2:
                raise InputError(
                    f"{reading.label}: no row has {examples(patterns)} in '{name}', as 'keep' "
                    f"asks. It has {examples(as_text(table[f'filter:{name}']).unique())}."
                )
            gone = ~hits if option == "keep" else hits
            message = f"'{option}' on {name} left out {counted(int(gone.sum()), 'row')}."
            (notes.warn if gone.any() else notes.inform)(reading.label, message)
            table = table[~gone]
    return table.drop(columns=[name for name in table if name.startswith("filter:")])


def _hits(table: pd.DataFrame, name: str, patterns: list[str], reading: Reading) -> pd.Series:
    hits = each(as_codes(table[name])[0], lambda code: matches(code, patterns)).astype(bool)
    for found in filter(None, map(_RANGE.fullmatch, patterns)):
        decimal = reading.header.source.decimal
        values = parse_numbers(table, {name: "number"}, decimal, reading.delimiter, Notes())[name]
        hits |= values.between(float(found[1] or "-inf"), float(found[2] or "inf"))
    return hits


def _with_repaired_codes(table: pd.DataFrame, header: Header, notes: Notes) -> pd.DataFrame:
    source, label = header.source, label_of(table)
    for name in (name for name in header.layout.of_kind("code", "tag", "text") if name in table):
        theirs = header.names[header.candidates[name][0]] if name in header.candidates else ""
        width = source.pad[name] if name in source.pad else lost_width(table[name], theirs)
        if width and not (codes := padded(table[name], width)).equals(table[name]):
            notes.warn(label, f"Restored leading zeros in '{name}', to {width} digits (see 'pad').")
            table[name] = codes
        if name in source.recode:
            changes = {bare(old): new for old, new in source.recode[name].items()}
            codes = each(table[name], lambda code, new=changes: new.get(bare(code), code))  # type: ignore[misc]
            changed = int((codes != table[name]).sum())
            notes.warn(label, f"Recoded '{name}' in {counted(changed, 'row')}.")
            table[name] = codes
    return table
