"""What the results of the notebook calls share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from html import escape
from textwrap import fill
from typing import TYPE_CHECKING, Any, Self

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples, suggestion
from agglom.core.results import STRATUM, Tables, as_published
from agglom.inputs.cells.codes import positions_in
from agglom.report.names import Names
from agglom.report.presenter import Presenter
from agglom.report.view import Settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Result:
    """Result tables as attributes. Displayed, it says what it found, and names its tables."""

    _headlines: Sequence[str] = field(default=(), kw_only=True)
    _findings: Sequence[str] = field(default=(), kw_only=True)
    _by: str | None = field(default=None, kw_only=True)
    _view: Any = field(default=None, kw_only=True)
    _for_plots: Any = field(default=None, kw_only=True)

    @classmethod
    def of(
        cls,
        presenter: Presenter[Settings],
        tables: Tables,
        settings: Settings,
        by: str | None = None,
        figures: Any = None,
        for_plots: Any = None,
    ) -> Self:
        """The published columns of the tables that are its attributes, and what they show."""
        view = presenter.view(tables, settings, figures, Names(), by)
        attributes = {attribute.name for attribute in fields(cls)}
        published: dict[str, Any] = {
            table.name: as_published(table.published_columns(view[table.name]), by)
            for table in presenter.tables
            if table.name in attributes and table.name in view
        }
        return cls(
            **published,
            _headlines=tuple(presenter.headlines_in(view).values()),
            _findings=tuple(finding.text for finding in presenter.findings_in(view)),
            _by=by,
            _view=view,
            _for_plots=for_plots,
        )

    def _rows(self, table: pd.DataFrame, stratum: object, **wanted: object) -> pd.DataFrame:
        """The rows of one stratum that have these codes. A code that none has is an error."""
        by = STRATUM if STRATUM in table else str(self._by)
        if self._by and stratum is None and table[by].nunique() > 1:
            raise InputError(
                f"Choose one {self._by} with stratum=: {examples(table[by].unique())}."
            )
        if stratum is not None and not self._by:
            raise InputError("stratum= is for a result that was made with by=.")
        for column, code in ({by: stratum} | wanted).items():
            if code is None:
                continue
            known = table[column].unique()
            at = positions_in(known, pd.Series([str(code)]))[0]
            if at < 0:
                raise InputError(
                    f"There is nothing to draw for {column} '{code}', only for "
                    f"{examples(known) or 'none'}.{suggestion(str(code), known)}"
                )
            table = table[table[column] == known[at]]
        return table

    def __repr__(self) -> str:
        lines = [type(self).__name__, *_text_list(self._headlines)]
        if self._headlines and self._findings:
            lines.append("In detail:")
        return "\n".join([*lines, *_text_list(self._findings), fill(self._contents(), 100)])

    def _repr_html_(self) -> str:
        said = _html_list(self._findings)
        if self._headlines:
            details = f"<details><summary>In detail</summary>{said}</details>"
            said = _html_list(self._headlines) + details
        return f"<b>{type(self).__name__}</b>{said}<p>{escape(self._contents())}</p>"

    def _contents(self) -> str:
        named = []
        for name, table in vars(self).items():
            if not name.startswith("_") and table is not None:
                named.append(f"{name} ({counted(len(table), 'row')})")
        return f"Tables: {', '.join(named)}."


def _text_list(sentences: Sequence[str]) -> list[str]:
    return [fill(text, 100, initial_indent="- ", subsequent_indent="  ") for text in sentences]


def _html_list(sentences: Sequence[str]) -> str:
    return "<ul>" + "".join(f"<li>{escape(text)}</li>" for text in sentences) + "</ul>"


def axes_for(given: "Axes | None", width: float, height: float) -> "Axes":
    from matplotlib import pyplot

    if given:
        return given
    _, axes = pyplot.subplots(figsize=(width, height), layout="constrained")
    return axes
