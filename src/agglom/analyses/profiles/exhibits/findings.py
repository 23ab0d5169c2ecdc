"""The sentences on regions. Each stays true if it is quoted alone."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.profiles.exhibits.rankings import (
    has_plants,
    ranked_regions,
    region_labels,
    specialities_in,
    with_sound_job_quotients,
)
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.analyses.profiles.steps.profile import IN_NO_TOTAL, strength_of
from agglom.core.phrases import counted, listed
from agglom.core.results import Tables, grouped
from agglom.regional.counts import NO_DATA
from agglom.regional.memberships import MEMBERSHIPS
from agglom.regional.strata import Strata
from agglom.report.names import Names
from agglom.report.wording import capitalised, format_number, interval, level, some, times

_NAMED = 3


def findings_of(tables: Tables, featured: list[str], settings: Profiles, names: Names) -> list[str]:
    labels = region_labels(tables["regions"])
    sentences = [
        _all_regions(tables["regions"], labels, settings, names),
        _largest_on_jobs(tables, labels, names),
    ]
    specialities = specialities_in(tables)
    for code in (code for code in featured if code in labels):
        region = tables["regions"][tables["regions"]["region"] == code].iloc[0]
        parts = [
            _specialities(
                labels[code], region, specialities[specialities["region"] == code], names
            ),
            _known_jobs(region),
            *_areas(tables, code, names),
        ]
        sentences.append(" ".join(filter(None, parts)))
    return [sentence for sentence in sentences if sentence]


def _all_regions(regions: pd.DataFrame, labels: pd.Series, settings: Profiles, names: Names) -> str:
    if not has_plants(regions) and not regions["employment"].count():
        return NO_DATA
    if not has_plants(regions):
        return (
            "The counts have only jobs, so the quotients are on jobs and have no test. Intervals, "
            "specialisation and diversity need plants."
        )
    large = f"at least {names.counted(max(settings.min_plants, 1))}"
    ranked = ranked_regions(regions, settings)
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


def largest_on_jobs(tables: Tables) -> Any:
    """The cell whose jobs are furthest above its share, or None."""
    cells = with_sound_job_quotients(tables["industries"], tables["regions"])
    above = cells[cells["employment_quotient"] > 1]
    if above.empty:
        return None
    return above.iloc[int(np.argmax(strength_of(above, on_jobs=True)))]


def _largest_on_jobs(tables: Tables, labels: pd.Series, names: Names) -> str:
    cell = largest_on_jobs(tables)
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
        each = [
            f"{names.label(c['industry'])} ({times(c['employment_quotient'])} times its share)"
            for c in cells.head(_NAMED).to_dict("records")
        ]
        return (
            capitalised(f"{label} stands out most in the jobs of {listed(each)}.") if each else ""
        )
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
    if IN_NO_TOTAL in region["note"]:
        return IN_NO_TOTAL
    if not region["employment_known"] < 0.995:
        return ""
    return f"Of its jobs, {region['employment_known']:.0%} are known by industry."


def _areas(tables: Tables, code: str, names: Names) -> list[str]:
    if MEMBERSHIPS not in tables:
        return []
    areas = tables[MEMBERSHIPS][tables[MEMBERSHIPS]["region"] == code]
    if areas.empty:
        return ["It lies in no cluster that passed the tests."]
    sentences = []
    for kind, rows in grouped(
        areas.sort_values("location_quotient", ascending=False, kind="stable"), "kind"
    ).items():
        each = [
            f"{names.label(row['industry'])} ({row['label']})"
            for row in rows.head(_NAMED).to_dict("records")
        ]
        which = ", most markedly those of" if len(rows) > _NAMED else ", of"
        sentences.append(f"It lies in {counted(len(rows), kind)}{which} {listed(each)}.")
    return sentences


def main_growth(results: Tables) -> pd.DataFrame:
    """The shift-share from the first period to the last: of plants, or else of jobs."""
    if "shift_share" not in results:
        return pd.DataFrame()
    first, last = Strata.of(results).main_comparison()
    rows = results["shift_share"].dropna(subset="change")
    rows = rows[(rows["from"] == first) & (rows["to"] == last)]
    measure = "plants" if (rows["measure"] == "plants").any() else "employment"
    return rows[rows["measure"] == measure].set_index("region")


def signed(amount: float) -> str:
    return f"{amount:+z,.0f}".replace("-", "−")


def growth_findings(results: Tables, featured: list[str], names: Names) -> list[str]:
    growth = main_growth(results)
    labels = region_labels(results["regions"])
    sentences = []
    for code in (code for code in featured if code in growth.index):
        row: Any = growth.loc[code]
        what = names.units if row["measure"] == "plants" else "jobs"
        sentences.append(
            f"From {row['from']} to {row['to']}, the {what} of {labels[code]} changed by "
            f"{signed(row['change'])}: {signed(row['national'])} from the growth of all regions, "
            f"{signed(row['mix'])} from its mix of industries, and {signed(row['local'])} of its "
            "own."
        )
        if row["note"]:
            sentences[-1] += f" {row['note']}"
    return sentences
