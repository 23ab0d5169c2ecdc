"""The localization test on a data frame."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.core.validation import validated
from agglom.inputs.tables.establishments import clean_establishments
from agglom.inputs.tables.layouts import ESTABLISHMENTS
from agglom.inputs.tables.reader import table_from
from agglom.notebook.session import Selection, selection, working


@dataclass(frozen=True)
class LocalizationResult:
    """The tables of `localization/`. The last two are None unless pairs were asked for."""

    summary: pd.DataFrame
    curves: pd.DataFrame
    pairs: pd.DataFrame | None = None
    pair_curves: pd.DataFrame | None = None


def localization_test(
    establishments: pd.DataFrame,
    industries: Selection = None,
    *,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    digits: int | None = None,
    min_establishments: int = 10,
    seed: int = 1,
    cores: int | None = None,
    **settings: Any,
) -> LocalizationResult:
    """Test industries for localization with the K- and the L-density.

    Parameters
    ----------
    establishments
        One row a plant, with `industry` and either `lon` and `lat`, `x` and `y`, or point
        geometry. All rows are the reference population.
    industries
        A code, a pattern such as ``"31*"``, or a list of them. By default, all.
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
    Duranton and Overman (2005); Murata, Nakajima and Tamura (2016).
    """
    test = validated(Localization, settings, "localization_test")
    chosen = selection(industries, digits, min_establishments)
    with working(seed, cores) as work:
        options = {"columns": dict(columns or {}), "crs": crs and str(crs)}
        table = table_from(establishments, "establishments", ESTABLISHMENTS, work.notes, **options)
        table = clean_establishments(table, crs and str(crs), False, work.notes)
        return LocalizationResult(**localize(table, chosen, test, work))
