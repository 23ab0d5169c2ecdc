"""Regions' profiles on data frames."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from agglom.analyses.profiles.exhibits.presenter import PRESENTER
from agglom.analyses.profiles.settings import ProfileFigures, Profiles
from agglom.analyses.profiles.steps.profile import profile_all
from agglom.core.errors import InputError
from agglom.core.phrases import examples
from agglom.notebook.documenting import documented
from agglom.notebook.regional import regional_from
from agglom.notebook.result import Result, axes_for
from agglom.notebook.session import selection, settings_from, working
from agglom.regional.settings import StrataKind
from agglom.report.names import Names

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DESCRIBED = 3


@dataclass(frozen=True, repr=False)
class ProfileResult(Result):
    """The tables of `profiles/`. `shift_share` is None unless there are periods."""

    regions: pd.DataFrame
    industries: pd.DataFrame
    shift_share: pd.DataFrame | None = None


@documented(Profiles)
def profile_regions(
    counts: pd.DataFrame,
    regions: pd.DataFrame | None = None,
    *,
    by: str | None = None,
    by_kind: StrataKind | None = None,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_plants: int = 50,
    **settings: Any,
) -> ProfileResult:
    """Find each region's specialities, its specialisation and diversity, and its shift-share.

    Parameters
    ----------
    counts
        `region`, `industry`, and `plants`, `employment` or both; or one row a plant, with
        `industry` and either `region`, `lon` and `lat`, or point geometry.
    regions
        Polygons or centres with `region`, and optionally `name`. It is needed only to name the
        regions, or to place plants that have just coordinates.

    Returns
    -------
    ProfileResult
        Its attributes are the result tables `regions`, `industries` and `shift_share`.

    Examples
    --------
    >>> example = agglom.load_example()
    >>> result = agglom.profile_regions(example.establishments, example.regions, digits=3)
    >>> result.industries.query("region == '48201' and q_value <= 0.05")
    """
    options = settings_from(Profiles, "profile_regions", min_plants=min_plants, **settings)
    with working(seed=1, cores=1) as work:
        data = regional_from(
            counts,
            "counts",
            work.notes,
            regions=regions,
            by=by,
            by_kind=by_kind,
            columns=columns,
            crs=crs,
            digits=digits,
        )
        results = profile_all(data, selection(None, digits, 1), options)
    return ProfileResult.of(PRESENTER, results, options, by, ProfileFigures(leading=_DESCRIBED))


@documented()
def plot_profile(
    result: ProfileResult,
    region: str | int,
    *,
    stratum: str | int | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw a region's leading industries: their location quotients, with 95% intervals.

    Parameters
    ----------
    result
        From `profile_regions`.
    region
        A region's code, or its name if no other has it.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> example = agglom.load_example()
    >>> result = agglom.profile_regions(example.establishments, example.regions, digits=3)
    >>> axes = agglom.plot_profile(result, "48201")
    """
    from agglom.analyses.profiles.exhibits.figures import draw_profile

    named = result.regions.loc[result.regions["name"] == region, "region"].unique()
    if str(region) not in set(result.regions["region"]) and len(named):
        if len(named) > 1:
            raise InputError(
                f"Several regions are called {region}. Give a code: {examples(named)}."
            )
        region = named[0]
    cells = result._rows(result.industries, stratum, region=region)
    axes = axes_for(ax, 6, 3.6)
    draw_profile(axes, cells, Names())
    axes.set_title(f"The leading industries of {cells['region_name'].iloc[0]}", parse_math=False)
    if cells["plants"].count():
        axes.legend(frameon=False)
    return axes
