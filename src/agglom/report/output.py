"""The files of one analysis: its results, tables for print, figures and layers."""

import json
import warnings
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import partial
from pathlib import Path
from typing import Any, Self

import pandas as pd
from matplotlib.figure import Figure

from agglom.core.atomic import atomically, write_text
from agglom.core.file_names import file_stem, fitted
from agglom.core.notes import Notes
from agglom.core.phrases import examples
from agglom.core.results import INDUSTRY_NAME, STRATUM, ResultTable, as_published
from agglom.core.storage import write_frame
from agglom.inputs.cells.codes import matches, unmatched
from agglom.report.csv_files import write_csv
from agglom.report.drawing import Drawing
from agglom.report.latex import latex_table
from agglom.report.names import Names
from agglom.report.strata import OverStrata, strata_figure
from agglom.report.view import Settings, View


class Output:
    def __init__(
        self, analysis: str, view: View[Any], folder: Path, simulated: bool, notes: Notes
    ) -> None:
        self.simulated = simulated
        self.drawings: dict[str, Drawing] = {}
        """The figures that are still to be drawn, by the stems of their files."""
        self.captions: dict[str, str] = {}
        """What each table, figure and layer shows, by its path without the suffix."""
        self.charts_for_page: list[dict[str, Any]] = []
        self._analysis = analysis
        self._figures = view.figures
        self._by = view.by
        self._strata = view.strata
        self._folder = folder
        self._notes = notes
        self._stratum = ""
        self._stems: dict[str, str] = {}

    def each_stratum(self, view: View[Settings]) -> Iterator[tuple[View[Settings], Self]]:
        """Each stratum's view, with an output that names and captions its files after it."""
        for stratum, part in view.by_stratum.items():
            output = copy(self)
            output._stratum = stratum
            yield part, output

    def result(self, declared: ResultTable, table: pd.DataFrame, names: Names) -> None:
        """A result file, held against its declaration."""
        table = declared.published_columns(table)
        if INDUSTRY_NAME in declared.fields:
            table = names.beside(table)
        for field in declared.fields:
            if field.name == "industry_name":
                table = table.assign(industry_name=names.of(table["industry"]))
        declared.check(table)
        table = self._marked(as_published(table, self._by))
        write = write_csv if declared.file.endswith(".csv") else write_frame
        write(self._folder / declared.file, table)

    def layers(self, name: str, layers: dict[str, Any], caption: str) -> None:
        """A GeoPackage."""
        import pyogrio

        self.captions[name.removesuffix(".gpkg")] = self._full_caption(caption)
        # A fixed date keeps the file the same from run to run.
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"})
        with atomically(self._folder / name) as partial_file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            for layer, shapes in layers.items():
                named = as_published(shapes, _field_name(self._by, shapes))
                pyogrio.write_dataframe(
                    self._marked(named), partial_file, layer=layer, driver="GPKG"
                )

    def table(self, name: str, table: pd.DataFrame, caption: str, *codes: str) -> None:
        """A table for print, as CSV and LaTeX, with the codes of what it shows in its name."""
        stem = self._stem(name, codes)
        caption = self._full_caption(caption)
        self.captions[f"tables/{stem}"] = caption
        folder = self._folder / "tables"
        write_csv(folder / f"{stem}.csv", self._marked(table, "Simulated"), mark_encoding=True)
        write_text(folder / f"{stem}.tex", latex_table(table, caption))

    def figure(self, name: str, make: Callable[[], Figure], *codes: str, caption: str) -> None:
        """A figure, with the codes of what it shows in its name.

        It is made at the end, unless an earlier run has. So it must depend only on the results and
        on these codes, and not on which other figures were asked for.
        """
        stem = self._stem(name, codes)
        self.captions[f"figures/{stem}"] = self._full_caption(caption)
        self.drawings[stem] = Drawing(
            key=json.dumps([name, *codes, self._stratum]),
            make=make,
            formats=self._figures.formats,
            dpi=self._figures.dpi,
            stratum=self._where if self._stratum else "",
            simulated=self.simulated,
        )

    def table_of_strata(self, values: pd.DataFrame, caption: str) -> None:
        """With `by`: a table whose index holds the strata."""
        if not self._by or values.dropna(how="all").empty:
            return
        in_order = [name for name in self._strata.names if name in values.index]
        table = values.astype(float).reindex(in_order)
        self.table("by_stratum", table.reset_index(names=self._by, allow_duplicates=True), caption)

    def figure_of_strata(self, shown: OverStrata, on_page: bool = True) -> None:
        """With `by`: a figure of one measure. The page is for those that do not move with size."""
        has_values = any(rows["value"].count() for rows in shown.series.values())
        if not self._by or not has_values:
            return
        figure = partial(strata_figure, shown, self._strata, self._by)
        self.figure("by_stratum", figure, caption=f"{shown.measure}, by {self._by}.")
        if on_page and len(self._strata.names) > 1:
            self.charts_for_page.append(shown.for_page(self._strata))

    def featured(self, ranked: Iterable[str], listed: list[str], warn: bool = True) -> list[str]:
        """The codes to draw: those of `ranked` that the study lists, or else the leading ones."""
        codes = list(dict.fromkeys(ranked))
        if not listed:
            return codes[: self._figures.leading]
        absent = unmatched(listed, codes)
        if warn and absent:
            self.warn(f"has no result to draw for {examples(absent)}.")
        return [code for code in codes if matches(code, listed)]

    def warn(self, predicate: str) -> None:
        """About what the study asked to be drawn. The analysis is the sentence's subject."""
        self._notes.warn("figures", f"{self._analysis} {predicate}")

    @property
    def _where(self) -> str:
        return f"{self._by} {self._stratum}"

    def _full_caption(self, caption: str) -> str:
        if self._stratum:
            caption += f" For {self._where}."
        if self.simulated:
            caption += " Simulated data."
        return caption

    def _marked(self, table: pd.DataFrame, column: str = "simulated") -> pd.DataFrame:
        return table.assign(**{column: True}) if self.simulated else table

    def _stem(self, name: str, codes: tuple[str, ...]) -> str:
        """A file's name without its suffix, which differs from those of other codes."""
        if self._stratum:
            codes += (self._stratum,)
        stem = fitted("_".join([name, *map(file_stem, codes)]))
        # Some file systems do not tell A from a.
        while self._stems.setdefault(stem.casefold(), repr(codes)) != repr(codes):
            stem += "_"
        return stem


def _field_name(by: str | None, shapes: pd.DataFrame) -> str | None:
    """The name of the strata's column in a layer.

    It is `by`, unless that is taken: a GeoPackage ignores case, and keeps some names for itself.
    """
    taken = {"fid", "geom", "simulated"} | {name.casefold() for name in shapes.columns}
    return STRATUM if by and by.casefold() in taken else by
