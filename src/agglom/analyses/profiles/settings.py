"""The section `profiles` of a study file."""

from typing import Annotated

from pydantic import Field

from agglom.core.settings import Analysis, Codes, Section
from agglom.report.settings import LeadingFigures

LEVEL = 0.05
"""The false discovery rate of a region's specialities."""


class Profiles(Section):
    """Each region's specialities, specialisation, diversity and growth. All industries count,
    whichever `industries` selects."""

    min_plants: Annotated[int, Field(ge=0)] = 50
    """A smaller region keeps its rows, and is left out of rankings and maps."""


class ProfileFigures(LeadingFigures):
    regions: Codes = []
    """Regions whose profiles are drawn and described, by code or name. By default, the leading
    ones."""


ANALYSIS = Analysis(
    Profiles | None, needs=[("counts", "establishments")], stratified=True, figures=ProfileFigures
)
