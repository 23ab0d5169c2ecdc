"""The sentences of a methods text on curves and their bands."""

from collections.abc import Collection, Iterator

from agglom.core.phrases import listed
from agglom.curves.settings import DensityTest
from agglom.report.references import cite
from agglom.report.wording import km, level

_CURVES = {
    "K": f"the K-density of {cite('duranton2005')}",
    "L": f"the L-density of {cite('murata2016')}",
    "M": f"the M function of {cite('marcon2010')}",
    "m": f"the m function of {cite('lang2020')}",
}
_BANDS = {
    "continuous": f"by continuous rank, following {cite('hahn2015')} and {cite('mrkvicka2022')}",
    "erl": f"by extreme rank length, following {cite('myllymaki2017')}",
    "duranton_overman": f"as {cite('duranton2005')} do",
}
_RULES = {"cv": "cross-validation", "rule_of_thumb": "a rule of thumb"}


def curves_named(estimators: Collection[str]) -> str:
    return listed([_CURVES[name] for name in estimators])


def bands_and_widths(estimators: Collection[str], settings: DensityTest) -> Iterator[str]:
    yield (
        f"We form global bands from {settings.draws:,} draws {_BANDS[settings.band]}. Each side is "
        f"a test at the {level(settings.alpha)} level, and a curve above the upper band is "
        "localized."
    )
    if "K" in estimators:
        if settings.k_bandwidth:
            yield f"K's bandwidth is {km(settings.k_bandwidth)} km."
        else:
            yield "K's bandwidth follows Silverman's rule."
    if "L" in estimators and settings.l_bandwidth:
        yield f"L's bandwidth is {km(settings.l_bandwidth)} km."
    elif "L" in estimators:
        cap = settings.l_bandwidth_cap
        capped = f", and is at most {level(cap)} of the range" if cap else ""
        yield f"L's bandwidth is chosen by {_RULES[settings.bandwidth]}{capped}."
