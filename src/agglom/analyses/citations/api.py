"""The citation test on data frames."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.analyses.citations.exhibits.findings import findings_of
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import locations_of, match_all, measure_all
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.pool import pool_citations
from agglom.analyses.citations.steps.sample import select_citations
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.core.notes import Notes
from agglom.inputs.tables import layouts
from agglom.inputs.tables.coordinates import with_positions
from agglom.inputs.tables.patents import clean_patents, clean_places
from agglom.notebook.frames import reading
from agglom.notebook.result import Result
from agglom.notebook.session import settings_from, working


@dataclass(frozen=True, repr=False)
class CitationResult(Result):
    """The tables of `citations/`. `robustness` is None if it was switched off."""

    summary: pd.DataFrame
    curves: pd.DataFrame
    account: pd.DataFrame
    pooled: pd.DataFrame | None = None
    robustness: pd.DataFrame | None = None


def citation_test(
    patents: pd.DataFrame,
    inventors: pd.DataFrame,
    citations: pd.DataFrame,
    places: pd.DataFrame | None = None,
    *,
    seed: int = 1,
    cores: int | None = None,
    **settings: Any,
) -> CitationResult:
    """Test whether citations come from nearer than similar patents do (Murata et al. 2016).

    Parameters
    ----------
    patents
        `patent`, `class`, `applied` and `granted`, and optionally `subclass` and `assignee`.
    inventors
        `patent`, `inventor`, and either `place`, `town` and `state`, or `lon` and `lat`.
    citations
        `cited` and `citing`.
    places
        `place`, `lon`, `lat` and `area`, with `name` and `state` to match towns. Not needed if the
        inventors have coordinates.
    seed, cores
        As for `localization_test`.
    **settings
        Any key of the `citations` section, such as ``originating_years=(1990, 1994)``.
    """
    options = settings_from(Citations, settings, "citation_test")
    with working(seed, cores) as work:
        placed, sample = sample_from(patents, inventors, citations, places, options, work.notes)
        matched, tables = match_all(sample, options, work.notes)
        where = locations_of(sample, placed["places"])
        measured = measure_all(matched, where, options.distances, work)
        results = tables | run_class_tests(measured, matched, tables["classes"], options, work)
        results |= pool_citations(measured, matched, where, options, work)
    return CitationResult.of(results, findings_of(results, options))


def sample_from(
    patents: Any, inventors: Any, citations: Any, places: Any, settings: Citations, notes: Notes
) -> tuple[dict[str, pd.DataFrame], dict[str, pd.DataFrame]]:
    """The placed inventors, and the sample of citations."""
    with reading(patents, "patents", layouts.PATENTS, notes) as (table, log):
        patents = clean_patents(table, log)
    with reading(inventors, "inventors", layouts.INVENTORS, notes) as (table, log):
        inventors = with_positions(table, None, log)
    if places is not None:
        with reading(places, "places", layouts.PLACES, notes) as (table, log):
            places = clean_places(table, log.source, log)
    placed, years = place_inventors(inventors, places, None, notes), settings.originating_years
    with reading(citations, "citations", layouts.CITATIONS, notes) as (table, _):
        return placed, select_citations(patents, None, placed["inventors"], [table], years, notes)
