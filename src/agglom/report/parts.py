"""What an analysis gives the page and the manifest: its findings, and its part of the page."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json

PART = "part.json"
"""In each analysis's folder of exhibits. It is not itself published."""


@dataclass(frozen=True)
class IndustryFigures:
    """An analysis's share of the page's table of industries."""

    rows: list[dict[str, Any]]
    """Each has `stratum`, `industry` and `n`."""
    columns: dict[str, str]
    """The keys that the table shows, and their headings. The first ranks the industries."""
    card: dict[str, str]
    """The keys that are listed for the chosen industry, and their labels."""
    reading: str = ""


@dataclass
class Part:
    findings: list[str] = field(default_factory=list)
    strata: list[str] = field(default_factory=list)
    """For each finding, the stratum that it speaks of, if any."""
    course: Any = None
    """With `by`: one figure for each stratum."""
    references: list[str] = field(default_factory=list)
    simulated: bool = False
    title: str = ""
    """Of a section of its own. Without one, the part shows the chosen industry."""
    html: str = ""
    script: str = ""
    """The body of a function of `data` and `onPick`, which takes a function of the chosen row."""
    data: Any = None
    industries: Any = None


def read_part(folder: Path) -> Part:
    return Part(**read_json(folder / PART))
