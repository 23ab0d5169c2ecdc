"""Numbers as people write them. A whole column has one decimal mark, and ambiguity is an error."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from agglom.core.advice import advice
from agglom.core.phrases import examples
from agglom.inputs.cells.codes import all_cells
from agglom.inputs.cells.text import EXACT
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, refuse, report

_MISSING = (
    r"(?i)(n[./]?[ad]\.?|nan|null|none|missing|<na>|#[a-z/0]+[!?]?|\.[a-z]?|[-–—.…:*x?]+|"
    r"[cdfnsz]|\([a-z]{1,2}\)|\[[a-z]{1,2}\]|[<>≤≥] ?\d+|"
    r"withheld|suppressed|confidential|:\s?@?\w{1,4})?"
)
# Eurostat's letters, or a footnote's mark. Units such as k, m and bn are none of these.
_FLAG = r"(?:\s+(?!bn$)[bcdefinprsuz]{1,4}|\s*[(\[][A-Za-z]{1,2}[)\]]|\s*[*†‡]+)"
_TOP = 1000
_SPACED = r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d+)?"


def _pattern(decimal: str) -> str:
    point = re.escape(decimal)
    group = re.escape("," if decimal == "." else ".")
    whole = rf"([0-9]+|[1-9][0-9]{{0,2}}({group}[0-9]{{3}})+)"
    return rf"[+-]?({whole}({point}[0-9]*)?|{point}[0-9]+)([eE][+-]?[0-9]+)?"


_PATTERNS = {mark: _pattern(mark) for mark in ".,"}


def is_missing_mark(cell: str) -> bool:
    return bool(re.fullmatch(_MISSING, cell.strip()))


def looks_numeric(cell: str) -> bool:
    return bool(
        re.fullmatch(rf"{EXACT}?[+−-]?[\d.,'’\s]*\d[.,]?([eE][+-]?\d+)?{_FLAG}?", cell.strip())
    )


def parse_numbers(
    table: pd.DataFrame,
    kinds: Mapping[str, str],
    decimal: str | None,
    delimiter: str | None,
    log: ReadLog,
) -> dict[str, pd.Series]:
    """These columns of one file as floats. A mark of a missing value becomes NaN, never zero."""
    plain = {n for n in kinds if pd.api.types.is_numeric_dtype(table[n]) or _is_digits(table[n])}
    parsed = {name: _as_floats(table[name]) for name in kinds if name in plain}
    pointed = {} if decimal == "," else _with_points(table, kinds.keys() - plain)
    parsed |= pointed
    written = {n: _Written(table, n, kinds[n], log) for n in kinds if n not in parsed}
    if written or pointed:
        log.acted("decimal")
    # One column that settles the decimal mark settles it for those that cannot.
    shown = {mark for column in written.values() for mark in column.evidence}
    shown |= {"."} if pointed else set()
    shared = shown.pop() if len(shown) == 1 else None
    for name, column in written.items():
        mark = decimal or column.decimal_mark(kinds[name], shared, delimiter)
        parsed[name] = column.values(mark, log)
    for name, values in parsed.items():
        refuse(
            table,
            np.isinf(values),
            name,
            f"'{name}' is infinite",
            "Correct the cell.",
            code="infinite_number",
        )
    return parsed


def _is_digits(column: pd.Series) -> bool:
    return column.empty or all_cells(column, "ascii_is_decimal")


def _as_floats(column: pd.Series) -> pd.Series:
    if column.dtype != "str":
        return column.astype(float)
    numbers = pc.cast(pa.array(column), pa.float64())
    return pd.Series(numbers.to_numpy(zero_copy_only=False), column.index)


def _with_points(table: pd.DataFrame, names: Iterable[str]) -> dict[str, pd.Series]:
    """The columns whose cells are all plain numbers, with a point that can only be decimal."""
    found = {}
    for name in (name for name in sorted(names) if table[name].dtype == "str"):
        top = table[name].iloc[:_TOP]
        if (top.str.fullmatch(_PATTERNS["."]) & ~top.str.fullmatch(_PATTERNS[","])).any():
            with suppress(pa.ArrowInvalid):
                empty = table[name] == ""
                numbers = _as_floats(table[name].mask(empty) if empty.any() else table[name])
                if (np.isfinite(numbers) | empty).all():
                    found[name] = numbers
    return found


class _Written:
    """A column of text that should hold numbers."""

    def __init__(self, table: pd.DataFrame, name: str, kind: str, log: ReadLog) -> None:
        self._table = table
        self._name = name
        cells = table[name].astype("str").fillna("").str.strip()
        self._exact = cells.str.startswith(EXACT)
        if kind != "coordinate" and (flagged := cells.str.fullmatch(rf"[^A-Za-z]*\d{_FLAG}")).any():
            numbers = cells[flagged].str.replace(f"{_FLAG}$", "", regex=True)
            flags = examples(sorted(set(cells[flagged].str.replace(r"^.*\d\s*", "", regex=True))))
            report(
                table,
                flagged,
                f"Removed the flags after '{name}' ({flags}) in {{rows}}.",
                log,
                f"flags on {name}",
            )
            cells = cells.mask(flagged, numbers)
        odd = ~cells.str.fullmatch(r"[0-9.,+-]*")
        self._cells = cells.mask(odd, cells[odd].map(_tidy).astype("str"))
        self._fits = {m: self._cells.str.fullmatch(p) & ~self._exact for m, p in _PATTERNS.items()}
        self._other = ~(self._fits["."] | self._fits[","] | self._exact)
        junk = self._other & ~self._cells.str.fullmatch(_MISSING)
        remedy = "Correct the cell, or leave it empty if the value is unknown." + advice(
            " If the cells are classes, 'recode' gives each a number."
        )
        refuse(table, junk, name, f"'{name}' is not a number", remedy, code="not_a_number")
        self._only = {m: self._fits[m] & ~self._fits[other] for m, other in (".,", ",.")}
        self.evidence = [mark for mark, only in self._only.items() if only.any()]

    def decimal_mark(self, kind: str, shared: str | None, delimiter: str | None) -> str:
        if self.evidence:
            return max(self.evidence, key=lambda mark: self._only[mark].sum())
        marked = self._fits["."] & self._cells.str.contains(r"[.,]")
        if not marked.any():
            return "."
        mark = "," if "," in self._cells[marked].iloc[0] else "."
        if kind == "coordinate":
            return mark
        if shared:
            return shared
        if kind == "count" and mark == ",":
            return "."
        # Among commas, 1.234 is a decimal, unless the rest of the column is small whole numbers.
        whole = self._cells[self._fits["."] & ~marked]
        grouped = mark == "." and len(whole) > 2 and whole.str.len().max() <= 3
        if delimiter == "," and not grouped:
            return "."
        finding = f"'{self._name}' could have a decimal mark or a thousands separator"
        refuse(
            self._table,
            marked,
            self._name,
            finding,
            advice("Set decimal: '.' or decimal: ','.", "Convert the column to numbers."),
            [{"decimal": likely} for likely in (",." if mark == "." or kind != "count" else ".,")],
            code="ambiguous_decimal_mark",
        )
        return "."

    def values(self, mark: str, log: ReadLog) -> pd.Series:
        table = self._table
        name = self._name
        group = "," if mark == "." else "."
        finding = f"'{name}' does not have the column's decimal mark '{mark}'"
        refuse(
            table,
            self._only[group],
            name,
            finding,
            "Use one mark throughout.",
            code="mixed_decimal_marks",
            fields={"mark": mark},
        )
        text = self._cells[self._fits[mark]]
        if text.str.contains(",", regex=False).any() or mark == ",":
            style = "a decimal comma" if mark == "," else "commas between thousands"
            log.warn(label_of(table), f"Read '{name}' with {style}.", f"{name} with {style}")
        marks = self._other & (self._cells != "")
        shown = examples(self._cells[marks].unique())
        report(
            table,
            marks,
            f"'{name}' is marked as missing ({shown}) in {{rows}}.",
            log,
            f"missing {name}",
        )
        if name == "plants":
            log.missing_marks |= set(self._cells[marks].unique())
        text = text.str.replace(group, "", regex=False).str.replace(mark, ".", regex=False)
        numbers = pd.concat([text, self._cells[self._exact]]).astype(float)
        return numbers.reindex(table.index)


def _tidy(cell: str) -> str:
    """Full-width digits, a typographic minus, Excel's text marks, and spaces between thousands."""
    text = unicodedata.normalize("NFKC", cell.removeprefix(EXACT)).replace("−", "-")
    text = re.sub(r"""^'(?=[\d+-])|^="(.*)"$""", lambda found: found[1] or "", text)
    return re.sub("[ '’]", "", text) if re.fullmatch(_SPACED, text) else text
