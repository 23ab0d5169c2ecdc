"""A complete, evenly spaced panel, with the neighbours of each region."""

from typing import NoReturn

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.advice import advice
from agglom.core.arrays import IntArray
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.geography import polygons
from agglom.geography.network import nearest_neighbours
from agglom.inputs.cells.codes import ordered
from agglom.inputs.remedies import Fixable, Options
from agglom.inputs.rows import label_of
from agglom.regional.matching import at_one_level, positions_on
from agglom.regional.regions import describe_regions, sites_of

_MOST_LISTED = 40


def prepare_panel(
    panel: pd.DataFrame,
    regions: pd.DataFrame | None,
    links: pd.DataFrame | None,
    settings: Dynamics,
    notes: Notes,
) -> dict[str, pd.DataFrame]:
    """`values`, long and sorted by region and year, and `neighbours` by position."""
    label = label_of(panel)
    listed = _within_years(panel, settings.years)
    panel = _without_incomplete(listed, notes)
    if regions is None:
        ends = [] if links is None else [*links["from"], *links["to"]]
        codes = ordered([*panel["region"].unique(), *ends])
        regions = pd.DataFrame({"region": codes, "file": label})
    panel = at_one_level(regions, listed, panel, notes)
    at = positions_on(regions, panel, "region", notes)
    used = np.unique(at)
    if unused := len(regions) - len(used):
        notes.inform(
            label, f"{counted(unused, 'region')} of the map or links are not in the panel."
        )
    first, second = _neighbours(regions, used, links, settings, notes)
    linked = np.unique(first)
    islands = np.setdiff1d(used, linked)
    if len(islands):
        names = examples(regions["region"].iloc[islands], 20)
        notes.warn(label, f"Dropped {counted(len(islands), 'island')} with no neighbour: {names}.")
    if len(linked) < 3:
        raise InputError(f"{label}: fewer than 3 regions have a neighbour. Try 'weights: knn'.")
    panel = panel.assign(region=regions["region"].to_numpy()[at])[np.isin(at, linked)]
    values = _complete(panel, regions["region"].iloc[linked], label)
    periods_in(settings.horizon, values.columns.to_numpy(), label)
    notes.inform(
        "dynamics",
        f"Uses {counted(len(values), 'region')}, {values.columns[0]} to {values.columns[-1]}.",
    )
    pairs = pd.DataFrame(
        {"region": np.searchsorted(linked, first), "neighbour": np.searchsorted(linked, second)}
    )
    return {
        "values": values.stack().rename("value").reset_index(),
        "neighbours": pairs.drop_duplicates().sort_values(["region", "neighbour"]),
    }


def periods_in(horizon: int, years: IntArray, label: str) -> int:
    """How many steps of the panel one movement spans."""
    step = years[1] - years[0] if len(years) > 1 else 1
    span = years[-1] - years[0]
    if horizon % step or horizon > span:
        raise InputError(
            f"{label}: the years {years[0]} to {years[-1]}, {counted(int(step), 'year')} apart, "
            f"cannot give a horizon of {horizon} years. Choose a multiple of {step} up to {span}."
        )
    return int(horizon // step)


def _within_years(panel: pd.DataFrame, years: tuple[int, int] | None) -> pd.DataFrame:
    if years is None:
        return panel
    first = panel["year"].min()
    last = panel["year"].max()
    inside = panel[panel["year"].between(*years)]
    if inside.empty or years[0] < first or years[1] > last:
        raise InputError(
            f"{label_of(panel)}: covers {first} to {last}, but dynamics.years asks for "
            f"{years[0]} to {years[1]}."
        )
    return inside


def _without_incomplete(panel: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Under `withheld: drop`, without the regions that lack a value in any year."""
    if not panel["optional"].all():
        return panel
    known = panel.groupby("region", sort=False)["value"].count()
    short = known.index[known < panel["year"].nunique()]
    if len(short) == len(known):
        worst = panel.loc[panel["value"].isna(), "year"].value_counts().index[:3]
        raise InputError(
            f"{label_of(panel)}: no region has a value in every year. Most are missing in "
            f"{examples(worst)}, so narrow dynamics.years."
        )
    if len(short):
        message = f"Dropped the regions with withheld or missing values, {len(short):,} in all"
        notes.warn(label_of(panel), f"{message}: {examples(short, _MOST_LISTED)}.")
    return panel[~panel["region"].isin(short)]


def _complete(panel: pd.DataFrame, regions: pd.Series, label: str) -> pd.DataFrame:
    """The values with a row for each region and a column for each year. A gap is an error."""
    present = np.unique(panel["year"])
    step = max(np.gcd.reduce(np.diff(present)), 1)
    years = np.arange(present[0], present[-1] + 1, step)
    absent = np.setdiff1d(years, present)
    if len(absent):
        raise InputError(
            f"{label}: the years are not evenly spaced: no region has {examples(absent)}. "
            + advice(
                "Choose a complete stretch with dynamics.years, or every nth year with 'keep'.",
                "Choose a complete stretch with years, or give every nth year.",
            )
        )
    twice = panel.duplicated(["region", "year"])
    if twice.any():
        raise InputError(f"{label}: duplicate rows for {_cells(panel[twice])}.")
    cells = pd.MultiIndex.from_product([regions, years], names=["region", "year"])
    table = panel.set_index(["region", "year"]).reindex(cells).reset_index()

    def refuse(fault: str, where: pd.Series, remedies: list[Options]) -> NoReturn:
        remedy = f"Narrow {advice('dynamics.years', 'years')}, or leave those regions out."
        message = f"{label}: the panel {fault} for {_cells(table[where])}. {remedy}"
        raise Fixable(message, remedies, panel["file"].iloc[0])

    has_no_row = table["row"].isna()
    if has_no_row.any():
        refuse("has gaps, with no row", has_no_row, [{"withheld": "drop"}])
    has_no_value = table["value"].isna()
    if has_no_value.any():
        refuse("has withheld or missing values", has_no_value, [{"withheld": "drop"}])
    not_positive = table["value"] <= 0
    if not_positive.any():
        faulty = list(table.loc[not_positive, "region"].unique())
        remedies: list[Options] = []
        if len(faulty) <= _MOST_LISTED:
            remedies.append({"drop": {"region": faulty}})
        refuse("has values that are not positive", not_positive, remedies)
    values = table["value"].to_numpy().reshape(-1, len(years))
    return pd.DataFrame(values, cells.unique(0), cells.unique(1))


def _cells(table: pd.DataFrame) -> str:
    """The first regions and years of these rows, for a message."""
    years = table.groupby("region", sort=False)["year"].agg(lambda missing: examples(missing, 3))
    listed = [f"{region} in {shown}" for region, shown in years.head(5).items()]
    if len(years) > 5:
        listed.append(f"and also {examples(years.index[5:], _MOST_LISTED)}")
    return "; ".join(listed)


def _neighbours(
    regions: pd.DataFrame,
    used: IntArray,
    links: pd.DataFrame | None,
    settings: Dynamics,
    notes: Notes,
) -> tuple[IntArray, IntArray]:
    """Directed pairs of positions among the used regions."""
    label = label_of(regions)
    in_panel = regions.iloc[used]
    if settings.weights == "knn":
        if settings.neighbours >= len(used) or not {"x", "geometry"} & set(regions):
            raise InputError(f"{label}: knn needs centres, and more regions than 'neighbours'.")
        centres = describe_regions(
            in_panel.drop(columns=["area", "covers"], errors="ignore"), None, notes
        )
        first, second = nearest_neighbours(sites_of(centres), settings.neighbours)
        return used[first], used[second]
    contiguous = settings.weights != "links" and "geometry" in regions
    if not contiguous and links is None:
        raise InputError(
            f"{label}: '{settings.weights}' weights need polygons or links. Or use knn."
        )
    ends = np.empty((2, 0), np.int64)
    if contiguous:
        pairs = polygons.contiguity(in_panel.geometry.to_numpy())
        are_neighbours = pairs["rook"] | (settings.weights == "queen")
        ends = used[pairs[are_neighbours][["first", "second"]].T]
    if links is not None:
        added = np.array([positions_on(regions, links, end, notes) for end in ("from", "to")])
        both_used = np.isin(added, used).all(axis=0)
        is_loop = added[0] == added[1]
        ends = np.hstack([ends, added[:, both_used & ~is_loop]])
    return np.concatenate(ends), np.concatenate(ends[::-1])
