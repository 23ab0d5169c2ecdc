"""Which regions and specialities lead."""

import pandas as pd

from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.inputs.cells.codes import matches
from agglom.report.view import View, highest_first


def has_plants(view: View[Profiles]) -> bool:
    return bool(view["regions"]["plants"].count())


def ranked_regions(view: View[Profiles]) -> pd.DataFrame:
    """Those that are large enough, the most specialised first. With jobs alone, the largest."""
    regions = view["regions"]
    if not has_plants(view):
        return highest_first(regions[regions["employment"] > 0], "employment")
    large = regions[regions["plants"] >= max(view.settings.min_plants, 1)]
    return highest_first(large, "specialisation")


def specialities_in(view: View[Profiles]) -> pd.DataFrame:
    """Each region's, the strongest first. With jobs alone they are untested: all above 1."""
    cells = view["industries"]
    if has_plants(view):
        return cells[cells["q_value"] <= LEVEL]
    return cells[cells["employment_quotient"] > 1]


def with_sound_job_quotients(view: View[Profiles], cells: pd.DataFrame) -> pd.DataFrame:
    """A region whose total lacks its withheld jobs would lead for that reason alone."""
    regions = view["regions"]
    return cells[~cells["region"].isin(regions.loc[regions["lacks_total"], "region"])]


def strongest(view: View[Profiles]) -> pd.DataFrame:
    """Each large region's first speciality, the strongest first."""
    regions = ranked_regions(view)
    first = specialities_in(view).drop_duplicates("region")
    first = first[first["region"].isin(regions["region"])]
    if has_plants(view):
        # One region in twenty has a speciality by chance, so these must stand out among all.
        first = first[first["q_value"] * len(regions) <= LEVEL]
    else:
        first = with_sound_job_quotients(view, first)
    return highest_first(first, "strength")


def listed_regions(view: View[Profiles]) -> list[str]:
    """The codes of the regions that `figures.regions` names, in its order."""
    regions = view.whole["regions"].drop_duplicates("region")
    found: list[str] = []
    for pattern in view.figures.regions:
        for code, name in zip(regions["region"], regions["name"], strict=True):
            if matches(code, [pattern]) or matches(name, [pattern]):
                found.append(code)
    return list(dict.fromkeys(found))


def featured_regions(view: View[Profiles]) -> list[str]:
    """Those that are drawn and described, the same in every stratum."""
    listed = listed_regions(view)
    if listed or not view.leading:
        return listed
    return list(strongest(view.leading)["region"].head(view.figures.leading))


def main_growth(view: View[Profiles]) -> pd.DataFrame:
    """By region, the shift-share from the first period to the last: of plants, or else of jobs."""
    if "shift_share" not in view:
        return pd.DataFrame()
    rows = view.main_comparison("shift_share", tested_by="change")
    measure = "plants" if (rows["measure"] == "plants").any() else "employment"
    return rows[rows["measure"] == measure].set_index("region")
