"""The folder of one analysis: its result files, tables, figures and findings."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from agglom.atomic import atomically, write_json, write_text
from agglom.errors import examples
from agglom.file_names import file_stem
from agglom.inputs.codes import matches, positions_in, unmatched
from agglom.notes import Notes
from agglom.report import FINDINGS
from agglom.report.csv_files import write_csv
from agglom.report.latex import latex_table
from agglom.report.style import VERMILION
from agglom.settings import Figures
from agglom.storage import write_frame


class Names:
    """Names and groups of industries, where the study has them."""

    def __init__(self, table: pd.DataFrame | None = None) -> None:
        self._table = table

    def of(self, codes: pd.Series, column: str = "name") -> pd.Series:
        if self._table is None or column not in self._table:
            return pd.Series("", codes.index, dtype="str")
        at = positions_in(self._table["industry"], codes)
        return self._table[column].iloc[at].set_axis(codes.index).mask(at < 0, "")

    def label(self, code: str) -> str:
        return f"{code} {self.of(pd.Series([code])).iloc[0]}".strip()

    def beside(self, table: pd.DataFrame, code: str = "industry", name: str = "name") -> Any:
        """The table with names after its codes."""
        if self._table is None:
            return table
        named = table.copy()
        named.insert(table.columns.get_loc(code) + 1, name, self.of(table[code]))
        return named


class Exhibits:
    def __init__(self, folder: Path, options: Figures, simulated: bool, notes: Notes) -> None:
        self.options = options
        self._folder, self._simulated, self._notes = folder, simulated, notes
        self._findings: list[str] = []
        self._stems: dict[str, str] = {}
        self._write_findings()

    def data(self, name: str, table: Any) -> None:
        """A result file, as CSV or Parquet by its name."""
        table = table.assign(simulated=True) if self._simulated else table
        (write_csv if name.endswith(".csv") else write_frame)(self._folder / name, table)

    def layers(self, name: str, layers: dict[str, Any]) -> None:
        """A GeoPackage."""
        import pyogrio

        # A fixed date keeps the file the same from run to run.
        pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"})
        with atomically(self._folder / name) as partial, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            for layer, shapes in layers.items():
                labelled = shapes.assign(simulated=True) if self._simulated else shapes
                pyogrio.write_dataframe(labelled, partial, layer=layer, driver="GPKG")

    def table(self, name: str, table: pd.DataFrame, caption: str, *codes: str) -> None:
        name = self._stem(name, codes)
        caption += " Simulated data." * self._simulated
        labelled = table.assign(Simulated=True) if self._simulated else table
        write_csv(self._folder / "tables" / f"{name}.csv", labelled, mark_encoding=True)
        write_text(self._folder / "tables" / f"{name}.tex", latex_table(table, caption))

    def figure(self, name: str, figure: Figure, *codes: str) -> None:
        """Save a figure, with the codes of what it shows at the end of its name."""
        stem = self._stem(name, codes)
        if self._simulated:
            figure.text(1, 1, "Simulated data ", ha="right", va="bottom", color=VERMILION, size=7)
        options: dict[str, Any] = {"dpi": self.options.dpi, "bbox_inches": "tight"}
        for suffix, metadata in (("png", None), ("pdf", {"CreationDate": None})):
            path = self._folder / "figures" / f"{stem}.{suffix}"
            with atomically(path) as partial, warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Glyph .* missing from font")
                figure.savefig(partial, metadata=metadata, pad_inches=0.03, **options)
            figure.set_layout_engine("none")  # The second format keeps the first one's layout.

    def finding(self, text: str) -> None:
        self._findings.append("Simulated data: " * self._simulated + text)
        self._write_findings()

    def featured(self, ranked: Iterable[str], listed: list[str]) -> list[str]:
        """The listed codes among these, or else the leading ones."""
        codes = list(dict.fromkeys(ranked))
        if not listed:
            return codes[: self.options.leading]
        if idle := unmatched(listed, codes):
            analysis = self._folder.name.removeprefix("exhibits_")
            self._notes.warn("figures", f"{analysis} has no result to draw for {examples(idle)}.")
        return [code for code in codes if matches(code, listed)]

    def _stem(self, name: str, codes: tuple[str, ...]) -> str:
        stem = "_".join([name, *map(file_stem, codes)])
        # Some file systems do not tell A from a.
        while self._stems.setdefault(stem.casefold(), repr(codes)) != repr(codes):
            stem += "_"
        return stem

    def _write_findings(self) -> None:
        write_json(self._folder / FINDINGS, {"findings": self._findings})
