"""Which regions and specialities lead in one stratum."""

import pandas as pd

from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.analyses.profiles.steps.profile import IN_NO_TOTAL, strength_of
from agglom.core.results import Tables
from agglom.inputs.cells.codes import matches
from agglom.inputs.cells.codes import unmatched as unmatched_codes


def has_plants(regions: pd.DataFrame) -> bool:
    return bool(regions["plants"].count())


def ranked_regions(regions: pd.DataFrame, settings: Profiles) -> pd.DataFrame:
    """Those that are large enough, the most specialised first. With jobs alone, the largest."""
    if not has_plants(regions):
        return regions[regions["employment"] > 0].sort_values(
            "employment", ascending=False, kind="stable"
        )
    large = regions[regions["plants"] >= max(settings.min_plants, 1)]
    return large.sort_values("specialisation", ascending=False, kind="stable")


def specialities_in(tables: Tables) -> pd.DataFrame:
    """Each region's, the strongest first. With jobs alone they are untested: all above 1."""
    cells = tables["industries"]
    if has_plants(tables["regions"]):
        return cells[cells["q_value"] <= LEVEL]
    return cells[cells["employment_quotient"] > 1]


def with_sound_job_quotients(cells: pd.DataFrame, regions: pd.DataFrame) -> pd.DataFrame:
    """A region whose total lacks its withheld jobs would lead for that reason alone."""
    inflated = regions.loc[regions["note"].str.contains(IN_NO_TOTAL, regex=False), "region"]
    return cells[~cells["region"].isin(inflated)]


def strongest(tables: Tables, settings: Profiles) -> pd.DataFrame:
    """Each large region's first speciality, the strongest first.

    One region in twenty has a speciality by chance, so these must also stand out among all regions.
    """
    regions = ranked_regions(tables["regions"], settings)
    first = specialities_in(tables).drop_duplicates("region")
    if not has_plants(regions):
        first = with_sound_job_quotients(first, regions)
    first = first[
        first["region"].isin(regions["region"]) & ~(first["q_value"] * len(regions) > LEVEL)
    ]
    return first.iloc[(-strength_of(first)).argsort(kind="stable")]


def listed_regions(regions: pd.DataFrame, wanted: list[str]) -> list[str]:
    """The codes of the regions that have these codes or names, in the order of the wishes."""
    found: list[str] = []
    for pattern in wanted:
        fits = [
            matches(code, [pattern]) or matches(name, [pattern])
            for code, name in regions[["region", "name"]].to_numpy()
        ]
        found += list(regions.loc[fits, "region"])
    return list(dict.fromkeys(found))


def unknown_regions(regions: pd.DataFrame, wanted: list[str]) -> list[str]:
    return unmatched_codes(wanted, {*regions["region"], *regions["name"]})


def region_labels(regions: pd.DataFrame) -> pd.Series:
    """By code. A name that recurs, as Washington does, gets its code."""
    regions = regions.drop_duplicates("region")
    names = regions["name"]
    codes = regions["region"]
    labels = names.mask(names.duplicated(keep=False), names + " (" + codes + ")")
    return labels.mask(names == codes, "region " + codes).set_axis(codes)
