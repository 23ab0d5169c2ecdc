"""Whether a table that was made afresh agrees with the packaged one."""

import filecmp
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from agglom.core.phrases import counted, shorten
from agglom.report.csv_files import read_csv_text

_RELATIVE = 1e-5
_OF_LARGEST = 1e-7
_ABSOLUTE = 1e-12
"""A p-value such as 1e-37 magnifies the rounding of its statistic."""
TOLERANCE = (
    f"{_RELATIVE:.0e} of a number, plus {_OF_LARGEST:.0e} of the largest in its column, "
    f"plus {_ABSOLUTE:.0e}"
)


class Agreement(StrEnum):
    IDENTICAL = "identical"
    CLOSE = "equal within tolerance"
    DIFFERENT = "different"


@dataclass(frozen=True)
class Outcome:
    agreement: Agreement
    detail: str = ""


def compare_tables(packaged: Path, fresh: Path, same_build: bool = True) -> Outcome:
    """CSV, Parquet, or LaTeX with a CSV file beside it. Another build may lay LaTeX out anew."""
    if not packaged.is_file():
        return Outcome(Agreement.DIFFERENT, "the package lacks it")
    if not fresh.is_file():
        return Outcome(Agreement.DIFFERENT, "the run did not make it")
    if filecmp.cmp(packaged, fresh, shallow=False):
        return Outcome(Agreement.IDENTICAL)
    if fresh.suffix == ".tex":
        compare = _compare_latex if same_build else _compare_numbers_in_latex
        return compare(packaged, fresh)
    read = read_csv_text if fresh.suffix == ".csv" else pd.read_parquet
    try:
        theirs = read(packaged)
    except (ValueError, OSError, pa.ArrowException):
        return Outcome(Agreement.DIFFERENT, "the package's file cannot be read")
    return _compare_frames(theirs, read(fresh), written_as_text=fresh.suffix == ".csv")


def _compare_frames(theirs: pd.DataFrame, ours: pd.DataFrame, written_as_text: bool) -> Outcome:
    if list(theirs.columns) != list(ours.columns) or list(theirs.dtypes) != list(ours.dtypes):
        return Outcome(Agreement.DIFFERENT, "it has other columns")
    if len(theirs) != len(ours):
        rows = f"{counted(len(theirs), 'row')} in the package, and {len(ours):,} afresh"
        return Outcome(Agreement.DIFFERENT, rows)
    agreement = Agreement.IDENTICAL
    for at, column in enumerate(ours.columns):
        before, now = (table.iloc[:, at].reset_index(drop=True) for table in (theirs, ours))
        same = ((before == now) | (before.isna() & now.isna())).fillna(False).to_numpy(bool)
        if same.all():
            continue
        agreement = Agreement.CLOSE
        close = _are_close(_decimals(before, written_as_text), _decimals(now, written_as_text))
        apart = np.flatnonzero(~same & ~close)
        if len(apart):
            was, has = (shorten(str(cells.iloc[apart[0]])) for cells in (before, now))
            where = f"{shorten(str(column))} in row {apart[0] + 1:,}"
            return Outcome(
                Agreement.DIFFERENT, f"{where} is '{was}' in the package, and '{has}' afresh"
            )
    return Outcome(agreement)


def _decimals(column: pd.Series, written_as_text: bool) -> np.ndarray:
    """NaN for codes, counts and words, which must be the same exactly."""
    if written_as_text:
        column = column.where(column.str.fullmatch(r"-?\d+(\.\d+(e[+-]\d+)?|e[+-]\d+)"))
    elif column.dtype.kind != "f":
        return np.full(len(column), np.nan)
    return column.astype(float).to_numpy()


def _are_close(before: np.ndarray, now: np.ndarray) -> np.ndarray:
    """The scale comes from the fresh run, so that a package cannot widen its own tolerance."""
    largest = np.abs(now[np.isfinite(now)]).max(initial=0)
    return np.isclose(before, now, rtol=_RELATIVE, atol=_OF_LARGEST * largest + _ABSOLUTE)


def _compare_latex(packaged: Path, fresh: Path) -> Outcome:
    """Where its numbers moved within the tolerance, a last digit may be rounded the other way."""
    numbers = compare_tables(packaged.with_suffix(".csv"), fresh.with_suffix(".csv"))
    theirs, ours = (
        re.split(r"(\d[\d,]*\.\d+)", path.read_text("utf-8", errors="replace"))
        for path in (packaged, fresh)
    )
    rounded_apart = (
        numbers.agreement is Agreement.CLOSE
        and theirs[::2] == ours[::2]
        and all(map(_differ_in_last_digit, theirs[1::2], ours[1::2]))
    )
    return Outcome(Agreement.CLOSE if rounded_apart else Agreement.DIFFERENT)


def _compare_numbers_in_latex(packaged: Path, fresh: Path) -> Outcome:
    """The CSV files must agree, and the two tables must print the same decimal numbers."""
    cells = compare_tables(packaged.with_suffix(".csv"), fresh.with_suffix(".csv"))
    theirs = _printed_decimals(packaged)
    ours = _printed_decimals(fresh)
    if cells.agreement is Agreement.IDENTICAL:
        agree = theirs == ours
    else:
        agree = cells.agreement is Agreement.CLOSE and all(
            any(_differ_in_last_digit(number, other) for other in ours) for number in theirs - ours
        )
    if not agree:
        return Outcome(Agreement.DIFFERENT)
    return Outcome(Agreement.CLOSE, "the same numbers, laid out by another version")


def _printed_decimals(path: Path) -> set[str]:
    latex = path.read_text("utf-8", errors="replace")
    without_lengths = re.sub(r"\{[\d.]+(em|\\linewidth)\}", "", latex)
    return set(re.findall(r"\d[\d,]*\.\d+", without_lengths))


def _differ_in_last_digit(theirs: str, ours: str) -> bool:
    step = 10.0 ** -len(ours.partition(".")[2])
    return abs(float(theirs.replace(",", "")) - float(ours.replace(",", ""))) < 1.5 * step
