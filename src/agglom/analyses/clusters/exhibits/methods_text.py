"""The paragraph on cluster schemes in the methods text."""

from collections.abc import Iterator

from agglom.analyses.clusters.settings import Clusters
from agglom.report.references import cite
from agglom.report.sample import Q_VALUES, each_stratum, industries_studied
from agglom.report.view import View
from agglom.report.wording import km, level

_CRITERIA = {"bic": "the BIC", "aic": "the AIC", "nml": "the normalised maximum likelihood"}


def methods(view: View[Clusters]) -> Iterator[str]:
    settings = view.settings
    names = view.names
    reference = "economic area" if settings.reference == "area" else f"count of all {names.units}"
    yield each_stratum(view)
    yield industries_studied(view, "bic")
    yield (
        f"On a map of {len(view.map):,} regions, we find each industry's cluster "
        "scheme by the greedy "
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
    if "districts" in view:
        yield (
            "Districts are the significant clusters of the mean counts over all periods. Their "
            "footprints stay fixed, and a change in a quotient has a two-sided binomial mid-p."
        )
    yield Q_VALUES
