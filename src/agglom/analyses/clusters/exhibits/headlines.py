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
from agglom.report.names import cuttable
from agglom.report.view import View
from agglom.report.wording import industries, level, needs_more_draws, some, times, too_few_draws


def headlines(view: View[Clusters]) -> dict[str, str]:
    if not view.leading or too_few_draws(view.settings.draws, view.settings.alpha):
        return {}
    return {
        "districts": _districts(view),
        "leader": _leader(view.leading),
        "typical": _typical(view.leading),
    }


def how_tested(view: View[Clusters]) -> str:
    if not view.settings.draws:
        return "The clusters were not tested, so some are chance."
    return (
        f"A cluster counts if it beats the best clusters of {chance(view)}, at the "
        f"{level(view.settings.alpha)} level."
    )


def _districts(view: View[Clusters]) -> str:
    if "districts" not in view:
        return ""
    changes = main_district_changes(view)
    if changes.empty:
        return ""
    first, last = view.strata.main_comparison()
    span = f"from {cuttable(first)} to {cuttable(last)}"
    districts = counted(len(changes), "cluster")
    significant = clear_changes(changes, view.settings.alpha)
    if significant.empty:
        return view.names.headline(
            f"{span}, of {districts} followed on fixed ground, none clearly gained or lost in its "
            "industry."
        )
    top = significant.iloc[0]
    industry = cuttable(view.names.spoken(top["industry"]))
    return view.names.headline(
        f"{span}, {len(significant):,} of {districts} clearly changed: {cuttable(top['label'])} "
        f"went from {times(top['quotient_from'])} to {times(top['quotient_to'])} times its share "
        f"of {industry}."
    )


def _leader(view: View[Clusters]) -> str:
    leaders = leading_clusters(view)
    leaders = leaders[leaders["location_quotient"] > 1]
    if leaders.empty:
        return ""
    top = leaders.iloc[0]
    units = cuttable(view.names.units)
    industry = cuttable(view.names.spoken(top["industry"]))
    return view.headline_on_stratum(
        f"the cluster of {cuttable(top['label'])} holds {top['plants']:,} of the {top['n']:,} "
        f"{units} in {industry}, {times(top['location_quotient'])} times its share."
    )


def _typical(view: View[Clusters]) -> str:
    settings = view.settings
    searched = view["summary"].dropna(subset="clusters")
    if searched.empty:
        return ""
    passing = searched[~(searched["q_value"] > settings.alpha)]  # Untested ones have no q.
    count, share = counts_of_shown(passing, settings)
    share = share[count > 0]
    count = count[count > 0]
    studied = industries(len(searched))
    if count.empty and needs_more_draws(searched["p_value"], settings.draws):
        return view.headline_on_stratum(
            f"{settings.draws:,} draws are too few to tell whether any of {studied} has clusters "
            "beyond chance. Raise clusters.draws."
        )
    if count.empty:
        return view.headline_on_stratum(f"no cluster stands out clearly from chance in {studied}.")
    kind = "significant" if settings.draws else "untested"
    typically = "typically " if len(count) > 1 else ""
    return view.headline_on_stratum(
        f"of {studied}, {some(len(count), 'has', 'have')} {kind} clusters: {typically}"
        f"{count.median():,g}, holding {share.median():.0%} of the {cuttable(view.names.units)}."
    )
