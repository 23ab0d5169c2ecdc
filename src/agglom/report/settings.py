"""The section `figures` of a study file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from agglom.core.settings import Codes, Distinct, Listed, Section


def _two_words(given: Any) -> Any:
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise ValueError("give the singular and the plural, such as [shop, shops]")
    return given


def _or_none(given: Any) -> Any:
    return [] if given in (None, "none", ["none"]) else given


_Word = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)]
Unit = Annotated[tuple[_Word, _Word], BeforeValidator(_two_words)]
PLANT = ("plant", "plants")


class Figures(Section):
    """The keys that every analysis has. One that needs more declares a subclass."""

    formats: Annotated[
        list[Literal["pdf", "png", "svg"]], Listed, Distinct, BeforeValidator(_or_none)
    ] = ["pdf", "png"]
    """The files of each figure. `[]` or `none` draws no figure. The page has its own charts."""
    dpi: Annotated[int, Field(ge=50, le=1200)] = 200
    """Resolution of PNG files and of map layers in PDF files."""
    paper: bool = True
    """`false` leaves out the tables and figures that follow the methods' own papers, and the
    rankings that no finding uses. `draft` and `init` write `false`."""


class LeadingFigures(Figures):
    leading: Annotated[int, Field(ge=0)] = 4
    """How many leading industries, classes or regions are drawn."""


class IndustryFigures(LeadingFigures):
    industries: Codes = []
    """Industries to draw. By default, the leading ones of each analysis."""
