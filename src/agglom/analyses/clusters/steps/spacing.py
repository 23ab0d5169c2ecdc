"""The Monte Carlo tests on agglomerations."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods import spacing
from agglom.analyses.clusters.results import PAIRS
from agglom.analyses.clusters.settings import Clusters
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.monte_carlo import Streams, q_values, upper_p_value
from agglom.regional.industries import known_pairs
from agglom.shards.work import Shard, Shared, Work, blocks

_DRAWS_PER_SHARD = 100
_TRIES = 20


def spacing_tests(
    ground: spacing.RegionGraph,
    schemes: Mapping[str, tuple[IntArray, Mask]],
    settings: Clusters,
    work: Work,
) -> dict[str, dict[str, float]]:
    """For each industry's agglomerations and an area, the spacing columns of the summary.

    Random schemes stay inside the area, so the observed one is cut to it as well.
    """
    inside = {code: np.where(within, groups, 0) for code, (groups, within) in schemes.items()}
    observed = {code: spacing.mean_spacing(ground, groups) for code, groups in inside.items()}
    shared = Shared(ground)
    draws = settings.draws
    tries = _TRIES if settings.spacing_within == "map" else 1

    def shards(code: str) -> list[Shard]:
        if not np.isfinite(observed[code]):
            return []
        _, within = schemes[code]
        streams = Streams.of(work.seed, "spacing", code)
        return [
            Shard(spacing.null_spacings, (shared, inside[code], within, tries, streams, cut))
            for cut in blocks(draws, 1, _DRAWS_PER_SHARD)
        ]

    null_of = work.map_groups("spacing", {code: shards(code) for code in schemes})
    tests = {code: _compare(observed[code], null_of(code), 1) for code in schemes}
    names = ("spacing", "spacing_null", "spacing_p")
    return {code: dict(zip(names, test, strict=True)) for code, test in tests.items()}


def coordination_tests(
    ground: spacing.RegionGraph, groups: Mapping[str, Any], settings: Clusters, work: Work
) -> pd.DataFrame:
    """One row a pair, the industry with fewer agglomerations first. None marks one with none."""
    pairs = known_pairs(settings.pairs, groups, "clusters.pairs")
    usable = [pair for pair in pairs if all(groups[code] is not None for code in pair)]
    ordered = {pair: sorted(pair, key=lambda code: groups[code].max()) for pair in usable}
    to_other = {pair: spacing.distances_to(ground, groups[ordered[pair][1]]) for pair in usable}
    shared = Shared(ground)

    def shards(pair: tuple[str, str]) -> list[Shard]:
        fewer, more = ordered[pair]
        streams = Streams.of(work.seed, "coordination", fewer, more)
        return [
            Shard(spacing.null_distances, (shared, groups[fewer], to_other[pair], streams, cut))
            for cut in blocks(settings.draws, 1, _DRAWS_PER_SHARD)
        ]

    null_of = work.map_groups("coordination", {pair: shards(pair) for pair in usable})

    rows = []
    for pair in pairs:
        if pair in usable:
            industry, other = ordered[pair]
            distance = spacing.mean_distance(groups[industry], to_other[pair])
            _, null_mean, p_value = _compare(distance, null_of(pair), -1)
            note = "The two share no connected component." if np.isnan(distance) else ""
        else:
            industry, other = pair
            distance = np.nan
            null_mean = np.nan
            p_value = np.nan
            note = "One of the two has no significant clusters."
        q_value = np.nan  # It needs the p-values of all pairs.
        rows.append((industry, other, distance, null_mean, p_value, q_value, note))
    table = PAIRS.of(rows)
    return table.assign(q_value=q_values(table["p_value"].to_numpy()))


def _compare(observed: float, parts: list[FloatArray], extreme: int) -> tuple[float, float, float]:
    """The observed value, the null mean, and the p-value.

    `extreme` is 1 to test for a high value, and -1 for a low one.
    """
    null = np.concatenate([np.empty(0), *parts])
    null = null[np.isfinite(null)]
    if not len(null) or np.isnan(observed):
        return observed, np.nan, np.nan
    return observed, float(null.mean()), upper_p_value(extreme * observed, extreme * null)
