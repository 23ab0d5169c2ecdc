"""What is tested in one stratum, and against which sites."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.plants import NO_PLANTS, Moves, Pool, Unit
from agglom.analyses.localization.settings import Localization
from agglom.core.arrays import IntArray
from agglom.core.monte_carlo import Streams
from agglom.core.results import grouped
from agglom.curves.densities import RATIOS
from agglom.inputs.cells.codes import each, ordered
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.industries import cut_to, too_small
from agglom.shards.work import Shared


@dataclass(frozen=True, eq=False)
class Reference:
    """A pool of sites, with the name from which its draws take their streams."""

    name: tuple[str, ...]
    shared: Shared
    rows: IntArray = field(default_factory=lambda: NO_PLANTS)
    """Of its plants, in the stratum's table."""

    @property
    def pool(self) -> Pool:
        return self.shared.value

    def within(self, plants: pd.DataFrame, *name: str) -> tuple["Reference", IntArray]:
        """The pool of these plants alone, and the slots of this pool that it has."""
        slots = _slots(plants)
        return Reference(name, Shared(self.pool.only(slots)), _rows(plants)), np.unique(slots)


@dataclass(frozen=True, eq=False)
class Subject:
    """An industry, a group within one, or a pair."""

    table: str
    """The result table of its row: `summary`, `groups` or `pairs`."""
    keys: tuple[str, ...]
    reference: Reference
    unit: Unit
    estimators: tuple[str, ...]
    rows: tuple[IntArray, ...] = ()
    """Of its plants, in the stratum's table. A pair has two sets."""
    obstacle: str = ""

    @property
    def is_industry(self) -> bool:
        return self.table == "summary"

    @property
    def is_pair(self) -> bool:
        return self.table == "pairs"

    @property
    def n(self) -> int:
        return len(self.unit.first) + len(self.unit.second)

    def moves(self, seed: int, pair_sites: str) -> list[Moves]:
        """The tests that must all reject.

        Their random streams are named after what stays in place, so that draws can be shared.
        """
        name = "localization", *self.reference.name
        if not self.unit.across:
            return [Moves(Streams.of(seed, *name))]
        if pair_sites != "conditional":
            return [Moves(Streams.of(seed, *name, "pair", *self.keys), pair_sites)]
        first, second = self.keys
        return [
            Moves(Streams.of(seed, *name, "around", first), "second"),
            Moves(Streams.of(seed, *name, "around", second), "first"),
        ]


def subjects_of(
    table: pd.DataFrame,
    everyone: Reference,
    codes: list[str],
    pairs: list[tuple[str, str]],
    least: int,
    settings: Localization,
) -> list[Subject]:
    """The industries with these codes, their groups, and the pairs."""
    needed = ["industry", "group", "slot", "plants", "partial"]
    if LISTED in table:
        needed += [LISTED, "id"]
    table = table[table.columns.intersection(needed)]
    by_industry = grouped(table, "industry")
    sectors = _sectors(table, everyone, settings.sector_digits)
    estimators = tuple(settings.estimators)
    subjects = []
    for code in codes:
        plants = by_industry.get(code, table.iloc[:0])
        tested = plants[~plants["partial"]]
        reference = everyone
        slots = _slots(tested)
        if len(slots) and settings.sector_digits:
            reference, kept = sectors[cut_to(code, settings.sector_digits)]
            slots = np.searchsorted(kept, slots).astype(np.int32)
        unit = Unit(slots, NO_PLANTS)
        subjects.append(Subject("summary", (code,), reference, unit, estimators, (_rows(tested),)))
        if settings.groups and len(plants):
            subjects += _groups(code, plants, everyone, estimators)
    if settings.all_pairs:
        pairs = list(combinations(codes, 2))
    if pairs:
        subjects += _pairs(table[~table["partial"]], everyone, pairs, settings)
    return [replace(subject, obstacle=_obstacle(subject, least)) for subject in subjects]


def _slots(plants: pd.DataFrame) -> IntArray:
    return np.sort(np.repeat(plants["slot"].to_numpy(), plants["plants"].to_numpy()))


def _rows(plants: pd.DataFrame) -> IntArray:
    return plants.index.to_numpy()


def _pairs(
    table: pd.DataFrame, everyone: Reference, pairs: list[tuple[str, str]], settings: Localization
) -> Iterator[Subject]:
    by_industry = grouped(table, "industry")
    plants = {code: by_industry.get(code, table.iloc[:0]) for pair in pairs for code in pair}
    slots = {code: _slots(plants[code]) for code in plants}
    rows = {code: _rows(plants[code]) for code in plants}
    ids: dict[str, set[str]] = {code: set() for code in plants}
    if LISTED in table:
        ids = {code: set(plants[code]["id"]) - {""} for code in plants}

    def pair_of(first: str, second: str, estimators: tuple[str, ...]) -> Subject:
        unit = Unit(slots[first], slots[second])
        their_rows = (rows[first], rows[second])
        if in_both := ids[first] & ids[second]:  # Such a plant would be its own neighbour.
            sides = [plants[code][~plants[code]["id"].isin(in_both)] for code in (first, second)]
            unit = Unit(_slots(sides[0]), _slots(sides[1]))
            their_rows = (_rows(sides[0]), _rows(sides[1]))
        return Subject("pairs", (first, second), everyone, unit, estimators, their_rows)

    estimators = tuple(settings.estimators) if settings.pair_curves else ()
    for first, second in pairs:
        yield pair_of(first, second, estimators)
    directed = tuple(name for name in estimators if name in RATIOS)
    if settings.all_pairs and directed:
        for first, second in pairs:
            yield pair_of(second, first, directed)


def _sectors(
    table: pd.DataFrame, everyone: Reference, digits: int | None
) -> dict[str, tuple[Reference, IntArray]]:
    """By sector, its own reference and the slots of `everyone` that this has."""
    if not digits:
        return {}
    table = table[table[LISTED] < digits] if LISTED in table else table
    sectors = table.assign(sector=each(table["industry"], lambda code: cut_to(code, digits)))
    return {
        sector: everyone.within(plants, "sector", sector)
        for sector, plants in grouped(sectors, "sector").items()
    }


def _groups(
    code: str, plants: pd.DataFrame, everyone: Reference, estimators: tuple[str, ...]
) -> Iterator[Subject]:
    reference, kept = everyone.within(plants, "industry", code)
    groups = grouped(plants[~plants["partial"] & (plants["group"] != "")], "group")
    for group in ordered(groups):
        slots = np.searchsorted(kept, _slots(groups[group])).astype(np.int32)
        unit = Unit(slots, NO_PLANTS)
        yield Subject("groups", (code, group), reference, unit, estimators, (_rows(groups[group]),))


def _obstacle(subject: Subject, least: int) -> str:
    """Why the subject cannot be tested, or "" if it can."""
    unit = subject.unit
    name = subject.reference.name
    smallest = min(len(unit.first), len(unit.second)) if subject.is_pair else subject.n
    if small := too_small(smallest, least):
        return small
    if name and subject.n == subject.reference.pool.size:
        return f"It holds all the plants of its {name[0]}, so there is nothing to compare it with."
    return ""
