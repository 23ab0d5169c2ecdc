"""The chain from a study's clean inputs to its regions, links and counts.

The workflow, `agglom check` and the notebook calls all go through it.
"""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from agglom.core.notes import Notes
from agglom.core.results import STRATUM, Tables
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.counts import (
    Counts,
    count_plants,
    is_counts,
    warn_if_regions_absent,
    with_map_positions,
)
from agglom.regional.economic_area import economic_areas
from agglom.regional.identity import UNMATCHED, same_plants
from agglom.regional.kinds import classify_strata
from agglom.regional.links import link_regions, measure_links
from agglom.regional.regions import describe_regions, regions_named_in
from agglom.regional.settings import Industries
from agglom.regional.strata import PERIODS, Strata


class RegionalData:
    """Each table is computed when it is first asked for, unless an earlier stage has made it."""

    def __init__(
        self,
        inputs: Tables,
        notes: Notes,
        by_kind: str | None = None,
        finished: Mapping[str, pd.DataFrame] | None = None,
    ) -> None:
        self.inputs = inputs
        self.notes = notes
        self.by_kind = by_kind
        self._tables = dict(finished or {})

    @property
    def has_map(self) -> bool:
        return "regions" in self.inputs

    @property
    def regions(self) -> pd.DataFrame:
        """With centres and areas. Without a map, just those that the plants name."""
        return self._table("regions", self._describe_regions)

    @property
    def centres(self) -> pd.DataFrame | None:
        """The coordinates for plants that have only a region."""
        return self.regions if self.has_map else self._optional("centres")

    @property
    def links(self) -> pd.DataFrame:
        return self._table("links", self._link_regions)

    @property
    def standing(self) -> pd.DataFrame:
        """Each region's connected component, and whether it is on the boundary."""
        return self._table("standing", self._link_regions)

    @property
    def lengths(self) -> pd.DataFrame:
        return self._table("lengths", self._measure_links)

    @property
    def economic_area(self) -> pd.DataFrame:
        return self._table("economic_area", self._measure_economic_area)

    @property
    def counts(self) -> pd.DataFrame:
        """Plants by stratum, region and industry."""
        return self._table("counts", self._count_plants)

    @property
    def followed(self) -> pd.DataFrame:
        """The single plants that recur, as in two years, each with its number `plant`."""
        return self._table("followed", self._count_plants)

    @cached_property
    def strata(self) -> Strata:
        return Strata.of({"strata": self._table("strata", self._count_plants)})

    def counts_by_stratum(self, industries: Industries) -> dict[str, Counts]:
        size = len(self.regions)
        return Counts.by_stratum(self.counts, size, industries, self.notes, self.strata)

    def _table(self, name: str, step: Callable[[], Tables]) -> pd.DataFrame:
        if name not in self._tables:
            self._tables |= step()
        return self._tables[name]

    def _optional(self, name: str) -> pd.DataFrame | None:
        return self.inputs[name] if name in self.inputs else None  # noqa: SIM401

    @cached_property
    def _plants(self) -> pd.DataFrame:
        return self.inputs["counts" if "counts" in self.inputs else "establishments"]

    def _describe_regions(self) -> Tables:
        if not self.has_map:
            return {"regions": regions_named_in(self._plants)}
        centres = self._optional("centres")
        return {"regions": describe_regions(self.inputs["regions"], centres, self.notes)}

    def _link_regions(self) -> Tables:
        return link_regions(self.regions, self._optional("links"), self.notes)

    def _measure_links(self) -> Tables:
        roads = self._optional("roads")
        return {"lengths": measure_links(self.regions, self.links, roads, self.notes)}

    def _measure_economic_area(self) -> Tables:
        land_cover = self._optional("land_cover")
        return {"economic_area": economic_areas(self.regions, land_cover, self.notes)}

    def _count_plants(self) -> Tables:
        rows = with_map_positions(self.regions, self._plants, self.notes)
        counts = count_plants(rows, self.notes)
        strata = classify_strata(self._on_sites(counts), self.by_kind, self.notes)
        if is_counts(self._plants):
            warn_if_regions_absent(self.regions, counts, strata, self.notes)
        return {"counts": counts, "strata": strata.table(), "followed": self._follow(rows, strata)}

    def _follow(self, rows: pd.DataFrame, strata: Strata) -> pd.DataFrame:
        numbers = np.full(len(rows), UNMATCHED)
        if len(strata.names) > 1 and not is_counts(self._plants):
            numbers = same_plants(rows, strata.kind == PERIODS, self.notes)
        columns = rows.columns.intersection([STRATUM, LISTED, "industry", "position", "file"])
        followed = pd.DataFrame(rows[columns]).assign(plant=numbers)
        followed = followed[numbers != UNMATCHED]
        return followed.sort_values(list(followed.columns.drop("file")), ignore_index=True)

    def _on_sites(self, counts: pd.DataFrame) -> pd.DataFrame:
        """The plants at their own coordinates, or else in their regions."""
        if "x" in self._plants and self._plants["x"].count() >= 2:
            return self._plants.assign(plants=1)
        if not counts["plants"].any():  # Jobs then stand in for the plants.
            counts = counts.assign(plants=counts["employment"].fillna(0))
        columns = self.regions.columns.intersection(["region", "x", "y", "crs"])
        sites = pd.DataFrame(self.regions[columns]).iloc[counts["position"]]
        return counts.join(sites.set_axis(counts.index))
