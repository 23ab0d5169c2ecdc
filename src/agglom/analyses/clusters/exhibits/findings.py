"""The sentences on clusters. Each stays true if it is quoted alone."""

import pandas as pd

from agglom.analyses.clusters.results import real_schemes, shown
from agglom.analyses.clusters.settings import Clusters
from agglom.core.phrases import counted
from agglom.report.names import Names
from agglom.report.view import View
from agglom.report.wording import (
    after_many_tests,
    format_number,
    industries,
    level,
    p_is,
    some,
    times,
    too_few_draws,
)

_LEADERS = 3


def chance(view: View[Clusters]) -> str:
    if view.settings.reference == "area":
        return f"{view.names.units} thrown at random on the land"
    return f"random draws from all {view.names.units}"


def against_chance(view: View[Clusters]) -> str:
    """What `real_schemes` says of a scheme's clusters."""
    if not view.settings.draws:
        return "(not tested against chance)"
    return f"beyond those of {chance(view)}, at the {level(view.settings.alpha)} level"


def leading_clusters(view: View[Clusters]) -> pd.DataFrame:
    """The first significant cluster of each industry that passes the false discovery control."""
    alpha = view.settings.alpha
    real = real_schemes(view["summary"], alpha)
    passing = real.loc[~(real["q_value"] > alpha), ["industry", "n"]]  # Untested ones have no q.
    return passing.merge(shown(view["clusters"]).drop_duplicates("industry"))


def counts_of_shown(real: pd.DataFrame, settings: Clusters) -> tuple[pd.Series, pd.Series]:
    """Each industry's number of significant clusters, and its share in them. Untested, of all."""
    if settings.draws:
        return real["significant_clusters"], real["share_in_significant"]
    return real["clusters"], real["share_in_clusters"]


def findings(view: View[Clusters]) -> list[str]:
    settings = view.settings
    names = view.names
    summary = view["summary"]
    if not summary["clusters"].count():
        return ["No industry could be searched for clusters. Each row's note says why."]
    if few := too_few_draws(settings.draws, settings.alpha):
        return [few]
    real = real_schemes(summary, settings.alpha)
    sentences = [_count(view, real)]
    if len(real) > 1:
        sentences.append(f"{_medians(real, settings, names)} {_commonest_pattern(real)}".strip())
    leaders = leading_clusters(view).head(_LEADERS)
    sentences += [_leading_cluster(cluster, names) for _, cluster in leaders.iterrows()]
    if "pairs" in view and view["pairs"]["p_value"].count():
        p_values = view["pairs"]["p_value"].dropna()
        sentences.append(
            f"Of {counted(len(p_values), 'pair')} of industries tested, "
            f"{some(int((p_values <= settings.alpha).sum()), 'has', 'have')} agglomerations that "
            "lie closer to each other's than agglomerations placed at random do, at the "
            f"{level(settings.alpha)} level."
        )
    return sentences


def _count(view: View[Clusters], real: pd.DataFrame) -> str:
    settings = view.settings
    names = view.names
    summary = view["summary"]
    on_land = settings.reference == "area"
    measure = "its density on the land" if on_land else f"its share of all {names.units}"
    differs = "higher" if settings.dense_only else "higher or lower"
    cities = ", so large cities often count" if on_land and settings.dense_only else ""
    return (
        f"Of {industries(summary['clusters'].count())} searched, {some(len(real), 'has', 'have')} "
        f"clusters {against_chance(view)}. An industry's clusters are where {measure} "
        f"is {differs} than outside all of them{cities}."
    ) + after_many_tests(summary["p_value"], summary["q_value"], settings.alpha, settings.draws)


def _medians(real: pd.DataFrame, settings: Clusters, names: Names) -> str:
    count, share = counts_of_shown(real, settings)
    which = "that are significant on their own" if settings.draws else "(chance ones included)"
    return (
        f"Among the industries with clusters, the median number of clusters {which} is "
        f"{count.median():,g}, and the median share of {names.units} in them is "
        f"{share.median():.0%}."
    )


def _commonest_pattern(real: pd.DataFrame) -> str:
    patterns = real.loc[real["pattern_holds"].fillna(False), "pattern"].value_counts()
    if patterns.sum() < 2 or (len(patterns) > 1 and patterns.iloc[0] == patterns.iloc[1]):
        return ""
    return (
        f"Of the {patterns.sum():,} whose pattern rests on significant clusters, "
        f"{patterns.iloc[0]:,} are {patterns.index[0]}."
    )


def _leading_cluster(cluster: pd.Series, names: Names) -> str:
    test = f" ({p_is(cluster['p_value'])})" if pd.notna(cluster["p_value"]) else " (untested)"
    return (
        f"The leading cluster of industry {names.label(cluster['industry'])} is "
        f"{cluster['label']}{test}, with {cluster['plants']:,} of its "
        f"{names.counted(cluster['n'])} and a location quotient of "
        f"{format_number(cluster['location_quotient'], 3)}."
    )


def main_district_changes(view: View[Clusters]) -> pd.DataFrame:
    """The tested districts from the first period to the last, the clearest change first."""
    changes = view.main_comparison("district_changes", tested_by="p_value")
    labels = view["districts"][["industry", "district", "label"]].drop_duplicates()
    return changes.merge(labels).sort_values("p_value", kind="stable")


def clear_changes(changes: pd.DataFrame, alpha: float) -> pd.DataFrame:
    return changes[(changes["q_value"] <= alpha) & ~changes["from_own_size"]]


def comparisons(view: View[Clusters]) -> list[str]:
    settings = view.settings
    names = view.names
    if "districts" not in view or too_few_draws(settings.draws, settings.alpha):
        return []
    changes = main_district_changes(view)
    if changes.empty:
        return ["Over all the periods together, no industry has a district that can be followed."]
    significant = clear_changes(changes, settings.alpha)
    rose = int((significant["quotient_to"] > significant["quotient_from"]).sum())
    first, last = changes.iloc[0][["from", "to"]]
    kind = "significant clusters" if settings.draws else "untested clusters"
    sentences = [
        f"Of {counted(len(changes), 'district')}, which are the {kind} of all the periods "
        f"together, the location quotient rose in {some(rose)} and fell in "
        f"{some(len(significant) - rose)} from {first} to {last}, "
        "with the false discovery rate held to "
        f"{level(settings.alpha)}."
    ]
    resized = int((changes["q_value"] <= settings.alpha).sum()) - len(significant)
    if resized:
        sentences[0] += (
            f" That leaves out {resized:,} whose quotient changed only because the industry grew "
            "or shrank everywhere."
        )
    sentences += [
        f"In {row['label']}, the location quotient of industry {names.label(row['industry'])} went "
        f"from {times(row['quotient_from'])} in {first} to {times(row['quotient_to'])} in {last}."
        for row in significant.head(_LEADERS).to_dict("records")
    ]
    return sentences
