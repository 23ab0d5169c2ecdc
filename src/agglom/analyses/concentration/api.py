"""The concentration indexes on data frames."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.analyses.concentration.exhibits.findings import findings_of
from agglom.analyses.concentration.results import TABLES
from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.measure import measure_concentration
from agglom.core.results import require_free_name
from agglom.notebook.frames import links_from, plants_from, regions_from
from agglom.notebook.result import Result
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.counts import count_plants
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions, regions_named_in
from agglom.report.names import Names


@dataclass(frozen=True, repr=False)
class ConcentrationResult(Result):
    """The tables of `concentration/`."""

    summary: pd.DataFrame
    coagglomeration: pd.DataFrame
    location_quotients: pd.DataFrame


def fit_concentration(
    counts: pd.DataFrame,
    regions: pd.DataFrame | None = None,
    industries: Selection = None,
    *,
    links: Any = None,
    by: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    **settings: Any,
) -> ConcentrationResult:
    """Split Ellison-Glaeser, test spillovers and fit the SEC model (Di Giacinto and Pagnini 2008).

    Parameters
    ----------
    counts, industries, links, by, digits, min_establishments, seed, cores
        As for `find_clusters`. All rows of `counts` are the reference population.
    regions
        As for `find_clusters`. Without it, only the indexes that need no map are given.
    **settings
        Any key of the `concentration` section, such as ``delta=1`` or ``censoring="none"``.
    """
    options = settings_from(Concentration, settings, "fit_concentration")
    chosen = selection(industries, digits, min_establishments)
    require_free_name(by, TABLES)
    with working(seed, cores) as work:
        plants, linked = plants_from(counts, "counts", work.notes, {"stratum": by}), None
        if regions is None:
            table = regions_named_in(plants)
        else:
            table = describe_regions(regions_from(regions, work.notes), None, work.notes)
            linked = link_regions(table, links_from(links, work.notes), work.notes)["links"]
        counted = count_plants(table, plants, work.notes)
        results = measure_concentration(table, linked, counted, chosen, options, work)
    return ConcentrationResult.of_strata(
        results, lambda own: findings_of(own["summary"], options.permutations, Names()), by
    )
