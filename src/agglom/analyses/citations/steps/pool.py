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
from agglom.curves.densities import Smoothing, densities, smoother_for
from agglom.curves.samples import ListedDistances, has_spread
from agglom.curves.verdicts import rules_of
from agglom.shards.work import Shard, Shared, Work

EXACT_GROUP_PAIRS = 100_000_000
_BLOCKS = 20
_EXACT_SHARDS = 4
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
        actual = [case.distances.start[:-1]]
        drawn = (picks(case.distances, streams.draw(draw)) for draw in range(DESCRIBED_DRAWS))
        for sample, selections in (("actual", actual), ("counterfactual", drawn)):
            of_each = [_describe(case.distances.values[at]) for at in selections]
            figures = pd.DataFrame(of_each).mean()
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


def pooled_smoothing(case: Measured, settings: Citations) -> Smoothing | None:
    """None if the case has no distances, or they have no spread."""
    if not len(case.distances.values):
        return None
    sample = ListedDistances(case.distances.values[case.distances.start[:-1]])
    end = settings.max_distance or float(np.median(case.distances.values))
    if not has_spread(sample) or end <= 0:
        return None
    return choose(sample, end, rules_of(settings)).smoothing


def _describe(distances: FloatArray) -> dict[str, float]:
    values = pd.Series(distances, dtype=float)
    figures = {"min": values.min(), "max": values.max(), "mean": values.mean(), "sd": values.std()}
    figures["skewness"] = values.skew()
    for percent, value in zip(_PERCENTILES, np.percentile(values, _PERCENTILES), strict=True):
        figures[f"p{percent}"] = value
    return figures


def _measures(
    case: Measured,
    originating: IntArray,
    shared: tuple[Shared, Shared],
    settings: Citations,
    work: Work,
) -> pd.DataFrame | None:
    """One case's rows of `pooled`, or None if its distances have no spread."""
    smoothing = pooled_smoothing(case, settings)
    if smoothing is None:
        return None
    smoother = smoother_for(smoothing)
    n = float(len(case.distances.start) - 1)
    bins = Bins(smoother.width, smoother.bins)
    tallies = regression.tally_citations(case.distances, bins)
    blocks = _pair_tallies(case, originating, shared, bins, work)

    def actual_and_control(pairs: FloatArray) -> list[dict[str, FloatArray]]:
        return [
            asdict(regression.estimates(tally, n, pairs, smoothing, smoother)) for tally in tallies
        ]

    actual, control = actual_and_control(blocks.mean(axis=0))
    for estimates, tally in zip((actual, control), tallies, strict=True):
        estimates["k"], estimates["l"] = densities(smoother, tally[0], n).astype(float)
    table: dict[str, Any] = {"distance": smoothing.grid}
    for name in actual:
        table |= {name: actual[name], f"{name}_control": control[name]}
        table[f"gamma_{name}"] = actual[name] - control[name]
    # The jackknife over blocks. An exact count is one block, and has no error.
    replicates = []
    if len(blocks) > 1:
        for at in range(len(blocks)):
            other_blocks = np.delete(blocks, at, axis=0)
            replicates.append(actual_and_control(other_blocks.mean(axis=0)))
    for name in RATES:
        if replicates:
            gammas = [of_actual[name] - of_control[name] for of_actual, of_control in replicates]
        else:
            gammas = [np.zeros(len(smoothing.grid))]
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
        shards = []
        for block in range(_BLOCKS):
            arguments = (where, originating, median, bins, _PAIRS_PER_BLOCK, streams, block)
            shards.append(Shard(regression.sample_pairs, arguments))
        return np.array(list(work.runner.map(label, shards)))
    shards = []
    for start in range(_EXACT_SHARDS):
        chosen = slice(start, None, _EXACT_SHARDS)
        part = Groups(groups.patent[chosen].copy(), groups.size[chosen].copy())
        shards.append(Shard(regression.tally_groups, (where, part, everyone, median, bins)))
    with_itself = regression.tally_pairs(where.value, originating, originating, median, bins)
    tally = sum(work.runner.map(label, shards)) - with_itself
    return tally[None]
