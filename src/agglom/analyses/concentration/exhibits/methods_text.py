"""The paragraph on concentration in the methods text."""

from collections.abc import Iterator

from agglom.analyses.concentration.settings import Concentration
from agglom.report.references import cite
from agglom.report.sample import Q_VALUES, each_stratum, industries_studied
from agglom.report.view import View


def methods(view: View[Concentration]) -> Iterator[str]:
    settings = view.settings
    names = view.names
    summary = view["summary"]
    regions = view["location_quotients"]["region"].nunique()
    yield each_stratum(view)
    if summary["eg_plants"].count():
        yield industries_studied(view, "eg_plants")
        yield (
            f"We compute the index of {cite('ellison1997')} on counts of {names.units} in "
            f"{regions:,} regions, against all {names.units}, and the coagglomeration index of "
            f"{cite('ellison2010')}. A jackknife over {names.units} gives the first a 95% "
            "interval, which is for the industry's own regional probabilities."
        )
    if summary["eg_employment"].count():
        yield f"We give the index of {cite('ellison1997')} on employment."
    if summary["gini_employment"].count():
        yield "Gini's and Krugman's indexes on employment have no intervals."
    if summary["eg_between"].count():
        yield (
            f"After {cite('digiacinto2008')}, we split the index into a part within regions and a "
            "part that spills between them."
        )
    if summary["p_tau"].count():
        yield (
            f"Spillovers are tested with {settings.permutations:,} permutations among regions of "
            "like size."
        )
    if summary["gamma_w"].count():
        decay = f"fixed at {settings.delta:g}" if settings.delta else "estimated"
        empty = "with" if settings.censoring == "em" else "without"
        yield (
            f"The model of {cite('digiacinto2008')} is fitted by maximum likelihood, with its "
            f"distance decay {decay}, and {empty} its correction for empty regions."
        )
    if "changes" in view:
        yield "Differences between strata are tested with the same jackknife."
    if summary["p_tau"].count() or "changes" in view:
        yield Q_VALUES
