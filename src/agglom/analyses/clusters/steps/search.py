"""The search for every selected industry's clusters, and the test that they are not chance."""

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.detection import Terrain, detect, null_gains
from agglom.analyses.clusters.methods.paths import Paths, default_radius, path_tables, reach_within
from agglom.analyses.clusters.settings import MAX_REGIONS, Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.core.notes import Notes
from agglom.inputs.rows import label_of
from agglom.regional.counts import Counts
from agglom.regional.industries import known_pairs, too_small
from agglom.regional.links import network_of
from agglom.regional.regions import require_at_most
from agglom.regional.settings import Industries
from agglom.shards.work import Shard, Shared, Work, blocks

_DRAWS_A_SHARD = 100


def require_searchable(regions: pd.DataFrame, has_links: bool) -> None:
    require_at_most(regions, MAX_REGIONS, "clusters")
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
    """`schemes`, one row an industry, and `cells`: its plants and its cluster in each region."""
    paths, network, economic_area = country.paths, country.network, country.economic_area
    data = Counts.of(counts, len(network), industries, work.notes)
    paired = [
        code for pair in known_pairs(settings.pairs, data.rows, "clusters.pairs") for code in pair
    ]
    plants = {code: data.plants(code) for code in dict.fromkeys([*data.selection, *paired])}
    sizes = {code: int(own.sum()) for code, own in plants.items()}
    notes = {code: too_small(n, industries.min_establishments) for code, n in sizes.items()}
    tested = [code for code in plants if not notes[code]]
    radius = settings.radius or default_radius(network)
    work.notes.inform("clusters", f"The search radius is {radius:.4g} km.")
    rules = settings.criterion, settings.dense_only
    terrain = Shared(Terrain(paths, reach_within(paths, radius), economic_area, *rules))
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
    schemes["p_value"] = [
        upper_p_value(found[code].gain, np.concatenate(null_of(code)))
        if code in found and settings.draws
        else np.nan
        for code in plants
    ]
    cells = [_cells(code, plants[code], found[code].labels) for code in tested]
    nothing = _cells("", np.zeros(0, np.int64), np.zeros(0, np.int32))
    return {"schemes": schemes, "cells": pd.concat([nothing, *cells], ignore_index=True)}


def _cells(code: str, plants: np.ndarray, labels: np.ndarray) -> pd.DataFrame:
    at = np.flatnonzero((plants > 0) | (labels > 0))
    return pd.DataFrame(
        {"industry": code, "position": at, "plants": plants[at], "cluster": labels[at]}
    )
