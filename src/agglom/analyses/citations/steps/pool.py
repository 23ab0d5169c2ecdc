"""The pooled sample of citations: its distances, densities and regression measures."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.citations.methods import regression
from agglom.analyses.citations.methods.controls import Locations
from agglom.analyses.citations.methods.draws import picks
from agglom.analyses.citations.methods.regression import Bins, Groups
from agglom.analyses.citations.results import DESCRIBED_DRAWS, RATES
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, Measured
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.monte_carlo import Streams
from agglom.curves.bandwidths import choose
from agglom.curves.densities import densities, smoother_for
from agglom.curves.samples import ListedDistances, has_spread
from agglom.curves.verdicts import rules_of
from agglom.shards.work import Shard, Shared, Work

EXACT_GROUP_PAIRS = 100_000_000
_BLOCKS = 20
_PAIRS_PER_BLOCK = 2_000_000
_PERCENTILES = (1, 5, 10, 25, 50)


def pool_citations(
    measured: list[Measured],
    matched: list[Matched],
    where: Locations,
    settings: Citations,
    work: Work,
) -> dict[str, pd.DataFrame]:
    """`distances` describes the samples, and `pooled` has every measure on the grid."""
    cited = {matches.controls: np.unique(matches.cited) for matches in matched}
    everyone = regression.groups_of(where, np.arange(len(where.places.start) - 1))
    shared = (Shared(where), Shared(everyone))
    described = []
    pooled = []
    for case in measured:
        if not len(case.distances.values):
            continue
        keys = {"controls": case.controls, "distance_type": case.distance_type}
        streams = Streams.of(work.seed, "pooled citations", case.controls)
        drawn = (picks(case.distances, streams.draw(draw)) for draw in range(DESCRIBED_DRAWS))
        for sample, sets in (("actual", [case.distances.start[:-1]]), ("counterfactual", drawn)):
            figures = pd.DataFrame([_describe(case.distances.values[at]) for at in sets]).mean()
            described.append(keys | {"sample": sample} | figures.to_dict())
        table = _measures(case, cited[case.controls], shared, settings, work)
        if table is not None:
            pooled.append(table.assign(**keys)[[*keys, *table]])
    tables = {}
    if described:
        tables["distances"] = pd.DataFrame(described)
    if pooled:
        tables["pooled"] = pd.concat(pooled, ignore_index=True)
    return tables


def _describe(distances: FloatArray) -> dict[str, float]:
    values = pd.Series(distances, dtype=float)
    figures = {"min": values.min(), "max": values.max(), "mean": values.mean(), "sd": values.std()}
    percentiles = zip(_PERCENTILES, np.percentile(values, _PERCENTILES), strict=True)
    return figures | {"skewness": values.skew()} | {f"p{p}": value for p, value in percentiles}


def _measures(
    case: Measured,
    originating: IntArray,
    shared: tuple[Shared, Shared],
    settings: Citations,
    work: Work,
) -> pd.DataFrame | None:
    sample = ListedDistances(case.distances.values[case.distances.start[:-1]])
    end = settings.max_distance or float(np.median(case.distances.values))
    if not has_spread(sample) or end <= 0:
        return None
    smoothing = choose(sample, end, rules_of(settings)).smoothing
    smoother = smoother_for(smoothing)
    n = float(sample.count)
    bins = Bins(smoother.width, smoother.bins)
    tallies = regression.tally_citations(case.distances, bins)
    blocks = _pair_tallies(case, originating, shared, bins, work)

    def both(pairs: FloatArray) -> list[dict[str, FloatArray]]:
        return [asdict(regression.estimates(t, n, pairs, smoothing, smoother)) for t in tallies]

    actual, control = both(blocks.mean(axis=0))
    for estimates, tally in zip((actual, control), tallies, strict=True):
        estimates["k"], estimates["l"] = densities(smoother, tally[0], n).astype(float)
    table: dict[str, Any] = {"distance": smoothing.grid}
    for name in actual:
        table |= {name: actual[name], f"{name}_control": control[name]}
        table[f"gamma_{name}"] = actual[name] - control[name]
    # The jackknife over blocks. An exact count is one block, and has no error.
    others = []
    if len(blocks) > 1:
        others = [both(np.delete(blocks, at, axis=0).mean(axis=0)) for at in range(len(blocks))]
    for name in RATES:
        gammas = [a[name] - c[name] for a, c in others] or [np.zeros(len(smoothing.grid))]
        table[f"se_gamma_{name}"] = np.sqrt(len(blocks) - 1) * np.std(gammas, axis=0)
    widths = {name: value for name, value in asdict(smoothing).items() if name != "max_distance"}
    return pd.DataFrame(table).assign(**widths, pairs_sampled=len(blocks) > 1)


def _pair_tallies(
    case: Measured, originating: IntArray, shared: tuple[Shared, Shared], bins: Bins, work: Work
) -> FloatArray:
    """All pairs of an originating patent and any other: one exact tally, or several estimates."""
    where, everyone = shared
    median = case.distance_type == "median"
    label = f"pairs for {case.controls} controls, {case.distance_type}"
    groups = regression.groups_of(where.value, originating)
    if len(groups.patent) * len(everyone.value.patent) > EXACT_GROUP_PAIRS:
        streams = Streams.of(work.seed, "patent pairs", case.controls)
        given = where, originating, median, bins, _PAIRS_PER_BLOCK, streams
        shards = [Shard(regression.sample_pairs, (*given, block)) for block in range(_BLOCKS)]
        return np.array(list(work.runner.map(label, shards)))
    parts = (Groups(groups.patent[at::4].copy(), groups.size[at::4].copy()) for at in range(4))
    shards = [
        Shard(regression.tally_groups, (where, part, everyone, median, bins)) for part in parts
    ]
    with_itself = regression.tally_pairs(where.value, originating, originating, median, bins)
    return (sum(work.runner.map(label, shards)) - with_itself)[None]
