"""A change in an industry's pair ratio, split into exit, growth, moves and entry."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.pair_ratio import contrast, pair_share
from agglom.analyses.localization.methods.shares import LEAST_PLANTS, Members
from agglom.analyses.localization.steps.counting import PairCounts, weights_at
from agglom.analyses.localization.steps.magnitudes import Magnitude
from agglom.analyses.localization.steps.population import Population
from agglom.analyses.localization.steps.subjects import Subject
from agglom.core.arrays import FloatArray


@dataclass(frozen=True)
class Survivors:
    """The plants that are in the industry in both periods."""

    before: Members
    grown: Members
    """On their earlier sites, with their later weights."""
    after: Members


def survivors_of(
    earlier: Population, then: Subject, later: Population, now: Subject
) -> Survivors | None:
    """None if they are too few."""
    both = _plants(earlier, then).merge(_plants(later, now), on=["plant", "repeat"])
    if len(both) < LEAST_PLANTS:
        return None

    def members(population: Population, slots: pd.Series) -> Members:
        pool = population.everyone.pool
        at = slots.to_numpy()
        point = np.arange(len(both))
        copies = np.ones(len(both), np.int64)
        return Members(
            pool.sites[at], weights_at(pool, at), point, both["plant"].to_numpy(), copies
        )

    before = members(earlier, both["slot_x"])
    after = members(later, both["slot_y"])
    same_sizes = np.array_equal(before.weight, after.weight)
    grown = before if same_sizes else replace(before, weight=after.weight)
    return Survivors(before, grown, after)


def _plants(population: Population, subject: Subject) -> pd.DataFrame:
    """The subject's `plant` and `slot`. `repeat` numbers the rows of an id, to match them by."""
    rows = subject.rows[0]
    plants = pd.DataFrame(
        {name: population.rows[name].to_numpy()[rows] for name in ("plant", "slot")}
    )
    plants = plants.sort_values(["plant", "slot"])
    return plants.assign(repeat=plants.groupby("plant").cumcount())


def parts_of_change(
    then: Magnitude, survivors: Survivors, now: Magnitude, counts: PairCounts
) -> dict[str, FloatArray]:
    """Five parts that add up to the change in ln R, and their standard errors."""
    stages = survivors.before, survivors.grown, survivors.after
    shares = {members: counts.shares(members) for members in dict.fromkeys(stages)}
    before = shares[survivors.before]
    grown = shares[survivors.grown]
    after = shares[survivors.after]
    steps = {
        "exit": (then.shares, before),
        "growth": (before, grown),
        "moves": (grown, after),
        "entry": (after, now.shares),
        "reference": (now.null_shares, then.null_shares),
    }
    columns = {}
    for name, (start, end) in steps.items():
        change, se = contrast([pair_share(start), pair_share(end)], [-1, 1])
        columns[name] = change
        columns[f"se_{name}"] = se
    incomplete = np.isnan(list(columns.values())).any(axis=0)
    return {name: np.where(incomplete, np.nan, values) for name, values in columns.items()}
