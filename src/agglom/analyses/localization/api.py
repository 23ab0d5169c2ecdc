"""The localization test on a data frame."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from agglom.analyses.localization.exhibits.findings import departures_of, findings_of
from agglom.analyses.localization.results import TABLES
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.core.errors import InputError
from agglom.core.results import require_free_name
from agglom.notebook.frames import plants_from, regions_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.regions import describe_regions
from agglom.report.findings import estimators_in
from agglom.report.names import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class LocalizationResult(Result):
    """The tables of `localization/`. Those that were not asked for are None."""

    summary: pd.DataFrame
    curves: pd.DataFrame
    pairs: pd.DataFrame | None = None
    pair_curves: pd.DataFrame | None = None
    by_distance: pd.DataFrame | None = None
    groups: pd.DataFrame | None = None
    group_curves: pd.DataFrame | None = None
    plants: pd.DataFrame | None = None


def localization_test(
    establishments: pd.DataFrame,
    industries: Selection = None,
    *,
    regions: pd.DataFrame | None = None,
    by: str | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    **settings: Any,
) -> LocalizationResult:
    """Test industries for localization with the K- and the L-density, or with M and m.

    Parameters
    ----------
    establishments
        One row a plant, with `industry` and either `lon` and `lat`, `x` and `y`, or point
        geometry. All rows are the reference population. With `regions`, a plant may have just a
        `region`, and the frame may hold counts, as for `find_clusters`.
    industries
        A code, a pattern such as ``"31*"``, or a list or array of them. By default, all.
    regions
        Polygons or centres, at which plants without coordinates stand.
    by
        A column, such as year or city. Each of its values is a study of its own plants.
    columns
        Our column names and the frame's, as in ``{"industry": "naics"}``.
    crs
        The coordinate system of `x` and `y`. Without it they are km on a plane.
    digits, min_establishments
        As in the `industries` section of a study.
    seed, cores
        The seed of the draws, and the threads to use. Results depend on the first alone.
    **settings
        Any key of the `localization` section, such as ``draws=99`` or ``weighted=True``.

    References
    ----------
    Duranton and Overman (2005); Murata, Nakajima and Tamura (2016); Marcon and Puech (2010).
    """
    test = settings_from(Localization, settings, "localization_test")
    chosen = selection(industries, digits, min_establishments)
    require_free_name(by, TABLES)
    with working(seed, cores) as work:
        named = {**(columns or {}), "stratum": by, "group": test.groups}
        table = plants_from(establishments, "establishments", work.notes, named, crs)
        centres = None
        if regions is not None:
            centres = describe_regions(regions_from(regions, work.notes), None, work.notes)
        results = localize(table, centres, chosen, test, work)
    return LocalizationResult.of_strata(
        results, lambda own: findings_of(departures_of(own), test, Names()), by
    )


def plot_localization(
    result: Result,
    industry: str | int,
    estimator: str | None = None,
    *,
    other: str | int | None = None,
    group: str | None = None,
    stratum: str | int | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw one curve with its bands.

    Parameters
    ----------
    result
        From `localization_test`, or from `citation_test`, whose first case is drawn.
    industry
        An industry's code, or a patent class.
    estimator
        `K`, `L`, `M` or `m`. By default L, if the result has it.
    other, group
        The other industry of a pair, or a group within the industry.
    stratum
        One value of `by`.
    ax
        The matplotlib axes to draw on. By default, those of a new figure.
    """
    from agglom.report.densities import draw_curve

    name = "pair_curves" if other is not None else "group_curves" if group else "curves"
    if (curves := getattr(result, name, None)) is None:
        raise InputError(f"plot_localization: this result has no {name}.")
    if "class" in curves and "controls" in curves:
        rows = result._rows(curves, stratum, **{"class": industry})
        rows = rows.merge(rows[["controls", "distance_type"]].head(1))
    else:
        rows = result._rows(curves, stratum, industry=industry, other=other, group=group)
    estimator = estimator or estimators_in(rows)[0]
    rows, axes = result._rows(rows, stratum, estimator=estimator), axes_for(ax, 5.5, 3.5)
    unit = " with ".join(str(part) for part in (industry, other, group) if part is not None)
    verdicts = "pairs" if other is not None else "groups" if group else "summary"
    draw_curve(axes, rows, getattr(result, verdicts), f" of {unit}")
    return axes
