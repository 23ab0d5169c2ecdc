"""A study's clean inputs, as `agglom check` hands them to each analysis."""

import timeit
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import pandas as pd

from agglom.core.errors import counted
from agglom.core.machine import available_cores
from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.inputs.sources import Inputs
from agglom.regional.counts import Counts, count_plants
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions, regions_named_in
from agglom.regional.settings import Industries

_USUAL_SECONDS = 0.004


@dataclass
class Survey:
    inputs: Inputs
    tables: Tables
    industries: Industries
    notes: Notes
    _linked: Tables | None = None

    @cached_property
    def regions(self) -> pd.DataFrame:
        return describe_regions(self.tables["regions"], self.tables.get("centres"), self.notes)

    @property
    def plants(self) -> pd.DataFrame:
        """The table from which counts by region come."""
        return self.tables["counts" if "counts" in self.tables else "establishments"]

    def tested(self, counts: Counts) -> int:
        """How many of the selected industries are large enough."""
        least = self.industries.min_establishments
        return sum(counts.plants(code).sum() >= least for code in counts.selection)

    @cached_property
    def counts(self) -> dict[str, Counts]:
        regions = self.regions if "regions" in self.tables else regions_named_in(self.plants)
        table = count_plants(regions, self.plants, self.notes)
        return Counts.by_stratum(table, len(regions), self.industries, self.notes)

    @property
    def centres(self) -> pd.DataFrame | None:
        return self.regions if "regions" in self.tables else self.tables.get("centres")

    def expect(self, analysis: str, shared: float, alone: float, gigabytes: float) -> None:
        """Say what an analysis will take, from its seconds of work on all cores and on one."""
        cores, pace = available_cores(), _pace()
        self.notes.inform(
            analysis,
            f"Expect about {_duration(pace * (alone + shared / cores))} on "
            f"{counted(cores, 'core')}, "
            f"and {gigabytes:.1f} GB of memory.",
        )

    def link_regions(self) -> None:
        self._linked = self._linked or link_regions(
            self.regions, self.tables.get("links"), self.notes
        )


def _duration(seconds: float) -> str:
    for unit, size in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{seconds:.0f} seconds"


@cache
def _pace() -> float:
    """How long this machine takes, relative to the one for which the analyses give their times."""
    values = np.random.default_rng(1).random(200_000)
    best = min(
        timeit.repeat(
            lambda: sum(np.bincount((np.sqrt(values) * 9e4).astype(int)).tolist()),
            number=2,
            repeat=8,
        )
    )
    return float(np.clip(best / _USUAL_SECONDS, 0.2, 5))
