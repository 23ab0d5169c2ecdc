"""The section `concentration` of a study file."""

from typing import Annotated, Literal

from pydantic import Field

from agglom.core.settings import Analysis, Section

MAX_REGIONS = 5_000


class Concentration(Section):
    """The SEC model and the classic indexes."""

    delta: Annotated[float, Field(ge=0.01, le=10)] | None = None
    """Fix the distance decay. By default it is estimated between 0.01 and 4."""
    censoring: Literal["em", "none"] = "em"
    """Correct for empty regions, or take their zeros as they are."""


ANALYSIS = Analysis(Concentration | None, needs=[("regions",), ("counts", "establishments")])
