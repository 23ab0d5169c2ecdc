"""The headlines on regions: their growth, and the leading speciality."""

from typing import Any

import pandas as pd

from agglom.analyses.profiles.exhibits.findings import largest_on_jobs, main_growth
from agglom.analyses.profiles.exhibits.rankings import (
    has_plants,
    ranked_regions,
    region_labels,
    specialities_in,
    strongest,
)
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.core.phrases import counted
from agglom.core.results import Tables, unstacked
from agglom.regional.strata import Strata
from agglom.report.names import MOST_HEADLINES, Names
from agglom.report.wording import interval, level, some, times


def headlines_of(results: Tables, listed: list[str], settings: Profiles, names: Names) -> list[str]:
    """They are about the first of the `listed` regions, if there is one."""
    strata = Strata.of(results)
    labels = region_labels(results["regions"])
    tables = unstacked(results, "regions")[strata.leading]
    ranked = ranked_regions(tables["regions"], settings)
    sentences = [_growth(main_growth(results), listed, ranked, labels, names)]
    if has_plants(tables["regions"]):
        cells = specialities_in(tables) if listed else strongest(tables, settings)
        cells = cells[cells["region"] == listed[0]] if listed else cells
        sentences.append(_speciality(cells, strata, labels, names))
    cell = largest_on_jobs(tables)
    if cell is not None:
        share = f"has {times(cell['employment_quotient'])} times its share of the jobs"
        sentences.append(
            names.headline(
                lambda where, region, name: strata.said_of(
                    where, f"{region} {share} in {name}, with {cell['employment']:,.0f} jobs."
                ),
                *(strata.leading, labels[cell["region"]], names.spoken(cell["industry"])),
            )
        )
    if has_plants(tables["regions"]) and len(ranked):
        found = some(int((ranked["specialities"] > 0).sum()), "has", "have")
        regions = (
            f"{counted(len(ranked), 'region')} with {settings.min_plants:,} {names.units} or more"
        )
        claim = f"of {regions}, {found} at least one clear speciality."
        sentences.append(names.headline(lambda where: strata.said_of(where, claim), strata.leading))
    return [sentence for sentence in sentences if sentence][:MOST_HEADLINES]


def how_tested(results: Tables, names: Names) -> str:
    if not has_plants(results["regions"]):
        return "Quotients on jobs have no test, since the jobs of one employer are not independent."
    text = (
        f"A region's share is its part of all {names.units}. False discoveries are held to "
        f"{level(LEVEL)} in each region."
    )
    if "shift_share" in results or results["regions"]["employment"].count():
        text += " Figures on jobs or on growth have no test."
    return text


def _growth(
    growth: pd.DataFrame, listed: list[str], ranked: pd.DataFrame, labels: pd.Series, names: Names
) -> str:
    rows = growth[growth.index.isin(listed[:1] or ranked["region"])]
    if rows.empty or (not listed and rows["local"].max() < 1):
        return ""
    code = rows["local"].idxmax()
    row: Any = rows.loc[code]
    what = names.units if row["measure"] == "plants" else "known jobs" if row["note"] else "jobs"
    most = ""
    if len(rows) > 1:
        most = f", the best of any {'region' if len(rows) == len(growth) else 'large region'}"
    verb = "gained" if row["change"] >= 0 else "lost"
    amount = f"{verb} {abs(row['change']):,.0f}"
    gap = f"{abs(row['local']):,.0f} {'above' if row['local'] >= 0 else 'below'}"
    against = f"ending {gap} what its mix of industries would give{most}"
    return names.headline(
        lambda first, last, region, units: (
            f"from {first} to {last}, {region} {amount} {units}, {against}."
        ),
        *(row["from"], row["to"], labels[code], what),
    )


def _speciality(cells: pd.DataFrame, strata: Strata, labels: pd.Series, names: Names) -> str:
    if cells.empty:
        return ""
    cell = cells.iloc[0]
    share = f"has {times(cell['location_quotient'])} times its share"
    ends = interval(cell["low"], cell["high"])
    return names.headline(
        lambda where, region, name, plants: strata.said_of(
            where, f"{region} {share} of {name} ({ends}), with {plants}."
        ),
        *(
            strata.leading,
            labels[cell["region"]],
            names.spoken(cell["industry"]),
            names.counted(cell["plants"]),
        ),
    )
