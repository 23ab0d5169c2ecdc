"""Published result tables, read back with the types that they are declared with."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.results import STRATUM, Field, ResultTable, number, text, truth
from agglom.report.csv_files import read_csv_text

_SIMULATED = truth("simulated", "True, since an input is simulated")


@dataclass(frozen=True)
class StoredTable:
    meaning: str
    fields: list[Field]
    """One for each column of `rows`."""
    rows: pd.DataFrame


def read_stored(path: Path, declared: ResultTable, by: str | None) -> StoredTable:
    try:
        is_csv = path.suffix == ".csv"
        rows = read_csv_text(path) if is_csv else pd.read_parquet(path)
        fields = [_field(name, declared, by) for name in rows.columns]
        if is_csv:
            rows = pd.DataFrame({field.name: _typed(rows[field.name], field) for field in fields})
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is not as agglom wrote it: {error}") from None
    return StoredTable(declared.meaning, fields, rows)


def _field(name: str, declared: ResultTable, by: str | None) -> Field:
    for field in (*declared.fields, _SIMULATED):
        if field.name == name:
            return field
    if name in (by, STRATUM):
        return text(name, f"The stratum: a value of {by}")
    if declared.open_ended:
        return number(name, f"The value for {name}")
    return text(name, "A column of another version of agglom")


def _typed(cells: pd.Series, field: Field) -> pd.Series:
    if field.kind == "text":
        return cells
    if field.kind.startswith("truth"):
        if not cells.isin(["true", "false", ""]).all():
            raise ValueError(f"{field.name} holds neither true nor false.")
        return cells.map({"true": True, "false": False}).astype("boolean")
    numbers = cells.mask(cells == "").astype("float64")
    return numbers if field.kind == "number" else numbers.astype("Int64")
