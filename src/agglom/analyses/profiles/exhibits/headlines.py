"""The headlines on regions: their growth, and the leading speciality.

They are about the first region of `figures.regions`, if there is one.
"""

from typing import Any

from agglom.analyses.profiles.exhibits.findings import largest_on_jobs
from agglom.analyses.profiles.exhibits.rankings import (
    has_plants,
    listed_regions,
    main_growth,
    ranked_regions,
    specialities_in,
    strongest,
)
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.core.phrases import counted
from agglom.report.names import cuttable, region_labels
from agglom.report.view import View
from agglom.report.wording import interval, level, some, times


def headlines(view: View[Profiles]) -> dict[str, str]:
    leading = view.leading
    if not leading:
        return {}
    return {
        "growth": _growth(leading),
        "speciality": _speciality(leading),
        "jobs": _on_jobs(leading),
        "count": _count(leading),
    }


def how_tested(view: View[Profiles]) -> str:
    if not has_plants(view):
        return "Quotients on jobs have no test, since the jobs of one employer are not independent."
    text = (
        f"A region's share is its part of all {view.names.units}. False discoveries are held to "
        f"{level(LEVEL)} in each region."
    )
    if "shift_share" in view or view["regions"]["employment"].count():
        text += " Figures on jobs or on growth have no test."
    return text


def _growth(view: View[Profiles]) -> str:
    growth = main_growth(view.whole)
    listed = listed_regions(view)
    candidates = listed[:1] or ranked_regions(view)["region"]
    rows = growth[growth.index.isin(candidates)]
    if rows.empty or (not listed and rows["local"].max() < 1):
        return ""
    code = rows["local"].idxmax()
    row: Any = rows.loc[code]
    if row["measure"] == "plants":
        what = view.names.units
    elif row["partly_known"]:
        what = "known jobs"
    else:
        what = "jobs"
    verb = "gained" if row["change"] >= 0 else "lost"
    side = "above" if row["local"] >= 0 else "below"
    best = ""
    if len(rows) > 1:
        among = "region" if len(rows) == len(growth) else "large region"
        best = f", the best of any {among}"
    return view.names.headline(
        f"from {cuttable(row['from'])} to {cuttable(row['to'])}, {_region(view, code)} {verb} "
        f"{abs(row['change']):,.0f} {cuttable(what)}, ending {abs(row['local']):,.0f} {side} what "
        f"its mix of industries would give{best}."
    )


def _speciality(view: View[Profiles]) -> str:
    if not has_plants(view):
        return ""
    if listed := listed_regions(view):
        cells = specialities_in(view)
        cells = cells[cells["region"] == listed[0]]
    else:
        cells = strongest(view)
    if cells.empty:
        return ""
    cell = cells.iloc[0]
    industry = cuttable(view.names.spoken(cell["industry"]))
    plants = cuttable(view.names.counted(cell["plants"]))
    return view.headline_on_stratum(
        f"{_region(view, cell['region'])} has {times(cell['location_quotient'])} times its share "
        f"of {industry} ({interval(cell['low'], cell['high'])}), with {plants}."
    )


def _on_jobs(view: View[Profiles]) -> str:
    cell = largest_on_jobs(view)
    if cell is None:
        return ""
    industry = cuttable(view.names.spoken(cell["industry"]))
    return view.headline_on_stratum(
        f"{_region(view, cell['region'])} has {times(cell['employment_quotient'])} times its share "
        f"of the jobs in {industry}, with {cell['employment']:,.0f} jobs."
    )


def _count(view: View[Profiles]) -> str:
    ranked = ranked_regions(view)
    if not has_plants(view) or ranked.empty:
        return ""
    found = some(int((ranked["specialities"] > 0).sum()), "has", "have")
    return view.headline_on_stratum(
        f"of {counted(len(ranked), 'region')} with {view.settings.min_plants:,} "
        f"{view.names.units} or more, {found} at least one clear speciality."
    )


def _region(view: View[Profiles], code: Any) -> str:
    return cuttable(region_labels(view.whole["regions"])[code])
