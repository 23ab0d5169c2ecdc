"""The headlines on clusters: what changed in the districts, and the leading cluster."""

from agglom.analyses.clusters.exhibits.findings import (
    chance,
    clear_changes,
    counts_of_shown,
    leading_clusters,
    main_district_changes,
)
from agglom.analyses.clusters.settings import Clusters
from agglom.core.phrases import counted
from agglom.core.results import Tables, unstacked
from agglom.regional.strata import Strata
from agglom.report.names import Names
from agglom.report.wording import industries, level, needs_more_draws, some, times, too_few_draws


def headlines_of(results: Tables, settings: Clusters, names: Names) -> list[str]:
    strata = Strata.of(results)
    tables = unstacked(results).get(strata.leading)
    if not tables or too_few_draws(settings.draws, settings.alpha):
        return []
    sentences = [
        _districts(results, settings.alpha, names) if "districts" in results else "",
        _leader(tables, strata, settings, names),
        _typical(tables, strata, settings, names),
    ]
    return [sentence for sentence in sentences if sentence]


def how_tested(settings: Clusters, names: Names) -> str:
    if not settings.draws:
        return "The clusters were not tested, so some are chance."
    return (
        f"A cluster counts if it beats the best clusters of {chance(settings, names)}, at the "
        f"{level(settings.alpha)} level."
    )


def _districts(results: Tables, alpha: float, names: Names) -> str:
    changes = main_district_changes(results)
    if changes.empty:
        return ""
    significant = clear_changes(changes, alpha)
    districts = counted(len(changes), "cluster")
    top = (significant if len(significant) else changes).iloc[0]
    if significant.empty:
        return names.headline(
            lambda first, last: (
                f"from {first} to {last}, of {districts} followed on fixed ground, none clearly "
                "gained or lost in its industry."
            ),
            *(top["from"], top["to"]),
        )
    shares = f"from {times(top['quotient_from'])} to {times(top['quotient_to'])} times its share"
    return names.headline(
        lambda first, last, label, name: (
            f"from {first} to {last}, {len(significant):,} of {districts} clearly "
            f"changed: {label} went "
            f"{shares} of {name}."
        ),
        *(top["from"], top["to"], top["label"], names.spoken(top["industry"])),
    )


def _leader(tables: Tables, strata: Strata, settings: Clusters, names: Names) -> str:
    leaders = leading_clusters(tables, settings)
    leaders = leaders[leaders["location_quotient"] > 1]
    if leaders.empty:
        return ""
    top = leaders.iloc[0]
    holds = f"holds {top['plants']:,} of the {top['n']:,}"
    quotient = f"{times(top['location_quotient'])} times its share"
    return names.headline(
        lambda where, label, units, name: strata.said_of(
            where, f"the cluster of {label} {holds} {units} in {name}, {quotient}."
        ),
        *(strata.leading, top["label"], names.units, names.spoken(top["industry"])),
    )


def _typical(tables: Tables, strata: Strata, settings: Clusters, names: Names) -> str:
    searched = tables["summary"].dropna(subset="clusters")
    count, share = counts_of_shown(searched[~(searched["q_value"] > settings.alpha)], settings)
    count, share = count[count > 0], share[count > 0]
    if searched.empty:
        return ""
    if count.empty:
        claim = f"no cluster stands out clearly from chance in {industries(len(searched))}."
        if needs_more_draws(searched["p_value"], settings.draws):
            claim = (
                f"{settings.draws:,} draws are too few to tell whether any of "
                f"{industries(len(searched))} has clusters beyond chance. Raise clusters.draws."
            )
        return names.headline(lambda where: strata.said_of(where, claim), strata.leading)
    kind = "significant" if settings.draws else "untested"
    who = f"of {industries(len(searched))}, {some(len(count), 'has', 'have')} {kind} clusters"
    amount = (
        f"{'typically ' if len(count) > 1 else ''}{count.median():,g}, holding {share.median():.0%}"
    )
    return names.headline(
        lambda where, units: strata.said_of(where, f"{who}: {amount} of the {units}."),
        *(strata.leading, names.units),
    )
