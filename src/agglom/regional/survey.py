"""A study's clean inputs, as `agglom check` hands them to each analysis."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.inputs.sources import Inputs
from agglom.regional.counts import Counts, count_plants
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions
from agglom.regional.settings import Industries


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

    @cached_property
    def counts(self) -> Counts:
        plants = self.tables["counts" if "counts" in self.tables else "establishments"]
        table = count_plants(self.regions, plants, self.notes)
        return Counts.of(table, len(self.regions), self.industries, self.notes)

    def link_regions(self) -> None:
        self._linked = self._linked or link_regions(
            self.regions, self.tables.get("links"), self.notes
        )
