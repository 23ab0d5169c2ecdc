"""The concentration indexes on data frames."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from agglom.analyses.concentration.exhibits.presenter import PRESENTER
from agglom.analyses.concentration.results import TABLES
from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.measure import measure_concentration
from agglom.core.results import require_free_name
from agglom.notebook.documenting import documented
from agglom.notebook.regional import regional_from
from agglom.notebook.result import Result
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.settings import StrataKind


@dataclass(frozen=True, repr=False)
class ConcentrationResult(Result):
    """The tables of `concentration/`. `changes` is None unless there are strata."""

    summary: pd.DataFrame
    coagglomeration: pd.DataFrame
    location_quotients: pd.DataFrame
    changes: pd.DataFrame | None = None


@documented(Concentration)
def fit_concentration(
    counts: pd.DataFrame,
    regions: pd.DataFrame | None = None,
    industries: Selection = None,
    *,
    links: Any = None,
    by: str | None = None,
    by_kind: StrataKind | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    fit: bool = True,
    delta: float | None = None,
    censoring: Literal["em", "none"] = "em",
    permutations: int = 999,
    **settings: Any,
) -> ConcentrationResult:
    """Split Ellison-Glaeser, test spillovers and fit the SEC model (Di Giacinto and Pagnini 2008).

    Parameters
    ----------
    regions
        A GeoDataFrame of polygons with `region`; or `region`, `area`, and `lon` and `lat` or `x`
        and `y`. Without it, only the indexes that need no map are given.

    Returns
    -------
    ConcentrationResult
        Its attributes are the result tables, such as `summary` and `coagglomeration`.

    Examples
    --------
    >>> example = agglom.load_example()
    >>> plants, regions = example.establishments, example.regions
    >>> result = agglom.fit_concentration(plants, regions, "131", digits=3, delta=1)
    >>> result.summary[["industry", "eg_plants", "p_tau"]]
    """
    options = settings_from(
        Concentration,
        "fit_concentration",
        fit=fit,
        delta=delta,
        censoring=censoring,
        permutations=permutations,
        **settings,
    )
    chosen = selection(industries, digits, min_establishments)
    require_free_name(by, TABLES)
    with working(seed, cores) as work:
        data = regional_from(
            counts,
            "counts",
            work.notes,
            regions=regions,
            links=links,
            by=by,
            by_kind=by_kind,
            columns=columns,
            crs=crs,
            digits=chosen.digits,
        )
        results = measure_concentration(data, chosen, options, work)
    return ConcentrationResult.of(PRESENTER, results, options, by)
