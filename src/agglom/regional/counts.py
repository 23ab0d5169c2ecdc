"""Plants by region and industry, from a table of counts or from establishments."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.core.results import STRATUM
from agglom.geography import polygons
from agglom.geography.systems import beside, transformed
from agglom.inputs.rows import label_of, report
from agglom.inputs.tables.establishments import LISTED
from agglom.regional.industries import at_level, selected, warn_if_divided_too_finely
from agglom.regional.jobs import Jobs, with_covered_jobs
from agglom.regional.kinds import warn_if_codes_revised
from agglom.regional.matching import positions_on, without_parents
from agglom.regional.settings import Industries
from agglom.regional.strata import PLACES, Strata, for_each_stratum, strata_of, subject_in

NO_DATA = "There are no plants at all, and no jobs that are known."
_COASTAL_REACH = 0.05
"""A plant outside every region goes to the nearest within this share of a region's width."""


def is_counts(table: pd.DataFrame) -> bool:
    """Whether a clean input holds counts of plants or jobs, rather than single plants."""
    return "partial" in table


def require_plants(table: pd.DataFrame, analysis: str) -> None:
    """`table` is a clean input, or the counts by region."""
    if is_counts(table) and not ("plants" in table and table["plants"].any()):
        remedy = advice(
            f"Remove the section '{analysis}': concentration and profiles also work on jobs.",
            "fit_concentration and profile_regions also work on jobs.",
        )
        raise InputError(
            f"{label_of(table)}: has jobs but no plants, and the tests of {analysis} need plants, "
            f"since the jobs of one plant are not independent. {remedy}"
        )


def with_map_positions(regions: pd.DataFrame, table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The rows with their region's `position`.

    `squares` and `fourths` are the sums of those powers of the plants' employment.
    """
    if is_counts(table):
        if "plants" not in table:
            table = table.assign(plants=0)  # The file counts only jobs.
        table = without_parents(regions, table, notes)
        table = table.assign(position=positions_on(regions, table, "region", notes))
        if {"employment", "herfindahl"} <= set(table):
            industry = [*table.columns.intersection([STRATUM]), "industry"]
            totals = table.groupby(industry)["employment"].transform("sum")
            # H × total² is the industry's sum of squares. Each row gets its share by employment.
            table["squares"] = table["herfindahl"] * totals * table["employment"]
    else:
        table = table.assign(position=_place(regions, table, notes), plants=1, partial=False)
        read = len(table)
        table = table[table["position"] >= 0]  # It is −1 outside every region.
        if len(table) < read:
            notes.inform(
                label_of(table),
                f"Rows placed in regions: {read:,} read, less {read - len(table):,} outside "
                f"every region, {len(table):,} used.",
            )
        if "employment" in table:
            table = table.assign(squares=table["employment"] ** 2, fourths=table["employment"] ** 4)
    return table


def count_plants(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """One row for each position and industry, from the rows that `with_map_positions` gives."""
    values = list(table.columns.intersection(["plants", "employment", "squares", "fourths"]))
    # Sums of floats depend on their order, which must not be the file's.
    keys = [*table.columns.intersection([STRATUM, LISTED]), "industry", "position", "partial"]
    counts = table.sort_values(values).groupby(keys, as_index=False)[values].sum(skipna=False)
    if counts["plants"].any():
        total = counted(round(counts["plants"].sum()), "plant")
    else:
        total = counted(round(counts["employment"].sum()), "job")
    regions = counted(counts["position"].nunique(), "region")
    notes.inform(label_of(table), f"Counted by region: {total} in {regions}.")
    return counts.assign(file=pd.Series(label_of(table), counts.index, "category"))


@dataclass(frozen=True)
class Counts:
    """One stratum's counts, at the study's level of industry."""

    table: pd.DataFrame
    regions: int
    selection: list[str]
    rows: dict[str, IntArray]
    """The rows of `table` for each industry of the study, even one that this stratum lacks."""

    @classmethod
    def by_stratum(
        cls, table: pd.DataFrame, regions: int, industries: Industries, notes: Notes, strata: Strata
    ) -> dict[str, "Counts"]:
        table = at_level(with_covered_jobs(table, industries.digits), industries, notes)
        chosen = selected(table, industries, notes)
        warn_if_divided_too_finely(table, chosen, [STRATUM], industries.min_establishments, notes)
        warn_if_codes_revised(table, strata, industries.min_establishments, notes)
        every_code = table.loc[~table["partial"], "industry"].unique()
        return for_each_stratum(
            strata_of(table), lambda _, cells: cls.of(cells, regions, chosen, every_code)
        )

    @classmethod
    def of(
        cls, cells: pd.DataFrame, regions: int, chosen: Iterable[str], every_code: Iterable[str]
    ) -> "Counts":
        cells = cells.reset_index(drop=True)
        whole = cells[~cells["partial"]]
        groups = whole.groupby("industry").indices
        rows = {str(code): whole.index[at].to_numpy() for code, at in groups.items()}
        no_rows = dict.fromkeys(every_code, np.empty(0, int))
        selection = [code for code in chosen if code in rows]
        return cls(cells, regions, selection, no_rows | rows)

    @cached_property
    def cells(self) -> pd.DataFrame:
        """One row for each position and industry. Its `employment` is empty if any is withheld."""
        values = list(self.table.columns.intersection(["plants", "employment"]))
        groups = self.table.groupby(["position", "industry", "partial"], as_index=False)
        return groups[values].sum(skipna=False)

    @cached_property
    def jobs(self) -> Jobs | None:
        return Jobs.of(self.cells, self.regions) if "employment" in self.table else None

    @property
    def has_plants(self) -> bool:
        return bool(self.table["plants"].any())

    @property
    def is_empty(self) -> bool:
        return not self.has_plants and self.jobs is None

    @property
    def withheld_cells(self) -> int:
        if "employment" not in self.cells:
            return 0
        return int(self.cells.loc[~self.cells["partial"], "employment"].isna().sum())

    def large_enough(self, least: int) -> list[str]:
        """The selected industries that have at least this many plants."""
        return [code for code in self.selection if self.plants(code).sum() >= least]

    def plants(self, code: str | None = None) -> IntArray:
        """The plants in each region, of one industry or of all."""
        return self.amounts("plants", code).round().astype(np.int64)

    def amounts(self, column: str, code: str | None = None) -> FloatArray:
        rows = slice(None) if code is None else self.rows[code]
        positions = self.table["position"].to_numpy()[rows]
        values = self.table[column].to_numpy()[rows]
        return np.bincount(positions, values, self.regions).astype(float)


def warn_if_regions_absent(
    regions: pd.DataFrame, counts: pd.DataFrame, strata: Strata, notes: Notes
) -> None:
    """Warn of the regions for which a table of counts has no row, and of strata with no count."""
    for stratum, cells in strata_of(counts).items():
        amounts = cells.columns.intersection(["plants", "employment"])
        if not (cells[amounts] > 0).any(axis=None):
            notes.warn(subject_in(label_of(counts), stratum), NO_DATA)

    def warn_for_stratum(stratum: str, cells: pd.DataFrame) -> None:
        absent = np.setdiff1d(np.arange(len(regions)), cells["position"])
        if len(absent):
            notes.warn(
                subject_in(label_of(counts), stratum),
                f"The map's regions with no row count as empty, {len(absent):,} of "
                f"{len(regions):,}: "
                f"{examples(regions['region'].iloc[absent], 10)}. If their data are missing, "
                "leave them off the map.",
            )

    # Places divide the map among them, so none is expected to fill it.
    parts = {"": counts} if strata.kind == PLACES else strata_of(counts)
    for_each_stratum(parts, warn_for_stratum)


def _place(regions: pd.DataFrame, plants: pd.DataFrame, notes: Notes) -> IntArray:
    """The region that a plant names, or else the one that it lies in, or -1."""
    label = label_of(plants)
    positions = np.full(len(plants), -1)
    if "region" in plants:
        named = (plants["region"] != "").to_numpy()
    else:
        named = np.zeros(len(plants), bool)
    if named.any():
        positions[named] = positions_on(regions, plants[named], "region", notes)
    elif "geometry" not in regions or "x" not in plants:
        raise InputError(
            f"{label}: the plants cannot be placed in regions. Give them a column 'region', or "
            f"give them coordinates and {label_of(regions)} polygons."
        )
    if "geometry" in regions and "x" in plants and not named.all():
        positions[~named] = _locate(regions, plants[~named], notes)
    message = "Counts by region leave out {rows} outside every region."
    report(plants, positions < 0, message, notes)
    return positions


def _locate(regions: pd.DataFrame, plants: pd.DataFrame, notes: Notes) -> IntArray:
    """The position of the region that each plant lies in, or -1."""
    shapes = regions.geometry.to_numpy()
    label = label_of(plants)
    reach = _COASTAL_REACH * polygons.typical_width(shapes)

    def located(columns: list[str]) -> Any:
        plant_system = plants["crs"].iloc[0]
        map_system = regions["crs"].iloc[0]
        points = transformed(plants[columns].to_numpy(), plant_system, map_system, label)
        return polygons.locate(shapes, beside(points, regions.total_bounds, map_system), reach)

    positions, snapped = located(["x", "y"])
    found = np.count_nonzero(positions >= 0)
    swapped = False
    if 2 * found < len(plants):
        positions_if_swapped, _ = located(["y", "x"])
        swapped = bool(np.count_nonzero(positions_if_swapped >= 0) > 2 * found)
    if swapped or not found:
        if swapped:
            cause = "Their two coordinates look swapped."
        else:
            cause = "Check the coordinate systems of both."
        raise InputError(
            f"{label}: {len(plants) - found:,} of {len(plants):,} plants lie outside "
            f"{label_of(regions)}. {cause}"
        )
    report(plants, snapped, "Gave the nearest region to {rows} just outside the map.", notes)
    return positions
