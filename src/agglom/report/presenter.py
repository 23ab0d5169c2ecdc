"""How every analysis presents its results, in the workflow and in a notebook alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic

import pandas as pd

from agglom.core.results import STRATA, ResultTable, Tables
from agglom.report.measures import Measure
from agglom.report.names import MOST_HEADLINES, Names
from agglom.report.parts import Part
from agglom.report.view import Settings, View

if TYPE_CHECKING:
    from agglom.report.output import Output


def _nothing(*_: object) -> list[Any]:
    return []


@dataclass(frozen=True)
class Finding:
    stratum: str
    """Empty if it speaks of the whole study."""
    text: str


@dataclass(frozen=True, kw_only=True)
class Presenter(Generic[Settings]):
    """An analysis's functions of a `View`. Among their sentences, empty ones are skipped."""

    name: str
    title: str = ""
    """The heading of its part of the page. By default, its name."""
    tables: Sequence[ResultTable]
    """All that it may read. The first has a row for every stratum that has results."""
    headlines: Callable[[View[Settings]], Mapping[str, str]]
    """By a code that says what each is about. The most important come first,
    since only the first few are kept."""
    how_tested: Callable[[View[Settings]], str]
    comparisons: Callable[[View[Settings]], Iterable[str]] = _nothing
    """The findings that compare strata."""
    findings: Callable[[View[Settings]], Iterable[str]]
    """Those on one stratum, whose view it is given."""
    measures: Callable[[View[Settings]], Iterable[Measure]] = _nothing
    methods: Callable[[View[Settings]], Iterable[str]]
    page: Callable[[View[Settings]], dict[str, Any]]
    """The data that the analysis's page.js draws."""
    exhibits: Callable[[View[Settings], "Output"], object]
    """Writes its tables for print, figures and layers."""
    paper: Callable[[View[Settings], "Output"], object] = _nothing
    """Writes those of the method's own paper, and the rankings that no finding uses."""

    def view(
        self,
        tables: Tables,
        settings: Settings,
        figures: Any,
        names: Names,
        by: str | None = None,
        regions: pd.DataFrame | None = None,
    ) -> View[Settings]:
        """What it may see of these tables: the declared ones, with their declared columns."""
        declared = {
            table.name: table.declared_columns(tables[table.name])
            for table in self.tables
            if table.name in tables
        }
        return View(declared, settings, figures, names, by, regions)

    def headlines_in(self, view: View[Settings]) -> dict[str, str]:
        found = [(code, text) for code, text in self.headlines(view).items() if text]
        return dict(found[:MOST_HEADLINES])

    def findings_in(self, view: View[Settings]) -> list[Finding]:
        findings = [Finding("", text) for text in self.comparisons(view) if text]
        for stratum, part in view.by_stratum.items():
            opening = f"For {view.by} {stratum}: " if stratum else ""
            findings += [Finding(stratum, opening + text) for text in self.findings(part) if text]
        return findings

    def present(self, view: View[Settings], out: "Output") -> Part:
        """Write the analysis's files. Returns what it gives to the page and the manifest."""
        for declared in self.tables:
            if declared.published and declared.name in view:
                out.result(declared, view[declared.name], view.names)
        self.exhibits(view, out)
        if view.figures.paper:
            self.paper(view, out)
        label = "Simulated data: " if out.simulated else ""
        findings = self.findings_in(view)
        return Part(
            headlines=[label + headline for headline in self.headlines_in(view).values()],
            how_tested=self.how_tested(view),
            findings=[label + finding.text for finding in findings],
            finding_strata=[finding.stratum for finding in findings],
            strata=_strata_for_page(view),
            over_strata=out.charts_for_page[0] if out.charts_for_page else None,
            measures=[vars(measure) for measure in self.measures(view)],
            methods=" ".join(filter(None, self.methods(view))),
            captions=out.captions,
            simulated=out.simulated,
            title=self.title,
            script=self._page_script(),
            data=self.page(view),
        )

    def _page_script(self) -> str:
        analyses = Path(__file__).parent.parent / "analyses"
        return (analyses / self.name / "exhibits" / "page.js").read_text("utf-8")


def _strata_for_page(view: View[Any]) -> dict[str, Any] | None:
    if STRATA.name not in view:
        return None
    strata = view.strata
    return {
        "names": strata.names,
        "are_periods": view.over_time,
        "times": [strata.years.get(name) for name in strata.names],
        "leading": strata.leading,
    }
