"""The concentration indexes on data frames."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.analyses.concentration.settings import MAX_REGIONS, Concentration
from agglom.analyses.concentration.steps.measure import measure_concentration
from agglom.core.validation import validated
from agglom.notebook.frames import regional_tables, regions_from
from agglom.notebook.session import Selection, selection, working
from agglom.regional.regions import require_at_most


@dataclass(frozen=True)
class ConcentrationResult:
    """The tables of `concentration/`."""

    summary: pd.DataFrame
    coagglomeration: pd.DataFrame
    location_quotients: pd.DataFrame


def fit_concentration(
    counts: pd.DataFrame,
    regions: pd.DataFrame,
    industries: Selection = None,
    *,
    links: Any = None,
    digits: int | None = None,
    min_establishments: int = 10,
    cores: int | None = None,
    **settings: Any,
) -> ConcentrationResult:
    """Fit the SEC model (Di Giacinto and Pagnini 2008), with the classic indexes beside it.

    Parameters
    ----------
    counts, regions, industries, links, digits, min_establishments, cores
        As for `find_clusters`. All rows of `counts` are the reference population. Polygons or
        links are needed for Moran's I only.
    **settings
        Any key of the `concentration` section, such as ``delta=1`` or ``censoring="none"``.
    """
    options = validated(Concentration, settings, "fit_concentration")
    chosen = selection(industries, digits, min_establishments)
    with working(1, cores) as work:
        table = regions_from(regions, work.notes)
        require_at_most(table, MAX_REGIONS, "concentration")
        table, linked, plants = regional_tables(counts, table, links, work.notes)
        results = measure_concentration(table, linked["links"], plants, chosen, options, work)
        return ConcentrationResult(**results)
