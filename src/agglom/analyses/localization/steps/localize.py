"""Localization tests of all selected industries and pairs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.establishments import (
    Plants,
    median_distance,
    null_curves,
    observe,
)
from agglom.analyses.localization.results import PAIRS, SUMMARY
from agglom.analyses.localization.settings import Localization
from agglom.core.errors import InputError, counted
from agglom.core.monte_carlo import Streams, warn_of_few_draws
from agglom.core.notes import Notes
from agglom.curves.bands import Verdict, judge
from agglom.curves.verdicts import NO_SPREAD, VerdictTables, rules_of
from agglom.geography.distances import Sites
from agglom.inputs.rows import label_of, report
from agglom.regional.industries import at_level, known_pairs, selected, too_small
from agglom.regional.settings import Industries
from agglom.shards.work import Shard, Shared, Work, blocks

_PAIRS_A_SHARD = 5e8
_LEAST_PAIRS = 5e5  # What the smoothing of one draw costs.

Unit = tuple[str, ...]
"""One industry, or the two of a pair."""


@dataclass(frozen=True)
class Population:
    """All located establishments, in an order that owes nothing to the file's."""

    sites: Sites
    employment: np.ndarray | None
    members: dict[str, np.ndarray]
    units: list[Unit]

    def plants(self, unit: Unit) -> Plants:
        rows = np.concatenate([self.members[code] for code in unit])
        split = len(self.members[unit[0]]) if len(unit) == 2 else None
        return Plants(
            self.sites[rows], None if self.employment is None else self.employment[rows], split
        )


def population_of(
    establishments: pd.DataFrame, industries: Industries, settings: Localization, notes: Notes
) -> Population:
    label = label_of(establishments)
    if "x" not in establishments or establishments["x"].count() < 2:
        raise InputError(
            f"{label}: localization needs coordinates for at least two establishments, in the "
            "columns lon and lat, or x and y. Name the file's own under 'columns'."
        )
    if settings.weighted and "employment" not in establishments:
        raise InputError(f"{label}: 'weighted' needs a column 'employment'.")
    table = at_level(establishments, industries, notes)
    codes = selected(table, industries, notes)
    pairs = known_pairs(settings.pairs, table["industry"].unique(), "localization.pairs")
    table, sites = _in_canonical_order(table[table["x"].notna()], settings.weighted)
    employment = table["employment"].to_numpy() if settings.weighted else None
    counts = np.ones(len(table), bool) if employment is None else employment > 0
    report(table, ~counts, "Plants with no employment are sites but not tested: {rows}.", notes)
    rows = table.groupby("industry").indices
    units: list[Unit] = [*((code,) for code in codes), *pairs]
    found = {code: rows.get(code, np.empty(0, int)) for unit in units for code in unit}
    warn_of_few_draws("localization", settings.draws, settings.alpha, notes)
    return Population(sites, employment, {c: at[counts[at]] for c, at in found.items()}, units)


def localize(
    establishments: pd.DataFrame, industries: Industries, settings: Localization, work: Work
) -> dict[str, pd.DataFrame]:
    population = population_of(establishments, industries, settings, work.notes)
    least = max(2, industries.min_establishments)
    sizes = {unit: [len(population.members[code]) for code in unit] for unit in population.units}
    tested = {u: population.plants(u) for u in population.units if min(sizes[u]) >= least}
    outcomes = _test(tested, population.sites, settings, work)
    single, paired = (
        VerdictTables(SUMMARY, ["industry"]),
        VerdictTables(PAIRS, ["industry", "other"]),
    )
    for unit in population.units:
        tables = paired if len(unit) == 2 else single
        row = {"industry": unit[0], "other": unit[-1], "n": sum(sizes[unit])}
        if unit in outcomes:
            tables.add(row, *outcomes[unit])
        else:
            tables.skip(row, too_small(min(sizes[unit]), least) or NO_SPREAD)
    results = {"summary": single.summary(), "curves": single.curves()}
    if settings.pairs:
        results |= {"pairs": paired.summary(), "pair_curves": paired.curves()}
    return results


def _test(
    tested: dict[Unit, Plants], sites: Sites, settings: Localization, work: Work
) -> dict[Unit, tuple]:
    end, rules = settings.max_distance or _default_range(sites, work), rules_of(settings)
    everywhere, own = Shared(sites), settings.pair_sites == "own"
    pools = {u: plants.sites if own and len(u) == 2 else everywhere for u, plants in tested.items()}
    streams = {unit: Streams.of(work.seed, "localization", *unit) for unit in tested}
    looks = {
        unit: Shard(observe, (plants, pools[unit], end, rules, streams[unit]), plants.pair_count)
        for unit, plants in tested.items()
    }
    seen = {unit: o for unit, o in work.map_units("bandwidths", looks).items() if o is not None}

    def shards(unit: Unit) -> list[Shard]:
        cost = max(tested[unit].pair_count, _LEAST_PAIRS)
        cuts = blocks(settings.draws, cost, _PAIRS_A_SHARD)
        plants = Shared(tested[unit]) if len(cuts) > 50 else tested[unit]
        given = plants, pools[unit], seen[unit].choice.smoothing, streams[unit]
        return [Shard(null_curves, (*given, draws), cost * len(draws)) for draws in cuts]

    null_of = work.map_groups("draws", {unit: shards(unit) for unit in seen})

    def verdicts(unit: Unit) -> list[Verdict]:
        null, grid = np.concatenate(null_of(unit)), seen[unit].choice.smoothing.grid
        curves = zip(seen[unit].curves, null.swapaxes(0, 1), strict=True)
        return [judge(grid, ours, theirs, settings.alpha, settings.band) for ours, theirs in curves]

    judged = zip(seen, work.locally(verdicts, seen), strict=True)
    return {unit: (seen[unit].choice, both) for unit, both in judged}


def _default_range(sites: Sites, work: Work) -> float:
    median = median_distance(sites, Streams.of(work.seed, "localization range").draw(0))
    if median < 1e-9:
        raise InputError(
            f"Most of the {counted(len(sites), 'establishment')} are on one site, so their median "
            "distance is 0. Check the coordinates, or set localization.max_distance."
        )
    return median


def _in_canonical_order(table: pd.DataFrame, weighted: bool) -> tuple[pd.DataFrame, Sites]:
    sites = Sites.of(table[["x", "y"]].to_numpy(), table["crs"].iloc[0])
    # The pair counter skips far pairs along the first axis, so that should be the widest.
    xyz = sites.xyz[:, np.argsort(-np.ptp(sites.xyz, axis=0), kind="stable")]
    sizes = [table["employment"].fillna(0).to_numpy()] if weighted else []
    order = np.lexsort([*sizes, *xyz.T[::-1]])
    return table.iloc[order], Sites(xyz[order], sites.spherical)
