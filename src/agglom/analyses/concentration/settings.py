"""The section `concentration` of a study file."""

from typing import Annotated, Literal

from pydantic import Field

from agglom.core.settings import Analysis, Draws, Section
from agglom.report.settings import IndustryFigures

LEVEL = 0.05
"""At which findings count spillovers."""
MAX_REGIONS = 50_000
MAX_MODELLED = 5_000
MAX_FOR_SPILLOVERS = 10_000
"""The test of spillovers holds two dense matrices of all pairs of regions, and the model dozens."""


class Concentration(Section):
    """The SEC model and the classic indexes."""

    fit: bool = True
    """`false` leaves out the paper's fit and its LM tests, which take most of the time. No finding
    quotes them."""
    delta: Annotated[float, Field(ge=0.01, le=10)] | None = None
    """Fix the distance decay. By default it is estimated between 0.01 and 4."""
    censoring: Literal["em", "none"] = "em"
    """Correct for empty regions in the model's fit, or take their zeros as they are."""
    permutations: Draws = 999
    """Permutations of the test of spillovers. 0 skips it."""


ANALYSIS = Analysis(
    Concentration | None,
    needs=[("counts", "establishments")],
    stratified=True,
    figures=IndustryFigures,
)
