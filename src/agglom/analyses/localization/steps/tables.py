"""The result tables of one stratum."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods import ratios
from agglom.analyses.localization.methods.establishments import Observation
from agglom.analyses.localization.results import BY_DISTANCE, GROUPS, PAIRS, PLANTS, SUMMARY
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.own_draws import with_weight
from agglom.analyses.localization.steps.population import Population
from agglom.analyses.localization.steps.shared_draws import is_scaled
from agglom.analyses.localization.steps.subjects import Reference, Subject
from agglom.core.arrays import FloatArray
from agglom.core.results import grouped
from agglom.curves.bands import Verdict
from agglom.curves.densities import ESTIMATORS
from agglom.curves.verdicts import NO_SPREAD, VerdictTables
from agglom.geography.systems import is_geographic
from agglom.shards.work import Shard, Work

Verdicts = Mapping[Subject, Mapping[str, Verdict]]
_KINDS = {
    "summary": (SUMMARY, "curves", ["industry"]),
    "groups": (GROUPS, "group_curves", ["industry", "group"]),
    "pairs": (PAIRS, "pair_curves", ["industry", "other"]),
}
CELLS_PER_RANGE = 20
"""Where plants have no regions, square cells this many to the tested range stand in for them."""


def verdict_tables(
    population: Population,
    observations: Mapping[Subject, Observation],
    verdicts: Verdicts,
    settings: Localization,
) -> dict[str, pd.DataFrame]:
    wanted = {"summary": True, "groups": settings.groups, "pairs": settings.pairs}
    results: dict[str, pd.DataFrame] = {}
    for kind, (declared, curves, keys) in _KINDS.items():
        if not wanted[kind]:
            continue
        table = VerdictTables(declared, keys)
        for subject in population.subjects:
            if subject.table != kind:
                continue
            row = dict(zip(keys, subject.keys, strict=True)) | {"n": subject.n}
            if subject in observations:
                has_density = not set(verdicts[subject]).isdisjoint(ESTIMATORS)
                row["scaled"] = has_density and is_scaled(subject, settings)
                notes = _notes(subject, settings)
                table.add(row, observations[subject].choice, verdicts[subject], notes)
            elif not subject.estimators:  # A pair without curves.
                table.skip(row, subject.obstacle, [""])
            else:
                table.skip(row, subject.obstacle or NO_SPREAD, subject.estimators)
        results |= {kind: table.summary(), curves: table.curves()}
    return results


def _notes(subject: Subject, settings: Localization) -> dict[str, str]:
    """A remark on the subject's draws, for each estimator that it concerns."""
    if is_scaled(subject, settings):
        note = f"The band is scaled from draws of {settings.exact_up_to:,} plants (exact_up_to)."
        return dict.fromkeys(ESTIMATORS, note)
    if subject.n < subject.reference.pool.size:
        return {}
    if not subject.unit.across:
        note = "It holds all plants, so the draws use its own sites."
    elif settings.pair_sites == "conditional":
        note = "The two hold all plants, so neither has other sites to move to."
    else:
        note = ""
    return dict.fromkeys(subject.estimators, note)


def by_distance(
    subjects: list[Subject],
    observations: Mapping[Subject, Observation],
    verdicts: Verdicts,
    null_shares: Mapping[Reference, FloatArray],
    distances: tuple[float, ...],
) -> pd.DataFrame:
    rows = []
    for subject in subjects:
        grid = observations[subject].choice.smoothing.grid
        shares = observations[subject].shares
        for name, verdict in verdicts[subject].items():
            excess = _area_up_to(distances, grid, verdict.excess)
            shortfall = _area_up_to(distances, grid, verdict.shortfall)
            of_reference = null_shares[subject.reference]
            figures = zip(distances, excess, shortfall, shares, of_reference, strict=True)
            rows += [(*subject.keys, name, *row) for row in figures]
    return BY_DISTANCE.of(rows)


def _area_up_to(distances: tuple[float, ...], grid: FloatArray, heights: FloatArray) -> list[float]:
    """The area under the curve up to each distance, or NaN for one beyond the grid."""

    def area(end: float) -> float:
        points = np.append(grid[grid < end], end)
        return float(np.trapezoid(np.interp(points, grid, heights), points))

    return [area(end) if end <= grid[-1] * (1 + 1e-12) else np.nan for end in distances]


def own_ratios(
    population: Population, subjects: list[Subject], distances: tuple[float, ...], work: Work
) -> pd.DataFrame:
    """Each plant's own M at each distance."""
    references = {subject.reference for subject in subjects}
    weighing = {reference: with_weight(reference) for reference in references}
    shards = {}
    for subject in subjects:
        reference, slots = weighing[subject.reference]
        given = reference.shared, slots[subject.unit.first], distances
        shards[subject.keys[0]] = Shard(ratios.own_ratios, given, subject.n)
    plants = population.plants.assign(id=population.plants.get("id", ""))
    if len(plants) and is_geographic(plants["crs"].iloc[0]):
        plants = plants.rename(columns={"x": "lon", "y": "lat"})
    rows = grouped(plants.sort_values(["slot", "id"]), "industry")
    parts = []
    for code, values in work.map_units("each plant's M", shards).items():
        repeated = rows[code].iloc[np.arange(len(rows[code])).repeat(len(distances))]
        _, at = np.unique(rows[code]["slot"], return_inverse=True)
        parts.append(
            repeated.assign(distance=np.tile(distances, len(at)), m_value=values[at].ravel())
        )
    return PLANTS.of(pd.concat(parts or [plants.iloc[:0]], ignore_index=True))


def coagglomeration(population: Population, end: float) -> pd.DataFrame:
    """Ellison, Glaeser and Kerr's (2010) index of each pair, to be shown beside its test."""
    pool = population.everyone.pool
    plants = population.plants
    in_regions = "region" in plants and (plants["region"] != "").all()
    cells = np.zeros(len(pool.count), int)
    if in_regions:
        cells[plants["slot"]] = 1 + pd.factorize(plants["region"], sort=True)[0]
    else:
        squares = np.floor(pool.sites.xyz / (end / CELLS_PER_RANGE))
        cells = np.unique(squares, axis=0, return_inverse=True)[1].ravel()
    x = np.bincount(cells, pool.count) / pool.size

    @cache
    def gaps(slots: bytes) -> FloatArray:
        """The share of these plants in each cell, less that of all plants.

        It is cached by the plants, since an industry lacks those that it shares with its partner.
        """
        plants = np.frombuffer(slots, np.int32)
        return np.bincount(cells[plants], minlength=len(x)) / len(plants) - x

    rows = []
    for subject in population.testable:
        if not subject.is_pair:
            continue
        product = gaps(subject.unit.first.tobytes()) @ gaps(subject.unit.second.tobytes())
        rows.append((*subject.keys, product / max(1 - float(x @ x), 1e-300)))
    table = pd.DataFrame(rows, columns=["industry", "other", "egk"])
    areas = "regions" if in_regions else f"cells of {end / CELLS_PER_RANGE:.3g} km"
    return table.astype({"industry": "str", "other": "str", "egk": float}).assign(areas=areas)
