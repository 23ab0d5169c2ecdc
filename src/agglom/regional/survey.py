"""A study's clean inputs, as `agglom check` hands them to each analysis."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.inputs.sources import Inputs
from agglom.regional.counts import Counts, count_plants
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions, regions_named_in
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

    @property
    def plants(self) -> pd.DataFrame:
        """The table from which counts by region come."""
        return self.tables["counts" if "counts" in self.tables else "establishments"]

    @cached_property
    def counts(self) -> dict[str, Counts]:
        regions = self.regions if "regions" in self.tables else regions_named_in(self.plants)
        table = count_plants(regions, self.plants, self.notes)
        return Counts.by_stratum(table, len(regions), self.industries, self.notes)

    @property
    def centres(self) -> pd.DataFrame | None:
        return self.regions if "regions" in self.tables else self.tables.get("centres")

    def link_regions(self) -> None:
        self._linked = self._linked or link_regions(
            self.regions, self.tables.get("links"), self.notes
        )
