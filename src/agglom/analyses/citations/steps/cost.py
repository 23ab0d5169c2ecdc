"""The time and memory of the citation tests."""

from agglom.analyses.citations.settings import Citations
from agglom.core.cost import Cost
from agglom.core.machine import available_cores
from agglom.curves.bands import GIGABYTES_PER_DRAW


def cost_of(rows: int, classes: int, citations: int, controls: int, settings: Citations) -> Cost:
    """`rows` are those of patents and inventors, and `controls` is the number of their kinds."""
    robustness_runs = 3 if settings.robustness else 0
    runs = controls * (len(settings.distances) + robustness_runs)
    seconds = runs * (settings.draws + 300) * (classes * 2e-4 + citations * 5e-8)
    judging = GIGABYTES_PER_DRAW * settings.draws * min(classes, available_cores())
    gigabytes = 0.6 + rows * 3e-7 + citations * 5e-6 + judging
    return Cost(seconds + citations * 1e-3, 20 + rows * 1e-5, gigabytes)
