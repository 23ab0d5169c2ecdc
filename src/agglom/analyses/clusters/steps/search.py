"""The search for every selected industry's clusters, and the test that they are not chance."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.criteria import gains_alone
from agglom.analyses.clusters.methods.detection import SearchSetup, detect, null_gains
from agglom.analyses.clusters.methods.paths import default_radius, reach_within
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.cost import cost_of
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.districts import average_counts, period_cells
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.cost import warn_if_too_costly
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.core.results import Tables
from agglom.geography.network import Network
from agglom.regional.chain import RegionalData
from agglom.regional.counts import Counts, require_plants
from agglom.regional.industries import known_pairs, too_small
from agglom.regional.settings import Industries
from agglom.regional.strata import PERIODS, PLACES, for_each_stratum, tables_by_stratum
from agglom.regional.territories import territories_of
from agglom.shards.work import Shard, Shared, Work, blocks

_DRAWS_PER_SHARD = 100


def search_clusters(
    data: RegionalData, country: Country, industries: Industries, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    """`schemes` has a row for each industry, `cells` its plants and its cluster in each region, and
    `everyone` the stratum's regions with their plants of all industries. Periods also get the same
    three for their mean, with `average_` before the names."""
    require_plants(data.counts, "clusters")
    counts = data.counts_by_stratum(industries)
    warn_if_too_costly("clusters", cost_of(counts.values(), industries, settings), work.notes)
    territories = territories_in(data, country.network, counts)

    def search(stratum: str, counted: Counts) -> Tables:
        return search_stratum(country, counted, territories[stratum], industries, settings, work)

    results = tables_by_stratum(counts, search) | {"strata": data.strata.table()}
    if data.strata.kind == PERIODS and len(counts) > 1:
        average = average_counts(counts, work.seed)
        alone = settings.model_copy(update={"pairs": []})
        found = search_stratum(country, average, country.positions, industries, alone, work)
        results |= {f"average_{name}": table for name, table in found.items()}
        results |= tables_by_stratum(counts, lambda _, counted: period_cells(counted))
    return results


def territories_in(
    data: RegionalData, network: Network, counts: Mapping[str, Counts]
) -> dict[str, IntArray]:
    """The positions of each stratum's regions: the whole map, unless the strata are places."""
    if data.strata.kind != PLACES:
        return dict.fromkeys(counts, np.arange(len(network)))
    occupied = for_each_stratum(counts, lambda _, counted: counted.plants() > 0)
    territories = territories_of(data.regions, network, occupied, data.notes)

    def positions_of(_stratum: str, territory: Mask) -> IntArray:
        # A place with no plant at all has nothing to search, and keeps the whole map.
        return np.flatnonzero(territory) if territory.any() else np.arange(len(territory))

    return for_each_stratum(territories, positions_of)


def search_stratum(
    country: Country,
    counts: Counts,
    positions: IntArray,
    industries: Industries,
    settings: Clusters,
    work: Work,
) -> dict[str, pd.DataFrame]:
    everyone = pd.DataFrame({"position": positions, "plants": counts.plants()[positions]})
    country = country.of_stratum(everyone, settings.reference)
    pairs = known_pairs(settings.pairs, counts.rows, "clusters.pairs")
    in_pairs = [code for pair in pairs for code in pair]
    codes = dict.fromkeys([*counts.selection, *in_pairs])
    plants = {code: counts.plants(code)[positions] for code in codes}
    sizes = {code: int(plants[code].sum()) for code in codes}
    notes = {code: too_small(sizes[code], industries.min_establishments) for code in codes}
    tested = [code for code in codes if not notes[code]]

    radius = settings.radius or default_radius(country.network)
    work.notes.inform("clusters", f"The search radius is {radius:.4g} km.")
    weight = country.ground.area
    reach = reach_within(country.paths, radius)
    setup = Shared(
        SearchSetup(
            country.paths,
            reach,
            weight,
            settings.criterion,
            settings.dense_only,
            settings.reference,
        )
    )
    searches = {code: Shard(detect, (setup, plants[code]), sizes[code]) for code in tested}
    found = work.map_units("searches", searches)

    def draws(code: str) -> list[Shard]:
        streams = Streams.of(work.seed, "clusters", code)
        cuts = blocks(settings.draws, 1, _DRAWS_PER_SHARD)
        return [Shard(null_gains, (setup, sizes[code], streams, cut)) for cut in cuts]

    null_of = work.map_groups("null draws", {code: draws(code) for code in tested})
    schemes = pd.DataFrame({"industry": list(codes), "n": sizes.values(), "note": notes.values()})
    schemes = schemes.assign(selected=schemes["industry"].isin(counts.selection))
    schemes = schemes.assign(gain=np.nan, p_value=np.nan).set_index("industry")
    # The empty table gives the columns, even if no industry is searched.
    cells = [_cells("", positions[:0], np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(1))]
    for code in tested:
        null = np.concatenate([np.empty((0, 2)), *null_of(code)])
        of_schemes = null[:, 0]
        of_single_clusters = null[:, 1]
        gain = found[code].gain
        labels = found[code].labels
        schemes.loc[code, ["gain", "p_value"]] = gain, _p_value(gain, of_schemes)
        alone = gains_alone(labels, plants[code], weight, settings.dense_only)
        of_clusters = [_p_value(its_gain, of_single_clusters) for its_gain in alone]
        p_values = np.array([np.nan, *of_clusters])  # Label 0 is outside all clusters.
        cells.append(_cells(code, positions, plants[code], labels, p_values))
    return {
        "schemes": schemes.reset_index(),
        "cells": pd.concat(cells, ignore_index=True),
        "everyone": everyone,
    }


def _p_value(gain: float, null: FloatArray) -> float:
    return upper_p_value(gain, null) if len(null) else np.nan


def _cells(
    code: str, positions: IntArray, plants: IntArray, labels: IntArray, p_values: FloatArray
) -> pd.DataFrame:
    """A row for each region that has plants or lies in a cluster. `p_values` go by label."""
    at = np.flatnonzero((plants > 0) | (labels > 0))
    table = pd.DataFrame({"industry": code, "position": positions[at], "plants": plants[at]})
    return table.assign(cluster=labels[at], p_value=p_values[labels[at]])
