"""Result tables as Stata files, with variable labels. They need Stata 14 or later."""

import re
from collections.abc import Hashable, Mapping
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
from pandas.io.stata import StataWriterUTF8

from agglom.core.phrases import shorten
from agglom.journal.codebook import codebook, plain, short_name
from agglom.report.csv_files import write_csv
from agglom.report.stored import StoredTable

_LABEL = 80
_NAME = 32
_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip"
    r"|str\d+|strL|using|with"
)
_DATE = datetime(2000, 1, 1)
"""A fixed date keeps a file the same from run to run."""


class _Writer(StataWriterUTF8):
    def _check_column_names(self, data: pd.DataFrame) -> pd.DataFrame:
        """The names are valid already. pandas would also rename Mata's words, such as `class`,
        and lose their labels."""
        return data


def write_stata(tables: Mapping[str, StoredTable], folder: Path) -> tuple[int, list[str]]:
    """Returns the number of tables written, and warnings."""
    named = {f"{short_name(file)}.dta": table for file, table in tables.items()}
    variables = {name: variable_names(list(table.rows)) for name, table in named.items()}
    for name, table in named.items():
        _write_table(folder / name, table, variables[name])
    meanings = codebook(named, "file")
    meanings.insert(2, "variable", [one for names in variables.values() for one in names])
    write_csv(folder / "columns.csv", meanings, mark_encoding=True)
    warnings = [
        f"{file}: Stata has no infinity, so such values of {field.name} are missing."
        for file, table in tables.items()
        for field in table.fields
        if field.kind == "number" and np.isinf(table.rows[field.name]).any()
    ]
    return len(named), warnings


def variable_names(columns: list[str]) -> list[str]:
    """Names that Stata takes. A column whose name is valid keeps it."""
    taken = {column for column in columns if _valid(column) == column}
    names = []
    for column in columns:
        name = stem = _valid(column)
        number = 1
        while name != column and name in taken:
            number += 1
            name = f"{stem[: _NAME - len(str(number)) - 1]}_{number}"
        taken.add(name)
        names.append(name)
    return names


def _valid(column: str) -> str:
    name = "".join(c if c.isalpha() or c in "0123456789" else "_" for c in column)
    if not name or name[0].isdigit() or _RESERVED.fullmatch(name):
        name = f"v_{name}"
    return name[:_NAME]


def _write_table(path: Path, table: StoredTable, names: list[str]) -> None:
    columns = {}
    labels: dict[Hashable, str] = {}
    for name, field in zip(names, table.fields, strict=True):
        columns[name] = _stored(table.rows[field.name], field.kind)
        labels[name] = shorten(plain(field.meaning), _LABEL)
    _Writer(
        path,
        pd.DataFrame(columns),
        write_index=False,
        time_stamp=_DATE,
        data_label=shorten(plain(table.meaning), _LABEL),
        variable_labels=labels,
    ).write_file()


def _stored(column: pd.Series, kind: str) -> pd.Series:
    if kind == "text":
        return column.fillna("").astype(object)
    if kind == "number":
        return column.astype("float64").replace([np.inf, -np.inf], np.nan)
    return column.astype("Int8" if kind.startswith("truth") else "Int64")
