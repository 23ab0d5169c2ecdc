"""Rows that repeat their keys: the columns in which they differ, and the ways to settle it."""

from collections.abc import Iterator
from itertools import islice, product

import pandas as pd

from agglom.core.phrases import examples
from agglom.inputs.cells.text import is_period
from agglom.inputs.files.headers import OTHER
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Options
from agglom.inputs.tables.totals import totals_among
from agglom.inputs.tables.words import suggests

_MOST_VALUES = 3


class Repeats:
    """`measure` is the column of amounts, if repeated rows might be parts of one."""

    def __init__(self, table: pd.DataFrame, keys: list[str], measure: str | None = None) -> None:
        self._rows = table[table.duplicated(keys, keep=False)]
        self._table = table
        self._keys = keys
        self._measure = measure
        self.columns = self._telling_apart()
        """The fewest other columns that tell the rows apart, by their names in the file."""

    def differing_values(self) -> dict[str, list[str]]:
        """The values of each column that tells the rows apart."""
        return {name: list(self._cells(name).unique()) for name in self.columns}

    def difference(self) -> str:
        """A sentence that names the columns, or nothing."""
        differing = self.differing_values()
        named = (f"'{name}' ({examples(values, 4)})" for name, values in differing.items())
        return f"The rows differ in {' and '.join(named)}." if self.columns else ""

    def as_keys(self, log: ReadLog) -> Iterator[Options]:
        """A column that tells rows apart may be the true region or industry, or a part of it."""
        theirs = log.sample.header.theirs("region") if log.sample else ""
        for name in self.columns:
            larger = suggests(name, "larger area")
            if theirs and larger and not suggests(theirs, "larger area"):
                yield {"columns": {"region": [name, theirs]}}
            elif suggests(theirs, "larger area") and suggests(name, "region") and not larger:
                yield {"columns": {"region": [theirs, name]}}
            elif suggests(name, "industry") and self._measure and "industry" in self._rows:
                yield {"columns": {"industry": name}}

    def unmarked(self, log: ReadLog) -> Iterator[Options]:
        """Rows seem alike if a column's values are written once, or if a second table follows."""
        if self.columns:
            return
        for column in (name for name in self._table if name.startswith(OTHER)):
            written = self._table[column].replace("", None)
            if written.hasnans and pd.notna(written.iloc[0]) and written.nunique() > 1:
                filled = Repeats(
                    self._table.assign(**{column: written.ffill()}), self._keys, self._measure
                )
                for choice in islice(filled.choices(), 1):
                    yield {"fill_down": column.removeprefix(OTHER)} | choice
        if log.sample and len(log.files) == 1 and (rows := log.sample.first_table()):
            yield {"rows": rows}

    def choices(self) -> Iterator[Options]:
        """A value to keep of each column, the likeliest first."""
        if self.columns:
            for values in product(*(self._ranked(name)[:_MOST_VALUES] for name in self.columns)):
                yield {"keep": dict(zip(self.columns, values, strict=True))}

    def sums(self) -> Options:
        """Keep one value where adding would count twice, and add up the rest."""
        kept = {name: value for name in self.columns if (value := self._whole(name)) is not None}
        options: Options = {"keep": kept} if kept else {}
        return options if kept and len(kept) == len(self.columns) else options | {"repeats": "add"}

    def _cells(self, name: str) -> pd.Series:
        return self._rows[OTHER + name].fillna("")

    def _telling_apart(self) -> list[str]:
        """A flag or a label differs too, but is not needed beside the column that it describes."""
        names = [name.removeprefix(OTHER) for name in self._rows if name.startswith(OTHER)]

        def left(columns: list[str]) -> int:
            return int(self._rows.duplicated([*self._keys, *(OTHER + n for n in columns)]).sum())

        def dispensability(name: str) -> tuple[bool, bool, int, float]:
            cells = self._cells(name)
            return not is_period(name), left([name]) > 0, cells.nunique(), cells.str.len().mean()

        # An amount, such as a payroll, tells all rows apart and describes none.
        names = [n for n in names if self._cells(n).nunique() <= max(4, len(self._rows) / 3)]
        if not names or left(names):
            return []
        for name in sorted(names, key=dispensability, reverse=True):
            fewer = [other for other in names if other != name]
            if not left(fewer):
                names = fewer
        return names

    def _whole(self, name: str) -> str | None:
        """The latest period, the measure of plants, or the total of a column's other values."""
        cells = self._cells(name)
        values = [str(value) for value in cells.unique()]
        if is_period(name) or cells.str.match(r"(19|20)\d\d($|[-/Q])").all():
            return max(values)
        if self._measure:
            others = [*self._keys, *(OTHER + n for n in self.columns if n != name)]
            groups = self._rows.groupby(others, sort=False, dropna=False).ngroup().to_numpy()
            totals = totals_among(cells, groups, self._rows[self._measure], by_prefix=False)
            if suspects := [*totals.certain, *totals.doubtful]:
                sizes = self._rows[self._measure].groupby(cells).sum()
                return str(sizes[suspects].idxmax())
        meanings = ("total", self._measure) if self._measure else ("per head", "total")
        labels = self._labels(name)
        fitting = (
            v for m in meanings for v in values if any(suggests(text, m) for text in labels[v])
        )
        return next(fitting, None)

    def _labels(self, name: str) -> dict[str, list[str]]:
        """Each value, with what the columns that merely describe it say of it."""
        beside = self._rows[[column for column in self._rows if column.startswith(OTHER)]]
        groups = beside.fillna("").groupby(self._cells(name))
        describing = groups.first().loc[:, (groups.nunique() == 1).all() & (beside.nunique() > 1)]
        return {str(value): [str(value), *row] for value, *row in describing.itertuples()}

    def _ranked(self, name: str) -> list[str]:
        cells = self._cells(name)
        sizes = (
            self._rows[self._measure].groupby(cells, sort=False).sum() if self._measure else None
        )
        sizes = cells.value_counts(sort=False) if sizes is None else sizes
        ranked = [str(value) for value in sizes.sort_values(ascending=False, kind="stable").index]
        whole = self._whole(name)
        return ranked if whole is None else [whole, *(value for value in ranked if value != whole)]
