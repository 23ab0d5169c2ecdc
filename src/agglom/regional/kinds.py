"""Whether a study's strata are periods, places or classes."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from itertools import pairwise

import pandas as pd

from agglom.core.advice import advice
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.core.results import STRATUM
from agglom.inputs.cells.codes import ordered
from agglom.regional.regions import sites_of
from agglom.regional.strata import CLASSES, PERIODS, PLACES, Strata, strata_of

_SITES_APART = 0.8
"""Places have this share of their sites to themselves, and nearest to others of their own."""
_TIE = 1 + 1e-6
_MEANINGS = {
    PERIODS: "Each is compared with the next, and the first with the last.",
    PLACES: "Each has only its own part of the map.",
    CLASSES: "They share one map.",
}


def classify_strata(plants: pd.DataFrame, by_kind: str | None, notes: Notes) -> Strata:
    """`plants` has a column `plants`, and each row's site as `x` and `y`, or else as `region`."""
    if by_kind not in (None, *_MEANINGS):
        raise ValueError(f"by_kind is {by_kind}")
    if STRATUM not in plants:
        return Strata("", {"": float(plants["plants"].sum())}, {})
    sizes = plants.groupby(STRATUM)["plants"].sum()
    names = ordered(sizes.index)
    years = _years(names)
    if by_kind:
        kind = by_kind
    elif years:
        kind = PERIODS
    elif _lie_apart(plants):
        kind = PLACES
    else:
        kind = CLASSES
    if kind != PERIODS:
        years = {}
    elif not years and all(re.fullmatch(r"\d+(\.\d+)?", name) for name in names):
        years = {name: float(name) for name in names}
    if years:
        names.sort(key=lambda name: years[name])
    remedy = "" if by_kind else " 'by_kind' overrides this."
    notes.inform(
        "by",
        f"{counted(len(names), 'stratum', 'strata')}, taken as {kind}: {examples(names)}. "
        f"{_MEANINGS[kind]}{remedy}",
    )
    return Strata(kind, {name: float(sizes[name]) for name in names}, years)


def warn_if_codes_revised(table: pd.DataFrame, strata: Strata, least: int, notes: Notes) -> None:
    """Warn if sizeable industries vanish while others appear, as when codes are revised."""
    if strata.kind != PERIODS:
        return
    rows = table[(table["plants"] > 0) & ~table["partial"]]
    sizes = rows.groupby(["industry", STRATUM])["plants"].sum().unstack(fill_value=0)
    periods = [name for name in strata.names if name in sizes]
    for first, second in pairwise(periods):
        vanished = sizes.index[(sizes[first] >= least) & (sizes[second] == 0)]
        appeared = sizes.index[(sizes[first] == 0) & (sizes[second] >= least)]
        if len(vanished) and len(appeared):
            remedy = advice(
                "map the old codes to the new with 'recode', or merge them with 'digits'",
                "replace the old codes, or merge them with digits=",
            )
            notes.warn(
                "by",
                f"From {first} to {second}, the industries {examples(ordered(vanished))} vanish "
                f"and {examples(ordered(appeared))} appear. If the classification was revised, "
                f"{remedy}.",
            )


def _years(names: Collection[str]) -> dict[str, float]:
    """When each stratum was, if all are years or dates."""
    for day_first in (True, False):
        with suppress(ValueError):
            return {name: _as_year(name, day_first) for name in names}
    return {}


def _as_year(text: str, day_first: bool) -> float:
    """A year, a quarter or a date as a fractional year. Raises ValueError for any other text."""
    if found := re.fullmatch(r"(\d{4})(?:[- ]?[Qq]([1-4]))?", text):
        year = int(found[1])
        month = 3 * int(found[2] or 1) - 2
        day = 1
    elif found := re.fullmatch(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[ T].*)?)?", text):
        year = int(found[1])
        month = int(found[2])
        day = int(found[3] or 1)
    elif found := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text):
        day = int(found[1] if day_first else found[2])
        month = int(found[2] if day_first else found[1])
        year = int(found[3])
    else:
        raise ValueError(text)
    if not 1700 <= year <= 2100:  # Codes of regions and industries also have four digits.
        raise ValueError(text)
    return year + (date(year, month, day) - date(year, 1, 1)).days / 365.25


def _lie_apart(plants: pd.DataFrame) -> bool:
    """Whether each stratum has its own part of the map, as `_SITES_APART` defines it."""
    site = ["x", "y"] if "x" in plants else ["region"]
    sites = plants[plants["plants"] > 0].dropna(subset=site).drop_duplicates([STRATUM, *site])
    sites = sites.reset_index(drop=True)
    sites = sites.assign(apart=~sites.duplicated(site, keep=False))
    if sites[STRATUM].nunique() < 2 or not _mostly_apart(sites):
        return False
    if "x" in sites:
        nearest_of_all = _nearest_other(sites.drop_duplicates(site))
        for rows in strata_of(sites).values():
            if len(rows) > 1:  # A place of one site has no other of its own.
                limit = _TIE * nearest_of_all.reindex(rows.index)
                sites.loc[rows.index, "apart"] &= _nearest_other(rows) <= limit
    return _mostly_apart(sites)


def _mostly_apart(sites: pd.DataFrame) -> bool:
    return bool((sites.groupby(STRATUM)["apart"].mean() >= _SITES_APART).all())


def _nearest_other(sites: pd.DataFrame) -> pd.Series:
    """The straight-line distance from each site to the nearest other one."""
    from scipy.spatial import KDTree

    points = sites_of(sites).xyz
    distances, _ = KDTree(points).query(points, 2)  # The nearest is the site itself.
    return pd.Series(distances[:, 1], sites.index)
