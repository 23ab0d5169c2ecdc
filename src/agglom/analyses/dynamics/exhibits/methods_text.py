"""The paragraph on the dynamics in the methods text."""

from collections.abc import Iterator

from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.phrases import counted
from agglom.report.references import cite
from agglom.report.view import View
from agglom.report.wording import format_number, level


def methods(view: View[Dynamics]) -> Iterator[str]:
    settings = view.settings
    summary = view["summary"].to_dict("records")[0]
    neighbours = {
        "rook": "regions that share a border with it",
        "queen": "regions that touch it",
        "knn": f"{settings.neighbours} nearest regions",
        "links": "regions that are linked to it",
    }[settings.weights]
    kernel = "an adaptive" if settings.adaptive else "a fixed"
    yield (
        f"We follow {summary['regions']:,} regions from {summary['first_year']} to "
        f"{summary['last_year']}. Each has its value relative to the year's mean, and the mean of "
        f"that over the {neighbours}. Following {cite('fiaschi2015')}, we smooth the "
        f"{summary['movements']:,} movements over {counted(settings.horizon, 'year')} in this "
        f"plane into a vector field, with {kernel} Epanechnikov kernel of bandwidth "
        f"{format_number(summary['bandwidth'])}."
    )
    if settings.flips:
        yield f"Drift is tested with {settings.flips:,} random flips of the signs of whole periods."
    if settings.significance == "drift" and settings.flips:
        yield f"That test marks the significant arrows, at the {level(settings.alpha)} level."
    elif settings.significance != "drift" and settings.bootstrap:
        alpha = settings.alpha if settings.significance == "paper" else settings.alpha / 2
        yield (
            f"An arrow is marked if either of its directions is significant at {level(alpha)} in "
            f"{settings.bootstrap:,} bootstrap samples of {settings.resample}."
        )
    yield (
        f"The forecast averages {counted(settings.forecast_draws, 'simulated path')} of "
        f"{counted(settings.forecast_years, 'year')}. We also give the spatial "
        f"Markov chain of {cite('rey2001')} on quintiles, and the rose diagram of "
        f"{cite('rey2011')}."
    )
    if settings.permutations:
        yield f"Tests of spatial dependence use {settings.permutations:,} permutations."
