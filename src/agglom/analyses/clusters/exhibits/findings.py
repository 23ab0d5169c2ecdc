"""The sentences on clusters. Each stays true if it is quoted alone."""

import pandas as pd

from agglom.analyses.clusters.settings import Clusters
from agglom.analyses.clusters.steps.compare import real_schemes, significant_part
from agglom.core.errors import counted
from agglom.core.results import Tables
from agglom.report.names import Names
from agglom.report.wording import (
    after_many_tests,
    industries,
    level,
    p_is,
    significant,
    some,
    too_few_draws,
)

_MEASURES = {"area": "its density on the land", "plants": "its share of all plants"}
_CHANCE = {"area": "plants thrown at random on the land", "plants": "random draws from all plants"}
_LEADERS = 3


def against_chance(settings: Clusters) -> str:
    """What `real_schemes` says of a scheme's clusters."""
    if not settings.draws:
        return "(not tested against chance)"
    return f"beyond those of {_CHANCE[settings.reference]}, at the {level(settings.alpha)} level"


def findings_of(results: Tables, settings: Clusters, names: Names) -> list[str]:
    summary = results["summary"]
    if not (searched := int(summary["clusters"].count())):
        return ["No industry could be searched for clusters. Each row's note says why."]
    if few := too_few_draws(settings.draws, settings.alpha):
        return [few]
    real = real_schemes(summary, settings)
    cities = ", so large cities often count" * (
        settings.reference == "area" and settings.dense_only
    )
    sentences = [
        f"Of {industries(searched)} searched, {some(len(real), 'has', 'have')} clusters "
        f"{against_chance(settings)}. An industry's clusters are where "
        f"{_MEASURES[settings.reference]} is higher{' or lower' * (not settings.dense_only)} than "
        f"outside all of them{cities}."
        + after_many_tests(summary["p_value"], settings.alpha, settings.draws)
    ]
    if len(real) > 1:
        patterns = (
            real["pattern"].value_counts().sort_index().sort_values(ascending=False, kind="stable")
        )
        clear = len(patterns) == 1 or patterns.iloc[0] > patterns.iloc[1]
        sentences.append(
            _medians(real, results["clusters"], settings)
            + f" The commonest pattern is {patterns.index[0]} ({patterns.iloc[0]:,})." * bool(clear)
        )
    first = results["clusters"].query("cluster == 1").set_index("industry")
    sentences += [
        _leading_cluster(names.label(code), n, first.loc[code])
        for code, n in real[["industry", "n"]].head(_LEADERS).to_numpy()
    ]
    if "pairs" in results and len(p_values := results["pairs"]["p_value"].dropna()):
        sentences.append(
            f"Of {counted(len(p_values), 'pair')} of industries tested, "
            f"{some(int((p_values <= settings.alpha).sum()), 'has', 'have')} agglomerations that "
            "lie closer to each other's than agglomerations placed at random do, at the "
            f"{level(settings.alpha)} level."
        )
    return sentences


def _medians(real: pd.DataFrame, clusters: pd.DataFrame, settings: Clusters) -> str:
    (count, share), (all_count, all_share) = (
        (f"{own['clusters'].median():,g}", f"{own['share_in_clusters'].median():.0%}")
        for own in (significant_part(real, clusters, settings.alpha), real)
    )
    which = "that are significant on their own" if settings.draws else "(chance ones included)"
    return (
        f"Among the industries with clusters, the median number of clusters {which} is {count}, "
        f"and the median share of plants in them is {share}."
    ) + (
        f" Adding those that chance could give, the medians are {all_count} and {all_share}."
        * ((count, share) != (all_count, all_share))
    )


def _leading_cluster(industry: str, n: int, cluster: pd.Series) -> str:
    test = f" ({p_is(cluster['p_value'])})" if pd.notna(cluster["p_value"]) else ""
    return (
        f"The leading cluster of industry {industry} is {cluster['label']}{test}, with "
        f"{cluster['plants']:,} of its {n:,} plants and a location quotient of "
        f"{significant(cluster['location_quotient'], 3)}."
    )
