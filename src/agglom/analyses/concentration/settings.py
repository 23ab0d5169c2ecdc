"""The section `concentration` of a study file."""

from typing import Annotated, Literal

from pydantic import Field

from agglom.core.settings import Analysis, Draws, Section

MAX_REGIONS = 50_000
MAX_MODELLED = 5_000
"""The model and the test of spillovers need dense matrices of all pairs of regions."""


class Concentration(Section):
    """The SEC model and the classic indexes."""

    delta: Annotated[float, Field(ge=0.01, le=10)] | None = None
    """Fix the distance decay. By default it is estimated between 0.01 and 4."""
    censoring: Literal["em", "none"] = "em"
    """Correct for empty regions in the model's fit, or take their zeros as they are."""
    permutations: Draws = 999
    """Permutations of the test of spillovers. 0 skips it."""


ANALYSIS = Analysis(Concentration | None, needs=[("counts", "establishments")], stratified=True)
