"""The localization test on a data frame."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from agglom.analyses.localization.exhibits.presenter import PRESENTER
from agglom.analyses.localization.results import TABLES
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.core.errors import InputError
from agglom.core.results import require_free_name
from agglom.curves.departures import estimators_in
from agglom.notebook.documenting import documented
from agglom.notebook.regional import regional_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import Selection, selection, settings_from, working
from agglom.regional.settings import StrataKind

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
    ratios: pd.DataFrame | None = None
    group_ratios: pd.DataFrame | None = None
    changes: pd.DataFrame | None = None
    trends: pd.DataFrame | None = None


@documented(Localization)
def localization_test(
    establishments: pd.DataFrame,
    industries: Selection = None,
    *,
    regions: pd.DataFrame | None = None,
    by: str | None = None,
    by_kind: StrataKind | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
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
    estimators: str | Iterable[str] = ("K", "L"),
    weighted: bool = False,
    distances: float | Iterable[float] = (),
    exact_up_to: int = 20_000,
    groups: str | None = None,
    sector_digits: int | None = None,
    pairs: Iterable[tuple[str | int, str | int]] | Literal["all"] = (),
    pair_sites: Literal["conditional", "all", "own"] = "conditional",
    pair_curves: bool = True,
    **settings: Any,
) -> LocalizationResult:
    """Test industries for localization with the K- and the L-density, or with M and m.

    Parameters
    ----------
    establishments
        One row a plant, with `industry` and either `lon` and `lat`, `x` and `y`, or point
        geometry. All rows are the reference population. With `regions`, a plant may have just a
        `region`, and the frame may hold counts: `region`, `industry` and `plants`.
    regions
        Polygons or centres, at which plants without coordinates stand.

    Returns
    -------
    LocalizationResult
        Its attributes are the result tables, such as `summary` and `curves`.

    Examples
    --------
    >>> plants = agglom.load_example().establishments
    >>> result = agglom.localization_test(plants, "131", digits=3, draws=99)
    >>> result.summary[["industry", "estimator", "p_value"]]

    References
    ----------
    Duranton and Overman (2005); Murata, Nakajima and Tamura (2016); Marcon and Puech (2010).
    """
    options = settings_from(
        Localization,
        "localization_test",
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
        estimators=estimators,
        weighted=weighted,
        distances=distances,
        exact_up_to=exact_up_to,
        groups=groups,
        sector_digits=sector_digits,
        pairs=pairs,
        pair_sites=pair_sites,
        pair_curves=pair_curves,
        **settings,
    )
    chosen = selection(industries, digits, min_establishments)
    require_free_name(by, TABLES)
    with working(seed, cores) as work:
        data = regional_from(
            establishments,
            "establishments",
            work.notes,
            regions=regions,
            by=by,
            by_kind=by_kind,
            columns={**(columns or {}), "group": options.groups},
            crs=crs,
            digits=chosen.digits,
        )
        results = localize(data, chosen, options, work)
    return LocalizationResult.of(PRESENTER, results, options, by)


@documented()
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
    other
        The other industry of a pair.
    group
        A group within the industry.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> plants = agglom.load_example().establishments
    >>> result = agglom.localization_test(plants, "131", digits=3, draws=99)
    >>> axes = agglom.plot_localization(result, "131")
    """
    from agglom.report.curves.figures import draw_curve

    if other is not None:
        name = "pair_curves"
        verdicts = "pairs"
    elif group:
        name = "group_curves"
        verdicts = "groups"
    else:
        name = "curves"
        verdicts = "summary"
    curves = getattr(result, name, None)
    if curves is None:
        raise InputError(f"plot_localization: this result has no {name}.")
    if "class" in curves and "controls" in curves:
        rows = result._rows(curves, stratum, **{"class": industry})
        rows = rows.merge(rows[["controls", "distance_type"]].head(1))
    else:
        rows = result._rows(curves, stratum, industry=industry, other=other, group=group)
    estimator = estimator or estimators_in(rows)[0]
    rows = result._rows(rows, stratum, estimator=estimator)
    axes = axes_for(ax, 5.5, 3.5)
    unit = " with ".join(str(part) for part in (industry, other, group) if part is not None)
    draw_curve(axes, rows, getattr(result, verdicts), f" of {unit}")
    return axes
