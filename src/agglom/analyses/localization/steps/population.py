"""From the plants of a study to what is tested, and against which sites."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.plants import NOBODY, Moves, Pool, Unit
from agglom.analyses.localization.settings import Localization
from agglom.core.arrays import IntArray
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, warn_of_few_draws
from agglom.core.results import STRATUM, grouped
from agglom.curves.densities import RATIOS
from agglom.curves.verdicts import question_range
from agglom.inputs.cells.codes import each, ordered
from agglom.inputs.rows import label_of, report
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.chain import RegionalData
from agglom.regional.industries import (
    at_level,
    cut_to,
    known_pairs,
    question_division,
    selected,
    too_small,
)
from agglom.regional.kinds import classify_strata, question_revision
from agglom.regional.matching import positions_on, without_parents
from agglom.regional.regions import sites_of
from agglom.regional.settings import Industries
from agglom.regional.strata import Strata, for_each_stratum, strata_of, subject_in
from agglom.shards.work import Shared

_MOST_SITES_FOR_RATIOS = 500_000


@dataclass(frozen=True, eq=False)
class Reference:
    """A pool of sites, with the name from which its draws take their streams."""

    name: tuple[str, ...]
    shared: Shared

    @property
    def pool(self) -> Pool:
        return self.shared.value

    def within(self, slots: IntArray, *name: str) -> tuple["Reference", IntArray]:
        """The pool of these plants alone, and the slots of this pool that it has."""
        return Reference(name, Shared(self.pool.only(slots))), np.unique(slots)


@dataclass(frozen=True, eq=False)
class Subject:
    """An industry, a group within one, or a pair."""

    table: str
    keys: tuple[str, ...]
    reference: Reference
    unit: Unit
    estimators: tuple[str, ...]
    obstacle: str = ""

    @property
    def n(self) -> int:
        return len(self.unit.first) + len(self.unit.second)

    def moves(self, seed: int, pair_sites: str) -> list[Moves]:
        """The tests that must all reject. Streams go by what stays, so that draws can be shared."""
        name = "localization", *self.reference.name
        if not self.unit.across:
            return [Moves(Streams.of(seed, *name))]
        if pair_sites != "conditional":
            return [Moves(Streams.of(seed, *name, "pair", *self.keys), pair_sites)]
        sides = zip(self.keys, ("second", "first"), strict=True)
        return [Moves(Streams.of(seed, *name, "around", stays), moved) for stays, moved in sides]


@dataclass(frozen=True)
class Population:
    """One stratum."""

    rows: pd.DataFrame
    """Each with its `slot` and its number of `plants`. A `partial` one is only a site."""
    everyone: Reference
    subjects: list[Subject]

    @property
    def plants(self) -> pd.DataFrame:
        """The rows that can be tested."""
        return self.rows[~self.rows["partial"]]

    @property
    def testable(self) -> list[Subject]:
        return [subject for subject in self.subjects if not subject.obstacle]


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
    question_revision(table, strata, least, notes)
    question_division(table, codes, [STRATUM], least, notes)
    question_division(table, codes, [STRATUM, "group"], least, notes)

    def population_of(stratum: str, rows: pd.DataFrame) -> Population:
        pool, rows = _in_slots(rows, settings.weighted)
        if set(settings.estimators) & set(RATIOS) and len(pool.count) > _MOST_SITES_FOR_RATIOS:
            raise InputError(
                f"{label_of(plants)}: M and m hold a table for each site, and {len(pool.count):,} "
                f"sites are more than the limit of {_MOST_SITES_FOR_RATIOS:,}. Use K and L."
            )
        everyone = Reference((), Shared(pool))
        present = set(rows["industry"].unique()) if stratum else codes
        subjects = _subjects(rows, everyone, [c for c in codes if c in present], pairs, settings)
        checked = [replace(subject, obstacle=_obstacle(subject, least)) for subject in subjects]
        if settings.groups and not any(subject.table == "groups" for subject in checked):
            message = f"No plant has a value in '{settings.groups}', so there are no groups."
            notes.warn(subject_in("localization", stratum), message)
        return Population(rows, everyone, checked)

    populations = for_each_stratum(strata_of(table), population_of)
    longest = max(population.everyone.pool.diameter for population in populations.values())
    question_range("localization", settings.max_distance, longest, notes)
    return strata, populations


def _require_sense(plants: pd.DataFrame, industries: Industries, settings: Localization) -> None:
    label = label_of(plants)
    if settings.weighted and "plants" in plants:
        raise InputError(f"{label}: 'weighted' needs each plant's size, which counts do not give.")
    if settings.weighted and "employment" not in plants:
        raise InputError(f"{label}: 'weighted' needs a column 'employment'.")
    if industries.digits and (settings.sector_digits or 0) >= industries.digits:
        raise InputError(
            "localization.sector_digits must be less than industries.digits, or each industry is "
            "its own sector."
        )


def _located(plants: pd.DataFrame, data: RegionalData) -> pd.DataFrame:
    """The rows with `x`, `y` and `plants`. With no coordinates, plants stand at centres."""
    if "plants" not in plants:
        plants = plants.assign(plants=1)
    elif "id" not in plants:
        plants = plants.assign(id=plants["region"])
    if "x" in plants and plants["x"].count() >= 2:
        return plants
    centres, notes = data.centres, data.notes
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
    position = {axis: centres[axis].to_numpy()[at] for axis in "xy"}
    return plants.assign(
        **position, crs=pd.Series(centres["crs"].iloc[0], plants.index, "category")
    )


def _in_slots(table: pd.DataFrame, weighted: bool) -> tuple[Pool, pd.DataFrame]:
    """The pool of all plants, in an order that owes nothing to the file's."""
    sites = sites_of(table)
    # The pair counter skips far pairs along the first axis, so that should be the widest.
    xyz = sites.xyz[:, np.argsort(-np.ptp(sites.xyz, axis=0), kind="stable")]
    keys = [*xyz.T, *([table["employment"].fillna(0).to_numpy()] if weighted else [])]
    order = np.argsort(keys[0])
    if np.any(np.diff(keys[0][order]) == 0):
        order = np.lexsort(keys[::-1])
    fresh = np.append(True, np.any([np.diff(key[order]) != 0 for key in keys], axis=0))
    slots, first = np.empty(len(table), np.int32), order[fresh]
    slots[order] = np.cumsum(fresh) - 1
    # A plant that is listed under a second industry is still one site.
    counted_once = (
        table["plants"].where(table[LISTED] < 0, 0) if LISTED in table else table["plants"]
    )
    count = np.bincount(slots, counted_once).astype(np.int64)
    weight = keys[3][first] if weighted else np.empty(0)
    return Pool(replace(sites, xyz=xyz[first]), count, weight), table.assign(slot=slots)


def _slots(rows: pd.DataFrame) -> IntArray:
    return np.sort(np.repeat(rows["slot"].to_numpy(), rows["plants"].to_numpy()))


def _subjects(
    table: pd.DataFrame,
    everyone: Reference,
    codes: list[str],
    pairs: list[tuple[str, str]],
    settings: Localization,
) -> Iterator[Subject]:
    needed = ["industry", "group", "slot", "plants", "partial"]
    if LISTED in table:
        needed += [LISTED, "id"]
    table = table[table.columns.intersection(needed)]
    estimators, rows = tuple(settings.estimators), grouped(table, "industry")
    members = {code: _slots(plants[~plants["partial"]]) for code, plants in rows.items()}
    sectors = _sectors(table, everyone, settings.sector_digits)
    for code in codes:
        reference, slots = everyone, members.get(code, NOBODY)
        if len(slots) and settings.sector_digits:
            reference, kept = sectors[cut_to(code, settings.sector_digits)]
            slots = np.searchsorted(kept, slots).astype(np.int32)
        yield Subject("summary", (code,), reference, Unit(slots, NOBODY), estimators)
        if settings.groups and code in rows:
            yield from _groups(code, rows[code], everyone, estimators)
    both_ways = [
        (pair, estimators) for pair in (combinations(codes, 2) if settings.all_pairs else pairs)
    ]
    if settings.all_pairs and (directed := tuple(e for e in estimators if e in RATIOS)):
        both_ways += [(pair[::-1], directed) for pair, _ in both_ways]
    for pair, wanted in both_ways:
        unit = Unit(*(members.get(code, NOBODY) for code in pair))
        if LISTED in table and len(unit.first) and unit.across:
            # A plant of both industries would be its own neighbour.
            sides = [rows[code][~rows[code]["partial"]] for code in pair]
            shared = set(sides[0]["id"]) & set(sides[1]["id"]) - {""}
            unit = Unit(*(_slots(side[~side["id"].isin(shared)]) for side in sides))
        yield Subject("pairs", pair, everyone, unit, wanted)


def _sectors(
    table: pd.DataFrame, everyone: Reference, digits: int | None
) -> dict[str, tuple[Reference, IntArray]]:
    if not digits:
        return {}
    table = table[table[LISTED] < digits] if LISTED in table else table
    sectors = table.assign(sector=each(table["industry"], lambda code: cut_to(code, digits)))
    return {
        sector: everyone.within(_slots(plants), "sector", sector)
        for sector, plants in grouped(sectors, "sector").items()
    }


def _groups(
    code: str, rows: pd.DataFrame, everyone: Reference, estimators: tuple[str, ...]
) -> Iterator[Subject]:
    reference, kept = everyone.within(_slots(rows), "industry", code)
    groups = grouped(rows[~rows["partial"] & (rows["group"] != "")], "group")
    for group in ordered(groups):
        slots = np.searchsorted(kept, _slots(groups[group])).astype(np.int32)
        yield Subject("groups", (code, group), reference, Unit(slots, NOBODY), estimators)


def _obstacle(subject: Subject, least: int) -> str:
    unit, name = subject.unit, subject.reference.name
    smallest = min(len(unit.first), len(unit.second)) if subject.table == "pairs" else subject.n
    if small := too_small(smallest, least):
        return small
    if name and subject.n == subject.reference.pool.size:
        return f"It holds all the plants of its {name[0]}, so there is nothing to compare it with."
    return ""
