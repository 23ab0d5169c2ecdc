"""The folder of one analysis: its result files, tables, figures and findings."""

import json
import warnings
from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Self

import pandas as pd
from matplotlib.figure import Figure

from agglom.core.atomic import atomically, write_text
from agglom.core.file_names import file_stem, fitted
from agglom.core.notes import Notes
from agglom.core.phrases import examples
from agglom.core.results import (
    INDUSTRY_NAME,
    STRATUM,
    ResultTable,
    Tables,
    as_published,
    unstacked,
)
from agglom.core.storage import write_frame
from agglom.inputs.cells.codes import matches, unmatched
from agglom.regional.strata import PERIODS, Strata, for_each_stratum
from agglom.report.csv_files import write_csv
from agglom.report.drawing import Drawing, Keeper, draw_all
from agglom.report.latex import latex_table
from agglom.report.measures import Measure
from agglom.report.names import MOST_HEADLINES, Names
from agglom.report.parts import PART, Part
from agglom.report.settings import Figures
from agglom.report.strata import OverStrata, strata_figure
from agglom.report.style import styled


class Exhibits:
    def __init__(
        self,
        folder: Path,
        options: Figures,
        names: Names,
        simulated: bool,
        notes: Notes,
        keeper: Keeper,
        cores: int,
        by: str | None = None,
    ) -> None:
        self.names = names
        self.options = options
        self.by = by
        self.stratum = ""
        self._folder = folder
        self._simulated = simulated
        self._notes = notes
        self._part = Part(simulated=simulated)
        self._stems: dict[str, str] = {}
        self._keeper = keeper
        self._cores = cores
        self._drawings: dict[str, tuple[str, Drawing]] = {}
        """By the stem of the file, each with the key under which it is kept."""

    def of_stratum(self, stratum: str) -> Self:
        """The same folder. What is made through the result is named after the stratum."""
        exhibits = copy(self)
        exhibits.stratum = stratum
        return exhibits

    def each_stratum(
        self, results: Tables, present: Callable[[Tables, Self], None], lead: str = "summary"
    ) -> None:
        """Present each stratum's tables through its own exhibits."""
        strata = Strata.of(results)
        self._part.strata = {
            "names": strata.names,
            "are_periods": strata.kind == PERIODS,
            "times": [strata.years.get(name) for name in strata.names],
            "leading": strata.leading,
        }
        for_each_stratum(
            unstacked(results, lead),
            lambda stratum, tables: present(tables, self.of_stratum(stratum)),
        )

    def compare(self, strata: Strata, values: pd.DataFrame, caption: str) -> None:
        """With `by`: a table with a row for each stratum."""
        if self.by and not values.dropna(how="all").empty:
            values = values.astype(float).reindex([n for n in strata.names if n in values.index])
            self.table(
                "by_stratum", values.reset_index(names=self.by, allow_duplicates=True), caption
            )

    def over_strata(self, strata: Strata, shown: OverStrata, on_page: bool = True) -> None:
        """With `by`: a figure of one measure. The page is for those that do not move with size."""
        if self.by and any(rows["value"].count() for rows in shown.series.values()):
            self.figure("by_stratum", partial(strata_figure, shown, strata, self.by))
            if on_page and len(strata.names) > 1:
                self._part.over_strata = shown.for_page(strata)

    def data(self, declared: ResultTable, table: pd.DataFrame) -> None:
        """A result file, held against its declaration."""
        table = declared.published_columns(table)
        declared.check(table)
        table = as_published(table, self.by)
        table = table.assign(simulated=True) if self._simulated else table
        write = write_csv if declared.file.endswith(".csv") else write_frame
        write(self._folder / declared.file, table)

    def results(self, declared: Iterable[ResultTable], tables: Tables, names: Names) -> None:
        """Those of the declared result files that there are tables for."""
        for one in (one for one in declared if one.name in tables):
            table = tables[one.name]
            self.data(one, names.beside(table) if INDUSTRY_NAME in one.fields else table)

    def layers(self, name: str, layers: dict[str, Any]) -> None:
        """A GeoPackage."""
        import pyogrio

        # A fixed date keeps the file the same from run to run.
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"})
        with atomically(self._folder / name) as partial_file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            for layer, shapes in layers.items():
                named = as_published(shapes, _field_name(self.by, shapes))
                labelled = named.assign(simulated=True) if self._simulated else named
                pyogrio.write_dataframe(labelled, partial_file, layer=layer, driver="GPKG")

    def table(self, name: str, table: pd.DataFrame, caption: str, *codes: str) -> None:
        name = self._stem(name, codes)
        if self.stratum:
            caption += f" For {self._where}."
        if self._simulated:
            caption += " Simulated data."
        labelled = table.assign(Simulated=True) if self._simulated else table
        write_csv(self._folder / "tables" / f"{name}.csv", labelled, mark_encoding=True)
        write_text(self._folder / "tables" / f"{name}.tex", latex_table(table, caption))

    def figure(self, name: str, make: Callable[[], Figure], *codes: str) -> None:
        """A figure, with the codes of what it shows at the end of its name.

        It is made at the end, unless an earlier run has. So it must depend only on the results and
        on these codes, and not on which other figures were asked for.
        """
        where = self._where if self.stratum else ""
        drawing = Drawing(make, self.options.formats, self.options.dpi, where, self._simulated)
        self._drawings[self._stem(name, codes)] = json.dumps([name, *codes, self.stratum]), drawing

    def _draw(self) -> None:
        missing: list[tuple[str, str, Drawing]] = []
        for stem, (key, drawing) in self._drawings.items():
            kept = {suffix: self._keeper.load(key + suffix) for suffix in drawing.formats}
            self._write_figure(stem, {suffix: file for suffix, file in kept.items() if file})
            if lacking := [suffix for suffix, file in kept.items() if not file]:
                missing.append((stem, key, replace(drawing, formats=lacking)))
        drawn = draw_all([drawing for _, _, drawing in missing], self._cores)
        for (stem, key, _), files in zip(missing, drawn, strict=True):
            self._write_figure(stem, files)
            for suffix, content in files.items():
                self._keeper.save(key + suffix, content)
        print(f"figures: {len(missing)} drawn, {len(self._drawings) - len(missing)} kept")

    def _write_figure(self, stem: str, files: dict[str, bytes]) -> None:
        for suffix, content in files.items():
            with atomically(self._folder / "figures" / f"{stem}.{suffix}") as partial_file:
                partial_file.write_bytes(content)

    def finding(self, *texts: str) -> None:
        for text in filter(None, texts):
            if self.stratum:
                text = f"For {self._where}: {text}"
            self._part.findings.append(f"Simulated data: {text}" if self._simulated else text)
            self._part.finding_strata.append(self.stratum)

    def measures(self, measures: Iterable[Measure]) -> None:
        """The main figures, which alternatives are compared by."""
        self._part.measures += map(vars, measures)

    def warn(self, message: str) -> None:
        """About what the study asked to be drawn."""
        self._notes.warn("figures", message)

    def methods(self, sentences: Iterable[str]) -> None:
        """Its paragraph of the methods text. What that cites is listed on the page."""
        self._part.methods = " ".join(filter(None, sentences))

    def headline(self, *sentences: str) -> None:
        """What the report, the terminal and the manifest open with. Empty ones are skipped."""
        label = "Simulated data: " if self._simulated else ""
        self._part.headlines += [label + sentence for sentence in sentences if sentence]
        if len(self._part.headlines) > MOST_HEADLINES:
            raise ValueError(f"An analysis has {MOST_HEADLINES} headlines at most.")

    def how_tested(self, sentence: str) -> None:
        """Said once, beside the headlines."""
        self._part.how_tested = sentence

    def page(self, module: str, data: dict[str, Any], title: str = "") -> None:
        """The `page.js` beside the module's file draws `data`."""
        self._part.script = Path(module).with_name("page.js").read_text("utf-8")
        self._part.data = data
        self._part.title = title

    def featured(self, ranked: Iterable[str], listed: list[str], warn: bool = True) -> list[str]:
        """The listed codes among these, or else the leading ones."""
        codes = list(dict.fromkeys(ranked))
        if not listed:
            return codes[: self.options.leading]
        if warn and (idle := unmatched(listed, codes)):
            analysis = self._folder.name.removeprefix("exhibits_")
            self.warn(f"{analysis} has no result to draw for {examples(idle)}.")
        return [code for code in codes if matches(code, listed)]

    @property
    def _where(self) -> str:
        return f"{self.by} {self.stratum}"

    def _stem(self, name: str, codes: tuple[str, ...]) -> str:
        codes = (*codes, self.stratum) if self.stratum else codes
        stem = fitted("_".join([name, *map(file_stem, codes)]))
        # Some file systems do not tell A from a.
        while self._stems.setdefault(stem.casefold(), repr(codes)) != repr(codes):
            stem += "_"
        return stem

    def __enter__(self) -> Self:
        self._style = styled()
        self._style.__enter__()
        return self

    def __exit__(self, *failure: object) -> None:
        try:
            if failure[0] is None:
                self._draw()
        finally:
            self._style.__exit__(*failure)
        write_text(self._folder / PART, json.dumps(vars(self._part)))


def _field_name(by: str | None, shapes: pd.DataFrame) -> str | None:
    """A GeoPackage does not tell A from a, and keeps some names for itself."""
    taken = {"fid", "geom", "simulated", *(name.casefold() for name in shapes.columns)}
    return STRATUM if by and by.casefold() in taken else by
