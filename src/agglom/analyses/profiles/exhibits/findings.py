"""The sentences on regions. Each stays true if it is quoted alone."""

from typing import Any

import pandas as pd

from agglom.analyses.profiles.exhibits.rankings import (
    featured_regions,
    has_plants,
    main_growth,
    ranked_regions,
    specialities_in,
    with_sound_job_quotients,
)
from agglom.analyses.profiles.results import IN_NO_TOTAL
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.core.phrases import counted, listed
from agglom.core.results import grouped
from agglom.regional.counts import NO_DATA
from agglom.regional.memberships import MEMBERSHIPS
from agglom.report.names import Names, region_labels
from agglom.report.view import View, highest_first
from agglom.report.wording import capitalised, format_number, interval, level, some, times

_NAMED = 3


def findings(view: View[Profiles]) -> list[str]:
    labels = region_labels(view["regions"])
    sentences = [_all_regions(view), _largest_on_jobs(view, labels)]
    regions = view["regions"].set_index("region")
    specialities = specialities_in(view)
    for code in featured_regions(view):
        if code not in regions.index:
            continue
        region: Any = regions.loc[code]
        cells = specialities[specialities["region"] == code]
        parts = [_specialities(labels[code], region, cells, view.names), _known_jobs(region)]
        parts += _areas(view, code)
        sentences.append(" ".join(filter(None, parts)))
    return sentences


def _all_regions(view: View[Profiles]) -> str:
    names = view.names
    if not has_plants(view) and not view["regions"]["employment"].count():
        return NO_DATA
    if not has_plants(view):
        return (
            "The counts have only jobs, so the quotients are on jobs and have no test. Intervals, "
            "specialisation and diversity need plants."
        )
    large = f"at least {names.counted(max(view.settings.min_plants, 1))}"
    ranked = ranked_regions(view)
    if ranked.empty:
        return f"No region has {large}, so none is ranked. profiles.min_plants lowers that limit."
    found = int((ranked["specialities"] > 0).sum())
    text = (
        f"Of {counted(len(ranked), 'region')} with {large}, {some(found, 'has', 'have')} a "
        f"speciality: an industry with more {names.units} than chance allows, with each region's "
        f"false discovery rate held to {level(LEVEL)}."
    )
    if len(ranked) > 1 and ranked["diversity"].count():
        text += (
            " The median region has a specialisation of "
            f"{format_number(ranked['specialisation'].median())}, where random "
            f"{names.units} give 0, "
            f"and is as varied as {times(ranked['diversity'].median())} equal industries."
        )
    return text


def largest_on_jobs(view: View[Profiles]) -> Any:
    """The cell whose jobs are furthest above its share, or None."""
    cells = with_sound_job_quotients(view, view["industries"])
    above = cells[cells["employment_quotient"] > 1]
    if above.empty:
        return None
    return highest_first(above, "strength_on_jobs").iloc[0]


def _largest_on_jobs(view: View[Profiles], labels: pd.Series) -> str:
    names = view.names
    cell = largest_on_jobs(view)
    if cell is None:
        return ""
    text = (
        f"On jobs, which have no test, {labels[cell['region']]} has "
        f"{times(cell['employment_quotient'])} times its share of industry "
        f"{names.label(cell['industry'])}, with {cell['employment']:,.0f} jobs."
    )
    if pd.notna(cell["location_quotient"]):
        text += f" On {names.units}, it has {times(cell['location_quotient'])} times its share."
    return text


def _specialities(label: str, region: pd.Series, cells: pd.DataFrame, names: Names) -> str:
    if pd.isna(region["plants"]):
        if cells.empty:
            return ""
        each = []
        for cell in cells.head(_NAMED).to_dict("records"):
            share = f"{times(cell['employment_quotient'])} times its share"
            each.append(f"{names.label(cell['industry'])} ({share})")
        return capitalised(f"{label} stands out most in the jobs of {listed(each)}.")
    if cells.empty:
        return capitalised(
            f"{label}, with {names.counted(region['plants'])}, has no speciality beyond chance."
        )
    each = []
    for cell in cells.head(_NAMED).to_dict("records"):
        share = f"{times(cell['location_quotient'])} times its share"
        figures = f"{names.counted(cell['plants'])}, {share}, {interval(cell['low'], cell['high'])}"
        if pd.notna(cell["employment_quotient"]):
            figures += f"; {times(cell['employment_quotient'])} times on jobs"
        each.append(f"{names.label(cell['industry'])} ({figures})")
    led_by = ", led by" if len(cells) > _NAMED else ":"
    return capitalised(
        f"{label} has {counted(len(cells), 'speciality', 'specialities')}{led_by} {listed(each)}."
    )


def _known_jobs(region: pd.Series) -> str:
    if region["lacks_total"]:
        return IN_NO_TOTAL
    if not region["employment_known"] < 0.995:
        return ""
    return f"Of its jobs, {region['employment_known']:.0%} are known by industry."


def _areas(view: View[Profiles], code: str) -> list[str]:
    """The sentences on the clusters and districts that a region lies in."""
    names = view.names
    if MEMBERSHIPS not in view:
        return []
    areas = view[MEMBERSHIPS][view[MEMBERSHIPS]["region"] == code]
    if areas.empty:
        return ["It lies in no cluster that passed the tests."]
    # A cluster and a district of the same regions tie, and rounding errors must not order them.
    areas = areas.round({"location_quotient": 9})
    sentences = []
    for kind, rows in grouped(highest_first(areas, "location_quotient"), "kind").items():
        each = [
            f"{names.label(row['industry'])} ({row['label']})"
            for row in rows.head(_NAMED).to_dict("records")
        ]
        which = ", most markedly those of" if len(rows) > _NAMED else ", of"
        sentences.append(f"It lies in {counted(len(rows), kind)}{which} {listed(each)}.")
    return sentences


def signed(amount: float) -> str:
    return f"{amount:+z,.0f}".replace("-", "−")


def comparisons(view: View[Profiles]) -> list[str]:
    growth = main_growth(view)
    labels = region_labels(view["regions"])
    sentences = []
    for code in featured_regions(view):
        if code not in growth.index:
            continue
        row: Any = growth.loc[code]
        what = view.names.units if row["measure"] == "plants" else "jobs"
        sentences.append(
            f"From {row['from']} to {row['to']}, the {what} of {labels[code]} changed by "
            f"{signed(row['change'])}: {signed(row['national'])} from the growth of all regions, "
            f"{signed(row['mix'])} from its mix of industries, and {signed(row['local'])} of its "
            "own."
        )
        if row["partly_known"]:
            sentences[-1] += f" {row['note']}"
    return sentences
