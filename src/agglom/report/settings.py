"""The section `figures` of a study file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from agglom.core.settings import Codes, Distinct, Listed, Section, Share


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
    """What is drawn. A change here reruns no estimate."""

    industries: Codes = []
    """Industries to draw. By default, the leading ones of each analysis."""
    classes: Codes = []
    """Patent classes to draw. By default, the leading ones."""
    regions: Codes = []
    """Regions whose profiles are drawn and described, by code or name. By default, the leading
    ones."""
    leading: Annotated[int, Field(ge=0)] = 4
    """How many leading industries, classes or regions are drawn."""
    second_zeta: Share = 0.9
    """The second ζ at which a containment is mapped."""
    formats: Annotated[
        list[Literal["pdf", "png", "svg"]], Listed, Distinct, BeforeValidator(_or_none)
    ] = ["pdf", "png"]
    """The files of each figure. `[]` or `none` draws no figure. The page has its own charts."""
    dpi: Annotated[int, Field(ge=50, le=1200)] = 200
    """Resolution of PNG files and of map layers in PDF files."""
