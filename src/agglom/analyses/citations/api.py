"""The citation test on data frames."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from agglom.analyses.citations.exhibits.presenter import PRESENTER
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
from agglom.notebook.documenting import documented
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
    ratios: pd.DataFrame | None = None


@documented(Citations)
def citation_test(
    patents: pd.DataFrame,
    inventors: pd.DataFrame,
    citations: pd.DataFrame,
    places: pd.DataFrame | None = None,
    *,
    seed: int = 1,
    cores: int | None = None,
    draws: int = 999,
    alpha: float = 0.05,
    band: Literal["continuous", "erl", "duranton_overman"] = "continuous",
    bandwidth: Literal["cv", "rule_of_thumb"] = "cv",
    min_bandwidth_ratio: float | None = None,
    k_bandwidth: float | None = None,
    l_bandwidth: float | None = None,
    l_bandwidth_cap: float | None = 0.0625,
    binwidth: float | None = None,
    max_distance: float | None = None,
    focus_distance: float | None = None,
    originating_years: tuple[int, int] | None = None,
    controls: str | Iterable[str] = ("class", "subclass"),
    distances: str | Iterable[str] = ("minimum", "median"),
    draw_by: Literal["citing_patent", "citation"] = "citing_patent",
    min_places: int = 10,
    robustness: bool = True,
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

    Returns
    -------
    CitationResult
        Its attributes are the result tables, such as `summary` and `curves`.

    Examples
    --------
    >>> example = agglom.load_example()  # Its patents are simulated.
    >>> tables = example.patents, example.inventors, example.citations, example.places
    >>> result = agglom.citation_test(*tables, originating_years=(1992, 1992), draws=99)
    >>> result.summary[["class", "estimator", "p_value"]]
    """
    options = settings_from(
        Citations,
        "citation_test",
        draws=draws,
        alpha=alpha,
        band=band,
        bandwidth=bandwidth,
        min_bandwidth_ratio=min_bandwidth_ratio,
        k_bandwidth=k_bandwidth,
        l_bandwidth=l_bandwidth,
        l_bandwidth_cap=l_bandwidth_cap,
        binwidth=binwidth,
        max_distance=max_distance,
        focus_distance=focus_distance,
        originating_years=originating_years,
        controls=controls,
        distances=distances,
        draw_by=draw_by,
        min_places=min_places,
        robustness=robustness,
        **settings,
    )
    with working(seed, cores) as work:
        placed, sample = sample_from(patents, inventors, citations, places, options, work.notes)
        matched, tables = match_all(sample, options, work.notes)
        where = locations_of(sample, placed["places"])
        measured = measure_all(matched, where, options.distances, work)
        results = tables | run_class_tests(measured, matched, tables["classes"], options, work)
        results |= pool_citations(measured, matched, where, options, work)
    return CitationResult.of(PRESENTER, results, options)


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
    placed = place_inventors(inventors, places, None, notes)
    years = settings.originating_years
    with reading(citations, "citations", layouts.CITATIONS, notes) as (table, _):
        return placed, select_citations(patents, None, placed["inventors"], [table], years, notes)
