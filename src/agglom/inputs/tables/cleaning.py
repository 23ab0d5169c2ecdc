"""From the cells of one or more files to one table of typed columns."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted, examples, shorten
from agglom.core.results import STRATUM
from agglom.geography.systems import is_northing_first, parse_system
from agglom.inputs.cells.codes import (
    all_cells,
    as_codes,
    as_text,
    fits,
)
from agglom.inputs.cells.dates import parse_dates
from agglom.inputs.cells.numbers import parse_numbers
from agglom.inputs.cells.shapes import with_shapes
from agglom.inputs.cells.text import simplified
from agglom.inputs.files.headers import OTHER, RIVAL, Header
from agglom.inputs.files.layout import NUMERIC
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import HEADING, label_of, refuse, report, without, without_unkeyed
from agglom.inputs.tables.described import with_described
from agglom.inputs.tables.options import WRITTEN, Filters, recoded, scaled, with_zeros
from agglom.inputs.tables.rivals import better_column
from agglom.inputs.tables.twins import without_twins
from agglom.inputs.tables.wide import with_wide_keys, without_blanks

_NO_TAG = ["NA", "N/A", "n/a", "NULL", "null", "NaN", "nan", "None", "#N/A", "."]
_TRUTHS = dict.fromkeys(["1", "true", "t", "yes", "y", "wahr", "vrai"], True)
_TRUTHS |= dict.fromkeys(["0", "false", "f", "no", "n", "falsch", "faux", ""], False)
_TOTAL = (
    r"(?i)((grand|sub)[ -]?)?totals?( for .*|,? all.*)?:?|sum|summe|gesamt|insgesamt|"
    r"all (industries|sectors|regions)|合計|総計|総数"
)
_BESIDE = (RIVAL, OTHER, WRITTEN, HEADING)


@dataclass(frozen=True)
class Reading:
    label: str
    cells: pd.DataFrame
    header: Header
    delimiter: str | None = None
    origin: tuple[str, ...] = ()
    """The way to the file: its folders and name, and any member or sheet."""


def cleaned(readings: list[Reading], log: ReadLog) -> pd.DataFrame:
    labels = [reading.label for reading in readings]
    header = readings[0].header
    label = examples(dict.fromkeys(labels), 3)
    filters = Filters(log)
    tables = [_typed(reading, filters, log) for reading in _with_best_columns(readings, log)]
    filters.conclude(label)
    ours = [{name for name in table if not name.startswith(_BESIDE)} for table in tables]
    for other, columns in zip(labels[1:], ours[1:], strict=True):
        if differing := columns ^ ours[0]:
            problem = Problem(
                "files_differ",
                "",
                f"{labels[0]} and {other} are one input, but only one of them has "
                f"{examples(sorted(differing))}.",
                fields={"files": [labels[0], other], "columns": sorted(differing)},
            )
            raise InputError(problem)
    table = pd.concat(with_shapes(tables, header.source, log), ignore_index=True)
    files = pd.Index(list(dict.fromkeys(labels)))
    numbers = np.repeat(files.get_indexer(labels), [len(part) for part in tables])
    table["file"] = pd.Categorical.from_codes(numbers, files)
    if table.empty:
        problem = Problem("no_rows", label, "no rows of data are left to read.")
        raise InputError(problem)
    codes = {
        n: header.theirs(n) for n in header.layout.of_kind("code", "tag", "text") if n in table
    }
    table = recoded(with_zeros(table, codes, label, log), codes, label, log)
    if header.layout.wide or header.layout.name == "establishments":
        table = without_twins(table, label, log)
    if STRATUM in table and header.layout.wide:
        table = without_unkeyed(table, STRATUM, header.theirs(STRATUM), log)
    elif STRATUM in table:
        table = without(table, table[STRATUM] == "", f"with no {header.theirs(STRATUM)}", log)
    _warn_if_axes_swapped(header, label, log)
    return table


def only_ours(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that were read beside ours, but for other codes of the regions."""
    beside = [n for n in table if n.startswith(_BESIDE) and not n.startswith(f"{RIVAL}region:")]
    return table.drop(columns=beside)


def _with_best_columns(readings: list[Reading], log: ReadLog) -> list[Reading]:
    """Where several columns could be one of ours, what they hold decides, for all files alike."""
    for ours in readings[0].header.rivals:
        shared = [
            n
            for n in readings[0].cells
            if n.startswith(f"{RIVAL}{ours}:") and all(n in r.cells for r in readings)
        ]
        if not shared or not (
            best := better_column(ours, shared, readings[0].header, [r.cells for r in readings])
        ):
            continue
        theirs = best.removeprefix(f"{RIVAL}{ours}:")
        first = readings[0].header.theirs(ours)
        log.warn(
            readings[0].label, f"Took '{ours}' from '{theirs}', which fits better than '{first}'."
        )
        swap = {best: ours, ours: f"{RIVAL}{ours}:{first}"}
        readings = [
            replace(
                reading,
                cells=reading.cells.rename(columns=swap),
                header=replace(
                    reading.header,
                    candidates=reading.header.candidates
                    | {ours: [reading.header.names.index(theirs)]},
                ),
            )
            for reading in readings
        ]
    return readings


def _typed(reading: Reading, filters: Filters, log: ReadLog) -> pd.DataFrame:
    header = reading.header
    label = reading.label
    layout = reading.header.layout
    log.inform(label, _columns_read(reading), "columns")
    for name in header.source.columns:
        log.acted("columns", name)
    table = with_described(reading.cells, header, label, reading.origin, log)
    table = table.assign(file=pd.Categorical.from_codes(np.zeros(len(table), np.int8), [label]))
    if header.spread:
        table = with_wide_keys(table, header, label, log)
    else:
        log.read += len(table)
    table = layout.derive(table) if layout.derive else table
    table = filters.apply(_without_totals(table, header, log), reading.delimiter)
    if header.spread and "plants" in table:
        table = without_blanks(table, label, log)
    kinds = {name: column.kind for name, column in layout.columns.items() if name in table}
    table = recoded(
        table, [n for n in kinds if kinds[n] not in ("code", "tag", "text")], label, log
    )
    numeric = {name: kind for name, kind in kinds.items() if kind in NUMERIC}
    typed = parse_numbers(table, numeric, header.source.decimal, reading.delimiter, log)
    for name, kind in kinds.items():
        if kind == "date":
            typed[name] = parse_dates(table, name, header.source.date_format, log)
        elif kind == "truth":
            typed[name] = _truths(table, name)
        elif kind == "text":
            typed[name] = as_text(table[name])
        elif kind not in NUMERIC:
            typed[name] = _codes(table, name, kind, log)
    typed |= {name: as_codes(table[name])[0] for name in table if name.startswith((RIVAL, OTHER))}
    return scaled(table.assign(**typed), label, log)


def _columns_read(reading: Reading) -> str:
    header = reading.header
    shown = {ours: header.theirs(ours) for ours in (*header.used, *header.made) if ":" not in ours}
    names = [
        ours if ours == theirs else f"{ours} (from '{shorten(theirs)}')"
        for ours, theirs in shown.items()
    ]
    rows = reading.cells["row"].nunique() if header.spread else len(reading.cells)
    aside = [header.names[at] for at in header.left_aside if header.names[at]]
    rest = f" Left aside: {examples(aside, 12)}." if aside else ""
    return f"{counted(rows, 'row')} with {', '.join(names)}.{rest}"


def _codes(table: pd.DataFrame, name: str, kind: str, log: ReadLog) -> pd.Series:
    codes, were_numbers = as_codes(table[name])
    if were_numbers:
        log.warn(
            label_of(table),
            f"Removed '.0' or thousands marks from the codes in '{name}'.",
            f"numeric {name}",
        )
    if all_cells(codes, "ascii_is_decimal"):
        return codes
    remedy = "A spreadsheet has rounded these codes. Save the column as text."
    rounded = fits(codes, r"\d[.,]\d+[eE]\+\d+")
    refuse(
        table,
        rounded,
        name,
        f"'{name}' is in scientific notation",
        remedy,
        code="code_in_scientific_notation",
    )
    if kind == "tag" and (absent := codes.isin(_NO_TAG)).any():
        log.warn(
            label_of(table), f"Took {codes[absent].iloc[0]} in '{name}' to mean none.", f"no {name}"
        )
        return codes.mask(absent, "")
    if name in ("industry", "region"):  # NA is Namibia, and a sector of some lists.
        message = f"'{name}' looks missing, but counts as a code, in {{rows}}."
        report(table, codes.isin(set(_NO_TAG) - {"NA"}), message, log, f"missing {name}")
    return codes


def _truths(table: pd.DataFrame, name: str) -> pd.Series:
    truths = as_codes(table[name])[0].str.casefold().map(_TRUTHS)
    refuse(
        table,
        truths.isna(),
        name,
        f"'{name}' is neither true nor false",
        "Write 1 or 0.",
        code="not_true_or_false",
    )
    return truths.astype(bool)


def _without_totals(table: pd.DataFrame, header: Header, log: ReadLog) -> pd.DataFrame:
    totals = np.zeros(len(table), bool)
    for name in header.layout.of_kind("code", "tag"):
        if name not in table or pd.api.types.is_numeric_dtype(table[name]):
            continue
        if not all_cells(table[name], "ascii_is_decimal"):
            totals |= fits(table[name], _TOTAL)
    return without(table, totals, "of totals", log)


def _warn_if_axes_swapped(header: Header, label: str, log: ReadLog) -> None:
    source = header.source
    first = header.theirs("x")
    second = header.theirs("y")
    by_letter = simplified(first).startswith("x") and not {"x", "y"} & source.columns.keys()
    if by_letter and source.crs and is_northing_first(parse_system(source.crs, label)):
        problem = Problem(
            "swapped_axes",
            label,
            f"{source.crs} is northing-first: its X points north and its Y east.",
            f"'{first}' was read as the easting. If the file follows the system, exchange them.",
            fields={"crs": source.crs},
        )
        log.warn_with_advice(problem, [{"columns": {"x": second, "y": first}}])
