"""What the cluster schemes add up to: patterns, agglomerations, spacing and coordination."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods import spacing
from agglom.analyses.clusters.methods.criteria import d_index, empty_log_likelihood, likelihood_gain
from agglom.analyses.clusters.methods.patterns import Pattern, Ranking, pattern_of, rank_clusters
from agglom.analyses.clusters.results import SUMMARY
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.compare import compare_strata
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.spacing import coordination_tests, spacing_tests
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.errors import listed
from agglom.core.monte_carlo import q_values, warn_of_few_draws
from agglom.core.results import Tables, unstacked
from agglom.regional.strata import tables_by_stratum
from agglom.shards.work import Work

THRESHOLDS = ((0.03, 0.8), (0.03, 0.9), (0.05, 0.8), (0.05, 0.9))
"""The (μ, ζ) of the panels of Mori and Smith's Figure 7.4."""


@dataclass(frozen=True)
class Scheme:
    plants: IntArray
    ranking: Ranking
    agglomerations: IntArray
    pattern: Pattern | None
    p_values: FloatArray
    """Of each region's cluster."""


def scheme_from(cells: pd.DataFrame, country: Country, mu: float, zeta: float) -> Scheme:
    plants, labels = np.zeros((2, len(country.area)), np.int64)
    at = np.searchsorted(country.positions, cells["position"])
    plants[at], labels[at] = cells["plants"], cells["cluster"]
    ranking, p_values = rank_clusters(labels, plants, country.ground.area), np.zeros(len(plants))
    p_values[at] = cells["p_value"]
    pattern = pattern_of(country.paths, ranking, country.area, mu, zeta) if labels.any() else None
    agglomerations = spacing.agglomerations(country.ground, ranking.labels)
    return Scheme(plants, ranking, agglomerations, pattern, p_values)


def describe_clusters(
    searched: dict[str, pd.DataFrame], country: Country, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    warn_of_few_draws("clusters", settings.draws, settings.alpha, work.notes)
    results = tables_by_stratum(
        unstacked(searched, "everyone"),
        lambda _, tables: _describe(tables, country, settings, work),
    )
    return results | compare_strata(results, settings)


def _describe(
    searched: Tables, country: Country, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    everyone = searched["everyone"]["plants"].to_numpy()
    country = country.of_stratum(searched["everyone"], settings.reference)
    found = searched["schemes"].set_index("industry")
    every = {
        str(code): scheme_from(cells, country, settings.mu, settings.zeta)
        for code, cells in searched["cells"].groupby("industry", sort=False)
    }
    schemes = {code: scheme for code, scheme in every.items() if found.loc[code, "selected"]}
    spurious = set(found.index[found["p_value"] > settings.alpha])
    real = {code: s for code, s in every.items() if s.pattern and code not in spurious}
    contained = {
        code: (
            scheme.agglomerations,
            scheme.pattern.containment | (settings.spacing_within == "map"),
        )
        for code, scheme in real.items()
        if scheme.pattern and code in schemes
    }
    spacings = spacing_tests(country.ground, contained, settings, work)
    rows = [
        {"industry": code, **row, "criterion_gain": row["gain"], **spacings.get(code, {})}
        | (
            _figures(schemes[code], country, code in spurious, contained.get(code))
            if code in schemes
            else {}
        )
        for code, row in found[found["selected"]].to_dict("index").items()
    ]
    results = {"summary": _summary(rows), **_listings(schemes, country, everyone)}
    if settings.pairs:
        groups = {code: real[code].agglomerations if code in real else None for code in found.index}
        results["pairs"] = coordination_tests(country.ground, groups, settings, work)
    return results


def _figures(
    scheme: Scheme, country: Country, spurious: bool, spaced: tuple[IntArray, Mask] | None
) -> dict[str, Any]:
    plants, labels, area = scheme.plants, scheme.ranking.labels, country.ground.area
    gain = likelihood_gain(labels, plants, area) - labels.max() * np.log(plants.sum()) / 2
    figures = {
        "clusters": labels.max(),
        "bic": empty_log_likelihood(plants, area) + gain,
        "bic_gain": gain,
        "share_in_clusters": plants[labels > 0].sum() / plants.sum(),
        "d_index": d_index(plants, area),
        "agglomerations": scheme.agglomerations.max(),
    }
    if not (pattern := scheme.pattern):
        return figures | {"essential_clusters": 0, "note": "No cluster raises the criterion."}
    note = "Treated as spurious, since p is above alpha. Left out of summaries." if spurious else ""
    if spaced and len(np.unique(spaced[0][spaced[1] & (labels > 0)])) < 2:
        note = "There is only one agglomeration to test, so there is no spacing."
    return figures | {
        "essential_clusters": pattern.essential,
        "global_extent": pattern.global_extent,
        "local_density": pattern.local_density,
        "pattern": pattern.name,
        "note": note,
    }


def _summary(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = SUMMARY.of(rows)
    return table.assign(q_value=q_values(table["p_value"]), spacing_q=q_values(table["spacing_p"]))


def _listings(
    schemes: dict[str, Scheme], country: Country, everyone: IntArray
) -> dict[str, pd.DataFrame]:
    """The tables with several rows for each industry."""
    makers: dict[str, Any] = {
        "members": _members,
        "clusters": partial(_clusters, everyone=everyone),
    }
    makers["containments"] = _containment
    nothing = np.zeros(len(country.area), np.int64)
    blank = Scheme(nothing, Ranking(nothing, np.empty(0), np.empty(0)), nothing, None, country.area)
    tables = {}
    for name, make in (makers | {"thresholds": _thresholds}).items():
        parts = [(code, make(scheme, country)) for code, scheme in [("", blank), *schemes.items()]]
        frames = [part.assign(industry=code)[["industry", *part.columns]] for code, part in parts]
        tables[name] = pd.concat(frames, ignore_index=True)
    return tables


def _members(scheme: Scheme, country: Country) -> pd.DataFrame:
    labels = scheme.ranking.labels
    table = pd.DataFrame({"region": country.regions, "cluster": labels})
    table["essential"] = labels <= (scheme.pattern.essential if scheme.pattern else 0)
    table = table.assign(agglomeration=scheme.agglomerations, plants=scheme.plants)
    return table[labels > 0].sort_values("cluster", kind="stable")


def _clusters(scheme: Scheme, country: Country, everyone: IntArray) -> pd.DataFrame:
    labels, ranking = scheme.ranking.labels, scheme.ranking
    order = np.lexsort([-scheme.plants, labels])
    members = np.split(order, np.cumsum(np.bincount(labels))[:-1])[1:]
    leaders, numbers = np.array([inside[0] for inside in members], int), np.arange(len(members)) + 1
    plants, reference = (np.bincount(labels, counts)[1:] for counts in (scheme.plants, everyone))
    names, codes = country.names.to_numpy(), country.regions.to_numpy()
    common = country.names.duplicated(keep=False).to_numpy()
    columns = {
        "cluster": numbers,
        "essential": numbers <= (scheme.pattern.essential if scheme.pattern else 0),
        "agglomeration": scheme.agglomerations[leaders],
        "regions": np.bincount(labels)[1:],
        "plants": plants.astype(np.int64),
        "economic_area": np.bincount(labels, country.economic_area)[1:],
        "bic_increment": ranking.increments,
        "cumulative_share": ranking.cumulative_share,
        "label": pd.Series(
            [_label(names[at], common[at], codes[at[0]]) for at in members], dtype="str"
        ),
        "location_quotient": plants
        / np.where(reference > 0, reference, np.nan)
        * everyone.sum()
        / max(scheme.plants.sum(), 1),
        "p_value": scheme.p_values[leaders],
    }
    return pd.DataFrame(columns)


def _label(names: np.ndarray, common: Mask, first_code: str) -> str:
    """If each name shown recurs on the map, as Washington does, the first gets its code."""
    shown = list(names[: 2 if len(names) > 3 else 3])
    if common[: len(shown)].all():
        shown[0] += f" ({first_code})"
    if len(names) > 3:
        shown.append(f"{len(names) - 2:,} more")
    return listed(shown)


def _containment(scheme: Scheme, country: Country) -> pd.DataFrame:
    inside = scheme.pattern.containment if scheme.pattern else np.zeros(len(country.area), bool)
    return country.regions[inside].to_frame("region")


def _thresholds(scheme: Scheme, country: Country) -> pd.DataFrame:
    pairs = THRESHOLDS if scheme.pattern else ()
    found = (pattern_of(country.paths, scheme.ranking, country.area, *pair) for pair in pairs)
    rows = [(*pair, p.global_extent, p.local_density) for pair, p in zip(pairs, found, strict=True)]
    return pd.DataFrame(rows, columns=["mu", "zeta", "global_extent", "local_density"], dtype=float)
