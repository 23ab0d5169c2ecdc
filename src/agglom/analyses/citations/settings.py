"""The section `citations` of a study file."""

from typing import Annotated, Literal

from pydantic import Field

from agglom.core.settings import Analysis, Codes, Distinct, Listed, Years
from agglom.curves.settings import DensityTest
from agglom.report.settings import LeadingFigures


class Citations(DensityTest):
    """K- and L-density tests of patent citations, class by class."""

    originating_years: Years | None = None
    """First and last grant year of the originating patents. By default, all."""
    controls: Annotated[
        list[Literal["class", "subclass"]], Listed, Distinct, Field(min_length=1)
    ] = ["class", "subclass"]
    """Match controls by class within one month, by subclass within six, or both."""
    distances: Annotated[
        list[Literal["minimum", "median"]], Listed, Distinct, Field(min_length=1)
    ] = ["minimum", "median"]
    """How the distances between two patents' inventors become one."""
    draw_by: Literal["citing_patent", "citation"] = "citing_patent"
    """A draw moves all the citations of one citing patent together. The paper moves each `citation`
    alone, which rejects too often where a patent cites several others."""
    min_places: Annotated[int, Field(ge=1)] = 10
    """Test a class only if its originating patents lie in this many places."""
    robustness: bool = True
    """Repeat the L test with both bandwidth rules at ratios 10, 20 and 30."""


class CitationFigures(LeadingFigures):
    classes: Codes = []
    """Patent classes to draw. By default, the leading ones."""


ANALYSIS = Analysis(
    Citations | None, needs=[("patents",), ("inventors",), ("citations",)], figures=CitationFigures
)
