"""The profiles of all regions."""

import numpy as np
import pandas as pd

from agglom.analyses.profiles.methods import regions as indexes
from agglom.analyses.profiles.methods import specialities
from agglom.analyses.profiles.results import IN_NO_TOTAL, INDUSTRIES, REGIONS
from agglom.analyses.profiles.settings import LEVEL, Profiles
from agglom.analyses.profiles.steps.compare import compare_periods
from agglom.core.arrays import FloatArray
from agglom.core.indexes import location_quotient
from agglom.core.monte_carlo import q_values
from agglom.core.notes import Notes
from agglom.core.phrases import counted
from agglom.core.results import Tables, with_plain_counts
from agglom.inputs.cells.codes import ordered
from agglom.regional.chain import RegionalData
from agglom.regional.counts import NO_DATA, Counts
from agglom.regional.jobs import Jobs
from agglom.regional.regions import region_names
from agglom.regional.settings import Industries
from agglom.regional.strata import PLACES, subject_in, tables_by_stratum

_NO_JOBS = "The jobs of all regions are withheld."


def profile_all(data: RegionalData, industries: Industries, settings: Profiles) -> Tables:
    counts = data.counts_by_stratum(industries)
    regions = pd.DataFrame({"region": data.regions["region"], "name": region_names(data.regions)})

    def profile(stratum: str, its_counts: Counts) -> Tables:
        tables = _profile(its_counts, regions, settings)
        warn_if_jobs_withheld(its_counts, subject_in("profiles", stratum), data.notes)
        if data.strata.kind == PLACES:  # The rest of the map belongs to other places.
            tables["regions"] = tables["regions"].iloc[np.unique(its_counts.cells["position"])]
        return tables

    results = tables_by_stratum(counts, profile) | {"strata": data.strata.table()}
    return {**results, **compare_periods(counts, data.strata, regions["region"])}


def warn_if_jobs_withheld(counts: Counts, subject: str, notes: Notes) -> None:
    if not counts.withheld_cells:
        return
    listed_cells = counts.cells[~counts.cells["partial"]]
    sentences = [
        f"Jobs are withheld in {counts.withheld_cells:,} of {len(listed_cells):,} cells, which get "
        "no quotient on jobs."
    ]
    known = listed_cells["employment"].sum()
    if counts.jobs and known < counts.jobs.of_region.sum():
        sentences.append(
            f"Of all published jobs, {known / counts.jobs.of_region.sum():.0%} are known by "
            "industry. regions.csv has each region's share."
        )
    untotalled = int(counts.jobs.lacks_total.sum()) if counts.jobs else 0
    if untotalled:
        sentences.append(
            f"In {counted(untotalled, 'region')} no total holds them, so the other quotients on "
            "jobs are too high there."
        )
    notes.warn(subject, " ".join(sentences))


def _profile(counts: Counts, regions: pd.DataFrame, settings: Profiles) -> dict[str, pd.DataFrame]:
    """One stratum's tables `regions` and `industries`.

    What a total holds beyond its listed industries counts as one more, and gets no row.
    """
    cells = counts.cells.assign(employment_quotient=np.nan)
    if "employment" not in cells:
        cells["employment"] = np.nan
    has_jobs = cells["employment"] > 0
    if counts.jobs and not counts.has_plants:
        has_jobs |= cells["employment"].isna()
    cells = cells[(cells["plants"] > 0) | has_jobs].reset_index(drop=True)
    regions = regions.copy()
    remarks: dict[str, pd.Series] = {}
    if counts.has_plants:
        cells = _with_quotients(cells)
        remarks |= _add_indexes(regions, cells, settings)
    else:
        cells = cells.drop(columns="plants")
    if counts.jobs:
        cells["employment_quotient"] = counts.jobs.quotients(cells)
        remarks |= _add_jobs(regions, counts.cells, counts.jobs)
    elif counts.is_empty or counts.withheld_cells:
        remarks[NO_DATA if counts.is_empty else _NO_JOBS] = pd.Series(True, regions.index)
    regions["note"] = _notes(remarks, regions.index)

    cells = _in_order(_with_strengths(cells[~cells["partial"]]))
    named = regions.iloc[cells["position"]].set_axis(cells.index)
    cells = cells.assign(region=named["region"], region_name=named["name"], industry_name="")
    return {
        "regions": with_plain_counts(REGIONS.of(regions), "plants"),
        "industries": with_plain_counts(INDUSTRIES.of(cells), "plants"),
    }


def _with_quotients(cells: pd.DataFrame) -> pd.DataFrame:
    plants = cells["plants"].to_numpy(np.int64)
    total = int(cells["plants"].sum())
    in_region = cells.groupby("position")["plants"].transform("sum").to_numpy(np.int64)
    in_industry = cells.groupby("industry")["plants"].transform("sum").to_numpy(np.int64)
    x = in_industry / total
    expected = in_region * x
    reference_share = np.where(expected > 0, x, 0)
    low, high = specialities.share_interval(plants, in_region)
    p_values = specialities.upper_tail(plants, in_region, in_industry, total)
    cells = cells.assign(
        x=x,
        location_quotient=location_quotient(plants, expected),
        low=location_quotient(low, reference_share),
        high=location_quotient(high, reference_share),
        excess=plants - expected,
        p_value=np.where(cells["partial"], np.nan, p_values),
    )
    return cells.assign(q_value=_q_within_regions(cells))


def _q_within_regions(cells: pd.DataFrame) -> FloatArray:
    """An industry that a region lacks was tested too, and has p = 1."""
    tests = cells.loc[~cells["partial"] & (cells["plants"] > 0), "industry"].nunique()
    p_values = cells["p_value"].to_numpy()
    q = np.full(len(cells), np.nan)
    for rows in cells.groupby("position").indices.values():
        q[rows] = q_values(p_values[rows], tests)
    return q


def _add_indexes(
    regions: pd.DataFrame, cells: pd.DataFrame, settings: Profiles
) -> dict[str, pd.Series]:
    """Add the indexes on plants to `regions`. Returns remarks, each with a mask of its regions."""
    filled = indexes.Cells(
        region=cells["position"].to_numpy(),
        amount=cells["plants"].to_numpy(),
        x=cells["x"].to_numpy(),
        regions=len(regions),
    )
    squared_x = float((cells.groupby("industry")["x"].first() ** 2).sum())
    plants = pd.Series(filled.totals, regions.index)
    regions["plants"] = plants
    regions["specialisation"] = indexes.specialisation(filled, squared_x)
    regions["krugman"] = indexes.krugman_of_regions(filled)
    regions["diversity"] = indexes.diversity(filled)
    regions["specialities"] = filled.by_region((cells["q_value"] <= LEVEL).to_numpy())
    return {
        "It has no plants.": plants == 0,
        f"It has under {settings.min_plants:,} plants, so it is left out of rankings and maps.": (
            (plants > 0) & (plants < settings.min_plants)
        ),
        "Specialisation needs two plants, and two industries in the data.": (
            (plants > 0) & regions["specialisation"].isna()
        ),
        "Diversity needs two plants of one industry.": (plants > 0) & regions["diversity"].isna(),
    }


def _add_jobs(regions: pd.DataFrame, cells: pd.DataFrame, jobs: Jobs) -> dict[str, pd.Series]:
    """Add the figures on jobs to `regions`. Returns remarks, each with a mask of its regions."""
    x = cells["industry"].map(jobs.share_of_industry).fillna(0)
    withheld = cells["employment"].isna()

    def by_region(values: pd.Series) -> FloatArray:
        return np.bincount(cells["position"], values, len(regions)).astype(float)

    listed = ~cells["partial"]
    known = cells[listed & ~withheld]
    filled = indexes.Cells(
        known["position"].to_numpy(),
        known["employment"].to_numpy(),
        x[known.index].to_numpy(),
        len(regions),
    )
    of_listed = x[listed].groupby(cells["industry"]).first().sum()
    published = pd.Series(jobs.of_region, regions.index)
    lacks_some = pd.Series(jobs.lacks_some, regions.index)
    lacks_total = pd.Series(jobs.lacks_total, regions.index)
    regions["lacks_total"] = lacks_total
    regions["employment"] = published.where((published > 0) | ~lacks_some)
    x_of_withheld = by_region(x.where(withheld & listed, 0))
    regions["krugman_employment"] = indexes.krugman_of_regions(filled, of_listed - x_of_withheld)
    regions["employment_known"] = filled.totals / published.where((published > 0) & ~lacks_total)
    return {
        "Some of its jobs are withheld.": lacks_some & ~lacks_total,
        IN_NO_TOTAL: lacks_total,
        "It has no jobs.": (published == 0) & ~lacks_some,
    }


def _notes(remarks: dict[str, pd.Series], index: pd.Index) -> pd.Series:
    notes = pd.Series("", index, "str")
    for remark, applies in remarks.items():
        notes = notes.mask(applies, notes + f" {remark}")
    return notes.str.strip()


def _in_order(cells: pd.DataFrame) -> pd.DataFrame:
    """Region by region: the specialities, and then the rest, each by their strength."""
    rank_of_code = pd.Index(ordered(cells["industry"].unique())).get_indexer(cells["industry"])
    is_speciality = cells["q_value"] <= LEVEL if "q_value" in cells else np.zeros(len(cells), bool)
    keys = (
        rank_of_code,
        -np.nan_to_num(cells["strength"], nan=-np.inf),
        ~is_speciality,
        cells["position"],
    )
    return cells.iloc[np.lexsort(keys)].reset_index(drop=True)


def _with_strengths(cells: pd.DataFrame) -> pd.DataFrame:
    on_jobs = _strength(cells["employment"], cells["employment_quotient"])
    if "plants" not in cells:
        return cells.assign(strength=on_jobs, strength_on_jobs=on_jobs)
    on_plants = _strength(cells["plants"], cells["location_quotient"])
    return cells.assign(strength=on_plants, strength_on_jobs=on_jobs)


def _strength(amount: pd.Series, quotient: pd.Series) -> FloatArray:
    expected = amount / quotient.where(quotient > 0)
    return specialities.strength(amount.to_numpy(float), expected.to_numpy(float))
