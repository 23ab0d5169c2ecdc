"""What an analysis gives the page and the manifest: its findings, and its part of the page."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from agglom.core.atomic import read_json
from agglom.report.names import HEADLINE_WORDS

PART = "part.json"
"""In each analysis's folder of exhibits. It is not itself published."""


@dataclass
class Part:
    headlines: list[str] = field(default_factory=list)
    how_tested: str = ""
    findings: list[str] = field(default_factory=list)
    finding_strata: list[str] = field(default_factory=list)
    """For each finding, the stratum that it speaks of, if any."""
    strata: dict[str, Any] | None = None
    """Their `names` in order, whether they `are_periods`, their `times`, and the `leading` one."""
    over_strata: dict[str, Any] | None = None
    """With `by`: one measure in each stratum."""
    measures: list[dict[str, Any]] = field(default_factory=list)
    """Its main figures, each a `Measure`."""
    methods: str = ""
    """Its paragraph of the methods text."""
    captions: dict[str, str] = field(default_factory=dict)
    """What each table, figure and layer shows, by its path without the suffix."""
    simulated: bool = False
    title: str = ""
    """The heading of its headlines and findings. By default, the analysis's name."""
    script: str = ""
    """The analysis's page.js, which draws `data`."""
    data: dict[str, Any] = field(default_factory=dict)

    def opening(self) -> list[str]:
        """The headlines. Without any, the first finding says why, if it is short."""
        if self.headlines or not self.findings:
            return self.headlines
        leading = self.strata["leading"] if self.strata else ""
        at = self.finding_strata.index(leading) if leading in self.finding_strata else 0
        is_short = len(self.findings[at].split()) <= HEADLINE_WORDS
        return [self.findings[at]] if is_short else []


def read_part(folder: Path) -> Part:
    return Part(**read_json(folder / PART))
