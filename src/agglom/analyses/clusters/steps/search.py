"""The search for every selected industry's clusters, and the test that they are not chance."""

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.criteria import gains_alone
from agglom.analyses.clusters.methods.detection import Terrain, detect, null_gains
from agglom.analyses.clusters.methods.paths import Paths, default_radius, path_tables, reach_within
from agglom.analyses.clusters.settings import MAX_REGIONS, Clusters
from agglom.analyses.clusters.steps.cost import cost_of
from agglom.analyses.clusters.steps.country import Country
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.cost import question_cost
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.core.notes import Notes
from agglom.core.results import stacked
from agglom.inputs.rows import label_of
from agglom.regional.counts import Counts
from agglom.regional.industries import known_pairs, too_small
from agglom.regional.links import network_of
from agglom.regional.regions import require_areas, require_at_most
from agglom.regional.settings import Industries
from agglom.shards.work import Shard, Shared, Work, blocks

_DRAWS_A_SHARD = 100


def require_searchable(regions: pd.DataFrame, has_links: bool) -> None:
    require_at_most(regions, MAX_REGIONS, "clusters")
    require_areas(regions, "clusters")
    if "geometry" not in regions and not has_links:
        raise InputError(f"{label_of(regions)}: has no polygons, so clusters need 'links'.")


def tabulate_paths(links: pd.DataFrame, standing: pd.DataFrame, notes: Notes) -> Paths:
    parts = standing.groupby("component")["boundary"].agg(["any", "size"])
    if (closed := parts[~parts["any"] & (parts["size"] > 1)]).size:
        notes.warn(
            "clusters",
            f"{closed['size'].sum():,} regions lie in components with no boundary region, so holes "
            "in their clusters are not filled. Give the regions a column 'boundary'.",
        )
    return path_tables(network_of(links, standing))


def search_clusters(
    country: Country,
    counts: pd.DataFrame,
    industries: Industries,
    settings: Clusters,
    work: Work,
) -> dict[str, pd.DataFrame]:
    """`schemes` has a row for each industry, `cells` its plants and its cluster in each region, and
    `everyone` each region's plants of all industries."""
    strata = Counts.by_stratum(counts, len(country.area), industries, work.notes)
    question_cost("clusters", cost_of(strata.values(), industries, settings), work.notes)
    return stacked(
        {
            name: search_stratum(country, own, industries, settings, work)
            for name, own in strata.items()
        }
    )


def search_stratum(
    country: Country, data: Counts, industries: Industries, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    paths, network = country.paths, country.network
    weight = country.against(settings.reference, data.plants()).ground.area
    paired = [
        code for pair in known_pairs(settings.pairs, data.rows, "clusters.pairs") for code in pair
    ]
    plants = {code: data.plants(code) for code in dict.fromkeys([*data.selection, *paired])}
    sizes = {code: int(own.sum()) for code, own in plants.items()}
    notes = {code: too_small(n, industries.min_establishments) for code, n in sizes.items()}
    tested = [code for code in plants if not notes[code]]
    radius = settings.radius or default_radius(network)
    work.notes.inform("clusters", f"The search radius is {radius:.4g} km.")
    rules = settings.criterion, settings.dense_only, settings.reference
    terrain = Shared(Terrain(paths, reach_within(paths, radius), weight, *rules))
    searches = {code: Shard(detect, (terrain, plants[code]), sizes[code]) for code in tested}
    found = work.map_units("searches", searches)

    def draws(code: str) -> list[Shard]:
        given = terrain, sizes[code], Streams.of(work.seed, "clusters", code)
        return [
            Shard(null_gains, (*given, cut)) for cut in blocks(settings.draws, 1, _DRAWS_A_SHARD)
        ]

    null_of = work.map_groups("null draws", {code: draws(code) for code in tested})
    schemes = pd.DataFrame({"industry": list(plants), "n": sizes.values(), "note": notes.values()})
    schemes["selected"] = schemes["industry"].isin(data.selection)
    schemes["gain"] = [found[code].gain if code in found else np.nan for code in plants]
    nulls = {code: np.concatenate([np.empty((0, 2)), *null_of(code)]) for code in tested}
    schemes["p_value"] = [
        _p(found[c].gain, nulls[c][:, 0]) if c in found else np.nan for c in plants
    ]
    cells = [_cells("", np.zeros(0, np.int64), np.zeros(0, np.int32), np.zeros(1))]
    for code in tested:
        alone = gains_alone(found[code].labels, plants[code], weight, settings.dense_only)
        p_values = np.array([np.nan, *(_p(gain, nulls[code][:, 1]) for gain in alone)])
        cells.append(_cells(code, plants[code], found[code].labels, p_values))
    everyone = pd.DataFrame({"plants": data.plants()})
    return {"schemes": schemes, "cells": pd.concat(cells, ignore_index=True), "everyone": everyone}


def _p(gain: float, null: FloatArray) -> float:
    return upper_p_value(gain, null) if len(null) else np.nan


def _cells(code: str, plants: IntArray, labels: IntArray, p_values: FloatArray) -> pd.DataFrame:
    at = np.flatnonzero((plants > 0) | (labels > 0))
    table = pd.DataFrame({"industry": code, "position": at, "plants": plants[at]})
    return table.assign(cluster=labels[at], p_value=p_values[labels[at]])
