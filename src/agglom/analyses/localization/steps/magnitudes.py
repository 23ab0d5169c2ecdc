"""How much each industry and group clusters: its pair ratios, with their intervals."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.pair_ratio import RatioEstimate, pair_ratio
from agglom.analyses.localization.methods.shares import LEAST_PLANTS, Shares
from agglom.analyses.localization.results import GROUP_RATIOS, RATIOS
from agglom.analyses.localization.steps.counting import PairCounts, members_of, reference_shares
from agglom.analyses.localization.steps.population import Population
from agglom.analyses.localization.steps.subjects import Subject
from agglom.core.results import Tables
from agglom.curves.precision import TOO_FEW, is_imprecise
from agglom.curves.scales import Scales
from agglom.shards.work import Work

ONE_ADDRESS = "Over a quarter of its plants stand on one site, which may be a registered address."
_KINDS = {
    "summary": (RATIOS, ["industry"]),
    "groups": (GROUP_RATIOS, ["industry", "group"]),
}


@dataclass(frozen=True)
class Magnitude:
    shares: Shares
    null_shares: Shares
    ratio: RatioEstimate


class Magnitudes:
    """Of every industry and group. Each is made when it is asked for, since all would not fit."""

    def __init__(self, populations: Collection[Population], scales: Scales, work: Work) -> None:
        self.scales = scales
        self._members = {}
        references = {}
        for population in populations:
            for subject in population.subjects:
                if subject.table in _KINDS and not obstacle_to_ratio(subject):
                    self._members[subject] = members_of(population, subject.rows[0])
                    if subject.reference not in references:
                        rows = subject.reference.rows
                        references[subject.reference] = members_of(population, rows)
        shares = reference_shares(references.values(), scales.measured, work)
        self._null_shares = {
            reference: shares[members] for reference, members in references.items()
        }
        self._counts = PairCounts(self._members.values(), scales.measured, work)

    def of(self, subject: Subject) -> Magnitude:
        shares = self._counts.shares(self._members[subject])
        null_shares = self._null_shares[subject.reference]
        return Magnitude(shares, null_shares, pair_ratio(shares, null_shares, self.scales.in_mean))


def obstacle_to_ratio(subject: Subject) -> str:
    """Why the subject has no pair ratio, or "" if it has one."""
    if subject.obstacle:
        return subject.obstacle
    if subject.n == subject.reference.pool.size:
        return "It holds all the plants, so there is nothing to compare it with."
    return f"A ratio needs at least {LEAST_PLANTS} plants." if subject.n < LEAST_PLANTS else ""


def with_magnitudes(tables: Tables, population: Population, magnitudes: Magnitudes) -> Tables:
    """One stratum's tables with their mean ratios filled in, and the ratios by distance."""
    tables = dict(tables)
    for kind, (declared, keys) in _KINDS.items():
        if kind not in tables:
            continue
        rows = []
        means = {}
        for subject in population.subjects:
            if subject.table != kind:
                continue
            at_distances, mean = _figures(subject, population, magnitudes)
            means[subject.keys] = mean
            key_columns = dict(zip(keys, subject.keys, strict=True))
            rows += [key_columns | row for row in at_distances]
        tables[declared.name] = declared.of(rows)
        units = tables[kind][keys].itertuples(index=False, name=None)
        of_rows = pd.DataFrame([means[unit] for unit in units], dtype=float)
        tables[kind] = tables[kind].assign(**of_rows.to_dict("series"))
    return tables


def _figures(
    subject: Subject, population: Population, magnitudes: Magnitudes
) -> tuple[list[dict[str, Any]], dict[str, float]]:
    """Its rows by distance, and its figures in the summary."""
    scales = magnitudes.scales
    if obstacle := obstacle_to_ratio(subject):
        return [{"distance": km, "n": subject.n, "note": obstacle} for km in scales.listed], {}
    magnitude = magnitudes.of(subject)
    ratio = magnitude.ratio.value
    se = magnitude.ratio.standard_error()
    low, high = magnitude.ratio.interval()
    one_address = population.at_one_address(subject)
    address = ONE_ADDRESS if one_address else ""
    rows = [
        {
            "distance": scales.measured[at],
            "n": subject.n,
            "share": magnitude.shares.share[at],
            "null_share": magnitude.null_shares.share[at],
            "ratio": ratio[at],
            "se": se[at],
            "low": low[at],
            "high": high[at],
            "note": f"{_note(ratio[at], low[at], high[at])} {address}".strip(),
            "one_address": one_address,
        }
        for at in np.flatnonzero(scales.is_listed)
    ]
    return rows, {
        "mean_ratio": ratio[-1],
        "mean_ratio_low": low[-1],
        "mean_ratio_high": high[-1],
        "largest_site_share": population.on_largest_site(subject) / subject.n,
    }


def _note(ratio: float, low: float, high: float) -> str:
    if np.isnan(ratio):
        return "No pair of the reference lies this close."
    if ratio == 0:
        return "No pair lies this close, so only the upper limit tells anything."
    return TOO_FEW.format("plants") if is_imprecise(low, high) else ""
