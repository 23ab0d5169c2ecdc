"""The section `industries` of a study file."""

from typing import Annotated, Literal

from pydantic import Field

from agglom.core.settings import Codes, Section

StrataKind = Literal["periods", "places", "classes"]


class Industries(Section):
    """Which industries are tested. The reference population stays the whole input."""

    include: Codes = ["*"]
    """Codes to test, after `digits` is applied. `*` stands for any text, `?` for one character."""
    exclude: Codes = []
    """Codes to leave out, written like `include`."""
    digits: Annotated[int, Field(ge=1)] | None = None
    """Merge codes that share this many leading characters. Dots in numeric codes do not count."""
    min_establishments: Annotated[int, Field(ge=1)] = 10
    """A smaller industry keeps its row, with a note and no figures."""
