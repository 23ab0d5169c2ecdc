"""From the plants of a study to the sites and the subjects of each stratum."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.plants import Pool
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.subjects import Reference, Subject, subjects_of
from agglom.core.arrays import IntArray
from agglom.core.errors import InputError
from agglom.core.monte_carlo import warn_of_few_draws
from agglom.core.notes import Notes
from agglom.core.phrases import examples
from agglom.core.results import STRATUM
from agglom.curves.densities import RATIOS
from agglom.curves.verdicts import warn_if_range_too_long
from agglom.inputs.rows import label_of, report
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.chain import RegionalData
from agglom.regional.counts import require_plants
from agglom.regional.identity import UNMATCHED, same_plants
from agglom.regional.industries import (
    at_level,
    known_pairs,
    selected,
    warn_if_divided_too_finely,
)
from agglom.regional.kinds import classify_strata, warn_if_codes_revised
from agglom.regional.matching import positions_on, without_parents
from agglom.regional.regions import sites_of
from agglom.regional.settings import Industries
from agglom.regional.strata import PERIODS, Strata, for_each_stratum, strata_of, subject_in
from agglom.shards.work import Shared

_MOST_SITES_FOR_RATIOS = 500_000
_CROWD_PLANTS = 10
_CROWD_SHARE = 0.25


@dataclass(frozen=True)
class Population:
    """One stratum."""

    rows: pd.DataFrame
    """Each with its `site`, its `slot`, its number of `plants`, and the number `plant`, which it
    keeps in every stratum. A `partial` one is only a site."""
    everyone: Reference
    subjects: list[Subject]
    own_coordinates: bool
    """Whether the plants have them, rather than standing at the centres of regions."""

    @property
    def plants(self) -> pd.DataFrame:
        """The rows that can be tested."""
        return self.rows[~self.rows["partial"]]

    @property
    def testable(self) -> list[Subject]:
        return [subject for subject in self.subjects if not subject.obstacle]

    def on_largest_site(self, subject: Subject) -> int:
        """The most of its plants that stand on one site."""
        rows = subject.rows[0]
        _, site = np.unique(self.rows["site"].to_numpy()[rows], return_inverse=True)
        plants_by_site = np.bincount(site, self.rows["plants"].to_numpy()[rows])
        return int(plants_by_site.max(initial=0))

    def at_one_address(self, subject: Subject) -> bool:
        """Whether so many share a site that it may be where they are registered, as an agent's."""
        if not self.own_coordinates or subject.is_pair:
            return False
        plants = self.on_largest_site(subject)
        return plants >= _CROWD_PLANTS and plants > _CROWD_SHARE * subject.n


def populations_of(
    data: RegionalData, industries: Industries, settings: Localization
) -> tuple[Strata, dict[str, Population]]:
    notes = data.notes
    plants = data.inputs["establishments" if "establishments" in data.inputs else "counts"]
    _require_sense(plants, industries, settings)
    table = at_level(_located(plants, data), industries, notes)
    codes = selected(table, industries, notes)
    known = table.loc[~table["partial"], "industry"].unique()
    pairs = [] if settings.all_pairs else known_pairs(settings.pairs, known, "localization.pairs")
    table = table[table["x"].notna() & (table["plants"] > 0)]
    if settings.weighted:
        idle = ~(table["employment"] > 0)
        report(table, idle, "Plants with no employment are sites but not tested: {rows}.", notes)
        table = table.assign(partial=table["partial"] | idle)
    warn_of_few_draws("localization", settings.draws, settings.alpha, notes)
    least = max(2, industries.min_establishments)
    strata = classify_strata(table, data.by_kind, notes)
    warn_if_codes_revised(table, strata, least, notes)
    warn_if_divided_too_finely(table, codes, [STRATUM], least, notes)
    warn_if_divided_too_finely(table, codes, [STRATUM, "group"], least, notes)
    own_coordinates = _has_coordinates(plants) and "plants" not in plants
    table = table.assign(plant=UNMATCHED)
    if "plants" not in plants:
        as_given = table if own_coordinates else table.drop(columns=["x", "y"])
        table["plant"] = same_plants(as_given, strata.kind == PERIODS, notes)
    matched_plants = table["plant"].to_numpy().max(initial=UNMATCHED) + 1

    def population_of(stratum: str, rows: pd.DataFrame) -> Population:
        pool, rows = _in_slots(rows, settings.weighted)
        if set(settings.estimators) & set(RATIOS) and len(pool.count) > _MOST_SITES_FOR_RATIOS:
            raise InputError(
                f"{label_of(plants)}: M and m hold a table for each site, and {len(pool.count):,} "
                f"sites are more than the limit of {_MOST_SITES_FOR_RATIOS:,}. Use K and L."
            )
        first_free = matched_plants + len(table) * strata.names.index(stratum)
        rows = rows.assign(plant=_numbered(rows, first_free))
        once_each = rows.index[rows[LISTED] < 0] if LISTED in rows else rows.index
        everyone = Reference((), Shared(pool), once_each.to_numpy())
        present = set(rows["industry"].unique()) if stratum else codes
        here = [code for code in codes if code in present]
        subjects = subjects_of(rows, everyone, here, pairs, least, settings)
        if settings.groups and not any(subject.table == "groups" for subject in subjects):
            message = f"No plant has a value in '{settings.groups}', so there are no groups."
            notes.warn(subject_in("localization", stratum), message)
        population = Population(rows, everyone, subjects, own_coordinates)
        _warn_if_plants_share_address(population, subject_in(label_of(plants), stratum), notes)
        return population

    populations = for_each_stratum(strata_of(table), population_of)
    longest = max(population.everyone.pool.diameter for population in populations.values())
    warn_if_range_too_long("localization", settings.max_distance, longest, notes)
    return strata, populations


def _require_sense(plants: pd.DataFrame, industries: Industries, settings: Localization) -> None:
    label = label_of(plants)
    require_plants(plants, "localization")
    if settings.weighted and "plants" in plants:
        raise InputError(f"{label}: 'weighted' needs each plant's size, which counts do not give.")
    if settings.weighted and "employment" not in plants:
        raise InputError(f"{label}: 'weighted' needs a column 'employment'.")
    if industries.digits and (settings.sector_digits or 0) >= industries.digits:
        raise InputError(
            "localization.sector_digits must be less than industries.digits, or each industry is "
            "its own sector."
        )


def _warn_if_plants_share_address(population: Population, label: str, notes: Notes) -> None:
    crowded = []
    for subject in population.testable:
        if not subject.is_industry or not population.at_one_address(subject):
            continue
        rows = population.rows.iloc[subject.rows[0]]
        largest_site = rows["site"].mode()[0]
        x, y = rows.loc[rows["site"] == largest_site, ["x", "y"]].iloc[0]
        plants = f"{population.on_largest_site(subject):,} of {subject.n:,}"
        crowded.append(f"{subject.keys[0]} ({plants} at {x:.8g}, {y:.8g})")
    if crowded:
        notes.warn(
            label,
            f"Over a quarter of an industry's plants stand on one site: {examples(crowded)}. It "
            "may be one address at which they are registered, such as an agent's, so no finding "
            "on distances names such an industry as a leader. Counts by region still include them.",
        )


def _has_coordinates(plants: pd.DataFrame) -> bool:
    return "x" in plants and plants["x"].count() >= 2


def _located(plants: pd.DataFrame, data: RegionalData) -> pd.DataFrame:
    """The rows with `x`, `y` and `plants`. With no coordinates, plants stand at centres."""
    if "plants" not in plants:
        plants = plants.assign(plants=1)
    elif "id" not in plants:
        plants = plants.assign(id=plants["region"])
    if _has_coordinates(plants):
        return plants
    centres = data.centres
    notes = data.notes
    if "region" not in plants or centres is None or "x" not in centres:
        raise InputError(
            f"{label_of(plants)}: localization needs coordinates for at least two establishments, "
            "in the columns lon and lat, or x and y. Name your own under 'columns'. Plants "
            "with only a region need the centres of 'regions'."
        )
    plants = without_parents(centres, plants[plants["region"] != ""], notes)
    at = positions_on(centres, plants, "region", notes)
    notes.warn(
        "localization",
        f"Plants stand at the centres of their regions in {label_of(centres)}, so the curves tell "
        "nothing of distances shorter than a region is wide.",
    )
    return plants.assign(
        x=centres["x"].to_numpy()[at],
        y=centres["y"].to_numpy()[at],
        crs=pd.Series(centres["crs"].iloc[0], plants.index, "category"),
    )


def _in_slots(table: pd.DataFrame, weighted: bool) -> tuple[Pool, pd.DataFrame]:
    """The pool of all plants, and the rows with their `slot` in it and their `site`.

    The pool's order does not depend on that of the file.
    """
    sites = sites_of(table)
    # The pair counter skips far pairs along the first axis, so that should be the widest.
    widest_first = np.argsort([-np.ptp(axis) for axis in sites.xyz.T], kind="stable")
    xyz = sites.xyz[:, widest_first]
    keys = list(xyz.T)
    if weighted:
        keys.append(table["employment"].fillna(0).to_numpy())
    order = np.argsort(keys[0])
    # Only the rows that tie on the first key need the slow sort by all keys.
    same = np.diff(keys[0][order]) == 0
    tied = np.append(same, False) | np.append(False, same)
    tied_rows = order[tied]
    order[tied] = tied_rows[np.lexsort([key[tied_rows] for key in keys[::-1]])]
    differs_by_key = [np.diff(key[order]) != 0 for key in keys]
    starts_slot = np.append(True, np.any(differs_by_key, axis=0))
    slots = np.empty(len(table), np.int32)
    first = order[starts_slot]
    slots[order] = np.cumsum(starts_slot) - 1
    # A plant that is listed under a second industry is still one site.
    counted_once = table["plants"]
    if LISTED in table:
        counted_once = counted_once.where(table[LISTED] < 0, 0)
    count = np.bincount(slots, counted_once).astype(np.int64)
    weight = keys[3][first] if weighted else np.empty(0)
    xyz = xyz[first]
    site = slots.astype(np.int64)
    if weighted:  # A site then has a slot for each size of plant.
        starts_site = np.diff(xyz, axis=0).any(axis=1)
        site_of_slot = np.append(0, np.cumsum(starts_site))
        site = site_of_slot[slots]
    rows = table.assign(slot=slots, site=site).reset_index(drop=True)
    return Pool(replace(sites, xyz=xyz), count, weight), rows


def _numbered(rows: pd.DataFrame, first_free: int) -> IntArray:
    """The plants' numbers. A row that matches no other gets its own, by its site and size."""
    slot_then_size = (rows["slot"].to_numpy(np.int64) << 32) + rows["plants"].to_numpy()
    order = np.argsort(slot_then_size)
    fresh = np.empty(len(rows), np.int64)
    fresh[order] = first_free + np.arange(len(rows))
    return np.where(rows["plant"] == UNMATCHED, fresh, rows["plant"])
