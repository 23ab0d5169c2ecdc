"""What the cluster schemes add up to: patterns, agglomerations, spacing and coordination."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.criteria import d_index, empty_log_likelihood, likelihood_gain
from agglom.analyses.clusters.methods.patterns import pattern_within
from agglom.analyses.clusters.results import SUMMARY, shown
from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.compare import compare_strata
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.districts import follow_districts
from agglom.analyses.clusters.steps.schemes import Scheme, listings, schemes_in
from agglom.analyses.clusters.steps.spacing import coordination_tests, spacing_tests
from agglom.core.arrays import IntArray, Mask
from agglom.core.monte_carlo import q_values, warn_of_few_draws
from agglom.core.results import STRATUM, Tables, grouped, unstacked
from agglom.regional.memberships import MEMBERSHIPS, memberships
from agglom.regional.strata import tables_by_stratum
from agglom.shards.work import Work


def describe_clusters(
    searched: dict[str, pd.DataFrame], country: Country, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    warn_of_few_draws("clusters", settings.draws, settings.alpha, work.notes)
    results = tables_by_stratum(
        unstacked(searched, "everyone"),
        lambda _, tables: _describe(tables, country, settings, work),
    )
    if "average_cells" in searched:
        results |= follow_districts(searched, country, settings)
    results[MEMBERSHIPS] = _memberships(results, settings)
    return results | compare_strata(results, settings)


def _memberships(results: Tables, settings: Clusters) -> pd.DataFrame:
    """Each region's districts, and its significant clusters of the industries that pass."""
    keys = [STRATUM, "industry", "cluster"]
    inside = shown(results["clusters"]).merge(results["members"][[*keys, "region"]])
    summary = results["summary"]
    tested = "" if settings.draws else "untested "
    significant = summary.loc[~(summary["q_value"] > settings.alpha), [STRATUM, "industry"]]
    found = {f"{tested}cluster": inside.merge(significant)}
    if "districts" in results:
        found[f"{tested}district"] = results["districts"].merge(results["district_members"])
    parts = (
        memberships(rows, kind).assign(**{STRATUM: rows[STRATUM]}) for kind, rows in found.items()
    )
    return pd.concat(parts, ignore_index=True)


def _describe(
    searched: Tables, country: Country, settings: Clusters, work: Work
) -> dict[str, pd.DataFrame]:
    everyone = searched["everyone"]["plants"].to_numpy()
    country = country.of_stratum(searched["everyone"], settings.reference)
    found = searched["schemes"].set_index("industry")
    every = schemes_in(searched["cells"], country, settings)
    schemes = {code: scheme for code, scheme in every.items() if found.loc[code, "selected"]}
    spurious = set(found.index[found["p_value"] > settings.alpha])
    real = {
        code: scheme for code, scheme in every.items() if scheme.pattern and code not in spurious
    }
    contained = {}
    for code, scheme in real.items():
        if scheme.pattern and code in schemes:
            area = scheme.pattern.containment
            if settings.spacing_within == "map":
                area = np.ones_like(area)
            contained[code] = (scheme.agglomerations, area)
    spacings = spacing_tests(country.ground, contained, settings, work)
    rows = []
    for code, searched_row in found[found["selected"]].to_dict("index").items():
        row = {"industry": code, **searched_row, "criterion_gain": searched_row["gain"]}
        row |= spacings.get(code, {})
        if code in schemes:
            row |= _figures(schemes[code], country, code in spurious, contained.get(code))
        rows.append(row)
    results = listings(schemes, country, everyone, settings)
    results["summary"] = _summary(rows, results["clusters"], schemes, country)
    results["territory"] = pd.DataFrame(
        {"position": country.positions, "economic_area": country.economic_area}
    )
    if settings.pairs:
        groups = {code: real[code].agglomerations if code in real else None for code in found.index}
        results["pairs"] = coordination_tests(country.ground, groups, settings, work)
    return results


def _figures(
    scheme: Scheme, country: Country, spurious: bool, spaced: tuple[IntArray, Mask] | None
) -> dict[str, Any]:
    """A scheme's columns of the summary. `spaced` has the agglomerations and the area of its
    spacing test, if it had one."""
    plants = scheme.plants
    labels = scheme.ranking.labels
    area = country.ground.area
    penalty = labels.max() * np.log(plants.sum()) / 2
    gain = likelihood_gain(labels, plants, area) - penalty
    figures = {
        "clusters": labels.max(),
        "bic": empty_log_likelihood(plants, area) + gain,
        "bic_gain": gain,
        "share_in_clusters": plants[labels > 0].sum() / plants.sum(),
        "d_index": d_index(plants, area),
        "agglomerations": scheme.agglomerations.max(),
    }
    pattern = scheme.pattern
    if not pattern:
        return figures | {"essential_clusters": 0, "note": "No cluster raises the criterion."}
    note = "Treated as spurious, since p is above alpha. Left out of summaries." if spurious else ""
    if spaced:
        agglomerations, within = spaced
        in_test = np.unique(agglomerations[within & (labels > 0)])
        if len(in_test) < 2:
            note = "There is only one agglomeration to test, so there is no spacing."
    return figures | {
        "essential_clusters": pattern.essential,
        "global_extent": pattern.global_extent,
        "local_density": pattern.local_density,
        "pattern": pattern.name,
        "note": note,
    }


def _summary(
    rows: list[dict[str, Any]], clusters: pd.DataFrame, schemes: dict[str, Scheme], country: Country
) -> pd.DataFrame:
    table = SUMMARY.of(rows)
    codes = table["industry"]
    tested = table["p_value"].notna()
    significant = clusters[clusters["significant"].fillna(False)].groupby("industry")["plants"]
    holds = {
        code: _pattern_holds(schemes[code], its_clusters, country)
        for code, its_clusters in grouped(clusters, "industry").items()
    }
    return table.assign(
        q_value=q_values(table["p_value"]),
        spacing_q=q_values(table["spacing_p"]),
        significant_clusters=codes.map(significant.size()).fillna(0).where(tested).astype("Int64"),
        share_in_significant=codes.map(significant.sum()).fillna(0).where(tested) / table["n"],
        pattern_holds=codes.map(holds).astype("boolean").where(tested),
    )


def _pattern_holds(scheme: Scheme, clusters: pd.DataFrame, country: Country) -> bool:
    """Whether the significant clusters hold most essential plants, and give the same pattern.

    A few single plants far from the core stretch the containment, however little they hold.
    """
    essential = clusters[clusters["essential"]]
    significant = essential[essential["significant"].fillna(False)]
    if not scheme.pattern or 2 * significant["plants"].sum() <= essential["plants"].sum():
        return False
    if len(significant) == len(essential):
        return True
    regions = np.isin(scheme.ranking.labels, significant["cluster"])
    pattern = pattern_within(country.paths, regions, len(significant), country.area)
    return pattern.name == scheme.pattern.name
