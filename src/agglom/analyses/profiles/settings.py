"""The section `profiles` of a study file."""

from typing import Annotated

from pydantic import Field

from agglom.core.settings import Analysis, Section

LEVEL = 0.05
"""The false discovery rate of a region's specialities."""


class Profiles(Section):
    """Each region's specialities, specialisation, diversity and growth. All industries count,
    whichever `industries` selects."""

    min_plants: Annotated[int, Field(ge=0)] = 50
    """A smaller region keeps its rows, and is left out of rankings and maps."""


ANALYSIS = Analysis(Profiles | None, needs=[("counts", "establishments")], stratified=True)
