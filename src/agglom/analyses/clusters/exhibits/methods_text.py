"""The paragraph on cluster schemes in the methods text."""

from collections.abc import Iterator

from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import Tables
from agglom.report.names import Names
from agglom.report.references import cite
from agglom.report.sample import Q_VALUES, each_stratum, industries_studied
from agglom.report.wording import km, level

_CRITERIA = {"bic": "the BIC", "aic": "the AIC", "nml": "the normalised maximum likelihood"}


def methods_of(
    results: Tables, regions: int, settings: Clusters, names: Names, by: str | None
) -> Iterator[str]:
    reference = "economic area" if settings.reference == "area" else f"count of all {names.units}"
    yield each_stratum(results, by)
    yield industries_studied(results, "bic", names)
    yield (
        f"On a map of {regions:,} regions, we find each industry's cluster scheme by the greedy "
        f"search of {cite('morismith')}, which maximises {_CRITERIA[settings.criterion]} over "
        f"convex sets of linked regions. Density is measured against a region's {reference}."
    )
    if settings.radius:
        yield f"A cluster reaches up to {km(settings.radius)} km in one move."
    if settings.dense_only:
        yield "Unlike in that paper, a cluster must be denser than the rest of the map."
    if not settings.draws:
        yield "The clusters are not tested."
        return
    above = " and its location quotient is above 1" if settings.reference == "plants" else ""
    yield (
        f"The search is repeated on {settings.draws:,} random placements. A cluster is significant "
        f"if its gain beats each placement's largest at the {level(settings.alpha)} level{above}."
    )
    if "districts" in results:
        yield (
            "Districts are the significant clusters of the mean counts over all periods. Their "
            "footprints stay fixed, and a change in a quotient has a two-sided binomial mid-p."
        )
    yield Q_VALUES
