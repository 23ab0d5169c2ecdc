"""CSV files that programs read exactly and that spreadsheets do not execute."""

from pathlib import Path
from typing import Any

import pandas as pd

from agglom.core.atomic import write_text

_FORMULA = r"^(?![+-]?\d+(?:\.\d+)?$)(?=\s*[=+@-]|[\t\r])"
_BYTE_ORDER_MARK = "\ufeff"


def write_csv(path: Path, table: pd.DataFrame, mark_encoding: bool = False) -> None:
    """With `mark_encoding`, text beyond ASCII gets the byte-order mark that Excel needs."""
    cells = pd.DataFrame({at: _cells(table.iloc[:, at]) for at in range(table.shape[1])})
    header = list(_inert(pd.Series(table.columns, dtype=object)))
    text = cells.to_csv(index=False, header=header, lineterminator="\n")
    if mark_encoding and not text.isascii():
        text = _BYTE_ORDER_MARK + text
    write_text(path, text)


def read_csv_text(path: Path) -> pd.DataFrame:
    """Every cell as the text that `write_csv` was given."""
    options: dict[str, Any] = {
        "header": None,
        "dtype": object,
        "na_filter": False,
        "skip_blank_lines": False,
    }
    cells = pd.read_csv(path, encoding="utf-8-sig", **options).apply(_restored).astype("str")
    header = list(cells.iloc[0])
    return cells.iloc[1:].set_axis(header, axis=1).reset_index(drop=True)


def _restored(text: pd.Series) -> pd.Series:
    """Without the apostrophes that `_inert` added."""
    return text.str.replace(f"^'{_FORMULA.removeprefix('^')}", "", regex=True)


def _cells(column: pd.Series) -> pd.Series:
    if pd.api.types.is_bool_dtype(column):
        return column.map({True: "true", False: "false"})
    return column if pd.api.types.is_numeric_dtype(column) else _inert(column)


def _inert(text: pd.Series) -> pd.Series:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    plain = text.astype("str").fillna("").astype(object).str.replace("\r", "\n")
    return plain.str.replace(_FORMULA, "'", regex=True)
