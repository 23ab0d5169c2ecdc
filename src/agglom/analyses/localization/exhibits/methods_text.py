"""The paragraph on localization in the methods text."""

from collections.abc import Iterator

from agglom.analyses.localization.settings import Localization
from agglom.curves.scales import Scales
from agglom.report.curves.methods import bands_and_widths, curves_named
from agglom.report.names import Names
from agglom.report.references import cite
from agglom.report.sample import Q_VALUES, each_stratum, industries_studied
from agglom.report.view import View
from agglom.report.wording import km

_PAIR_DRAWS = {
    "conditional": "move each industry while the other stays, and both tests must reject",
    "all": "move both industries over all sites",
    "own": "swap the two industries' sites",
}


def methods(view: View[Localization]) -> Iterator[str]:
    settings = view.settings
    names = view.names
    scales = Scales.of(view)
    reference = f"all {names.units}"
    if settings.sector_digits:
        reference = (
            f"the {names.units} that share the first {settings.sector_digits} digits of its code"
        )
    yield each_stratum(view)
    yield industries_studied(view, "mean_ratio")
    yield (
        f"An industry's pair ratio is the share of its pairs of {names.units} that lie within a "
        f"distance, over that share among {reference}. We quote it at {km(scales.focus)} km, and "
        f"rank industries by its mean over seven distances, halving from {km(scales.range)} km. "
        f"Its 95% intervals come from a jackknife over {names.units}, which takes them as "
        "independent."
    )
    if settings.weighted:
        yield f"Each {names.unit} is weighted by its employment."
    yield (
        f"We test for localization up to {km(scales.range)} km with "
        f"{curves_named(settings.estimators)}. A draw moves the industry to sites taken without "
        f"replacement from those of {reference}."
    )
    yield from bands_and_widths(settings.estimators, settings)
    if view["summary"]["scaled"].any():
        yield f"Bands are scaled from draws of at most {names.counted(settings.exact_up_to)}."
    if settings.groups:
        yield (
            f"Following {cite('duranton2008')}, each value of {settings.groups} is also tested "
            "against its own industry's sites."
        )
    if "pairs" in view:
        yield from _pairs(settings, scales, names)
    if "changes" in view:
        yield from _comparisons(view, names)
    yield Q_VALUES


def _comparisons(view: View[Localization], names: Names) -> Iterator[str]:
    yield "Strata are compared by the ratio's logarithm, with the same jackknife."
    averaged = view["overall"]["industries"].max()
    if averaged > 1:
        yield (
            f"The figure for all industries is a mean over the {averaged:,} that are large enough "
            f"in every stratum, each weighted by its average share of the {names.units}."
        )
    if "trends" in view:
        yield "A trend is the least-squares slope of that logarithm through the periods."
    if view["changes"]["exit"].count():
        yield (
            f"By following the {names.units} that are in both periods, we split a change into "
            "exit, growth, moves, entry and the change of the reference."
        )


def _pairs(settings: Localization, scales: Scales, names: Names) -> Iterator[str]:
    yield (
        f"Two industries are co-localized if each is more common within {km(scales.focus)} km of "
        f"the other than when it is shifted along a Hilbert curve through all {names.units}, which "
        "keeps its own clusters. This test is approximate."
    )
    if settings.pair_curves:
        yield f"The draws for the pairs' curves {_PAIR_DRAWS[settings.pair_sites]}."
