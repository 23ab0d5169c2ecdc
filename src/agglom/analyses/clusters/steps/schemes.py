"""One industry's scheme, and the tables that list its clusters and their regions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods import spacing
from agglom.analyses.clusters.methods.patterns import Pattern, Ranking, pattern_of, rank_clusters
from agglom.analyses.clusters.results import THRESHOLDS
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.indexes import location_quotient
from agglom.core.phrases import listed


@dataclass(frozen=True)
class Scheme:
    plants: IntArray
    ranking: Ranking
    agglomerations: IntArray
    pattern: Pattern | None
    p_values: FloatArray
    """Of each region's cluster."""

    @property
    def essential_clusters(self) -> int:
        return self.pattern.essential if self.pattern else 0


def scheme_from(cells: pd.DataFrame, country: Country, mu: float, zeta: float) -> Scheme:
    """One industry's scheme. `mu` and `zeta` decide how many of its clusters are essential."""
    plants = np.zeros(len(country.area), np.int64)
    labels = np.zeros(len(country.area), np.int64)
    at = np.searchsorted(country.positions, cells["position"])
    plants[at] = cells["plants"]
    labels[at] = cells["cluster"]
    ranking = rank_clusters(labels, plants, country.ground.area)
    p_values = np.zeros(len(plants))
    p_values[at] = cells["p_value"]
    pattern = pattern_of(country.paths, ranking, country.area, mu, zeta) if labels.any() else None
    agglomerations = spacing.agglomerations(country.ground, ranking.labels)
    return Scheme(plants, ranking, agglomerations, pattern, p_values)


def schemes_in(cells: pd.DataFrame, country: Country, settings: Clusters) -> dict[str, Scheme]:
    return {
        str(code): scheme_from(its_cells, country, settings.mu, settings.zeta)
        for code, its_cells in cells.groupby("industry", sort=False)
    }


def listings(
    schemes: Mapping[str, Scheme], country: Country, everyone: IntArray, settings: Clusters
) -> dict[str, pd.DataFrame]:
    """The tables with several rows for each industry."""
    nothing = np.zeros(len(country.area), np.int64)
    blank = Scheme(nothing, Ranking(nothing, np.empty(0), np.empty(0)), nothing, None, country.area)

    def of_all(table_of: Callable[[Scheme], pd.DataFrame]) -> pd.DataFrame:
        parts = []
        for code, scheme in [("", blank), *schemes.items()]:  # The blank one gives the columns.
            table = table_of(scheme)
            parts.append(table.assign(industry=code)[["industry", *table.columns]])
        return pd.concat(parts, ignore_index=True)

    clusters = of_all(lambda scheme: _clusters(scheme, country, everyone))
    return {
        "members": of_all(lambda scheme: _members(scheme, country)),
        "clusters": clusters.assign(significant=_significant(clusters, settings)),
        "containments": of_all(lambda scheme: _containment(scheme, country)),
        "thresholds": of_all(lambda scheme: _thresholds(scheme, country)),
    }


def _significant(clusters: pd.DataFrame, settings: Clusters) -> pd.Series:
    passes = clusters["p_value"] <= settings.alpha
    if settings.reference == "plants":
        passes &= clusters["location_quotient"] > 1
    return passes.astype("boolean").mask(clusters["p_value"].isna())


def _members(scheme: Scheme, country: Country) -> pd.DataFrame:
    labels = scheme.ranking.labels
    table = pd.DataFrame({"region": country.regions, "cluster": labels})
    table["essential"] = labels <= scheme.essential_clusters
    table = table.assign(
        agglomeration=scheme.agglomerations, plants=scheme.plants, name=country.names
    )
    return table[labels > 0].sort_values("cluster", kind="stable")


def _clusters(scheme: Scheme, country: Country, everyone: IntArray) -> pd.DataFrame:
    labels = scheme.ranking.labels
    ranking = scheme.ranking
    order = np.lexsort([-scheme.plants, labels])
    ends = np.cumsum(np.bincount(labels))
    members = np.split(order, ends[:-1])[1:]  # Label 0 is outside all clusters.
    leaders = np.array([inside[0] for inside in members], int)
    numbers = np.arange(len(members)) + 1
    plants = np.bincount(labels, scheme.plants)[1:]
    share = plants / max(scheme.plants.sum(), 1)
    reference_share = np.bincount(labels, everyone)[1:] / max(everyone.sum(), 1)
    names = country.names.to_numpy()
    codes = country.regions.to_numpy()
    common = country.names.duplicated(keep=False).to_numpy()
    columns = {
        "cluster": numbers,
        "essential": numbers <= scheme.essential_clusters,
        "agglomeration": scheme.agglomerations[leaders],
        "regions": np.bincount(labels)[1:],
        "plants": plants.astype(np.int64),
        "economic_area": np.bincount(labels, country.economic_area)[1:],
        "bic_increment": ranking.increments,
        "cumulative_share": ranking.cumulative_share,
        "label": pd.Series(
            [_label(names[at], common[at], codes[at[0]]) for at in members], dtype="str"
        ),
        "location_quotient": location_quotient(share, reference_share),
        "p_value": scheme.p_values[leaders],
    }
    return pd.DataFrame(columns)


def _label(names: np.ndarray, common: Mask, first_code: str) -> str:
    """A cluster's name, from those of its first regions.

    If each name shown is `common` on the map, as Washington is, the first gets its code.
    """
    shown = 2 if len(names) > 3 else 3
    named = list(names[:shown])
    if common[: len(named)].all():
        named[0] += f" ({first_code})"
    if len(names) > 3:
        named.append(f"{len(names) - 2:,} more")
    return listed(named)


def _containment(scheme: Scheme, country: Country) -> pd.DataFrame:
    inside = scheme.pattern.containment if scheme.pattern else np.zeros(len(country.area), bool)
    return country.regions[inside].to_frame("region")


def _thresholds(scheme: Scheme, country: Country) -> pd.DataFrame:
    """The scheme's extent and density at each of the paper's choices of μ and ζ."""
    rows = []
    if scheme.pattern:
        for mu, zeta in THRESHOLDS:
            pattern = pattern_of(country.paths, scheme.ranking, country.area, mu, zeta)
            rows.append((mu, zeta, pattern.global_extent, pattern.local_density))
    return pd.DataFrame(rows, columns=["mu", "zeta", "global_extent", "local_density"], dtype=float)
