"""One row a plant."""

from itertools import islice

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray, Mask
from agglom.core.errors import InputError, Problem
from agglom.core.phrases import counted
from agglom.core.results import STRATUM
from agglom.geography.distances import Sites
from agglom.inputs.cells.codes import common_start, has_repeats
from agglom.inputs.cells.text import is_period
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Options
from agglom.inputs.rows import ORIGIN, label_of, refuse, report, row_warning, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.layouts import ESTABLISHMENTS
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.repeats import Repeats
from agglom.inputs.tables.rivals import warn_if_several_periods
from agglom.inputs.tables.sizes import largest_industries

_ENOUGH = 100_000
"""Plants to find the middle of them all."""
_MISPLACED = 0.1
"""The share of a plant's repeated rows that may be geocoded differently."""
LISTED = "listed"
"""With `per_industry`: -1 in a plant's first row. In a further one, how many leading digits its
industry shares with one of the plant's earlier ones."""


def read_establishments(source: Source, log: ReadLog) -> pd.DataFrame:
    table = read_table(source, ESTABLISHMENTS, log)
    return clean_establishments(table, source.crs, source.drop_duplicates, log)


def clean_establishments(
    table: pd.DataFrame, crs: str | None, drop_duplicates: bool | str, log: ReadLog
) -> pd.DataFrame:
    label = label_of(table)
    table = with_points(table, log) if "geometry" in table else with_positions(table, crs, log)
    table = without(table, table["industry"] == "", "with no industry", log)
    report(table, table["industry"] == "NA", "NA is an industry's code in {rows}.", log)
    warn_if_several_periods(table, log)
    if "id" in table and has_repeats(table["id"]):
        table = _with_ids_checked(table, drop_duplicates, log)
    elif drop_duplicates and "id" not in table:
        raise InputError(f"{label}: drop_duplicates needs an 'id' column. Name it in 'columns'.")
    if "x" in table:
        placed = table["region"] != "" if "region" in table else False
        table = without(table, table["x"].isna() & ~placed, "without coordinates", log)
        message = "Only a region places the plants in {rows} without coordinates."
        report(table, table["x"].isna(), message, log)
        _warn_if_plants_far_from_rest(
            table.dropna(subset="x") if table["x"].hasnans else table, log
        )
    if "employment" in table:
        remedy = "Leave the cell empty if it is unknown."
        refuse(
            table,
            table["employment"] < 0,
            "employment",
            "employment is negative",
            remedy,
            code="negative_employment",
        )
    if table.empty:
        problem = Problem(
            "no_located_plants", label, "no row has both an industry and coordinates."
        )
        raise InputError(problem)
    codes = table["industry"].nunique()
    industries = counted(codes, "industry code")
    log.plants_used = int((table[LISTED] < 0).sum()) if LISTED in table else len(table)
    outcome = f"{counted(log.plants_used, 'establishment')} under {industries}"
    log.conclude(label, outcome, f"{outcome}.", (log.plants_used, codes))
    log.inform(label, largest_industries(table["industry"].value_counts()))
    return only_ours(table).reset_index(drop=True)


def _warn_if_plants_far_from_rest(table: pd.DataFrame, log: ReadLog) -> None:
    if len(table) < 20:
        return
    message = "Plants far from all the rest widen the L-density's bins. Check {rows}."
    report(table, _far_from_the_rest(table), message, log)
    sites = np.sort(table["x"].to_numpy() + np.pi * table["y"].to_numpy())
    if np.count_nonzero(np.diff(sites)) > 0.6 * len(table):
        return  # Most plants have a site of their own.
    repeats = table.value_counts(
        [*table.columns.intersection([STRATUM]), "industry", "x", "y"], sort=False
    )
    if len(repeats) >= 20 and (repeats > 1).mean() > 0.9:
        message = "Nearly every plant shares its site and industry with another row."
        log.warn(
            label_of(table), f"{message} If it has several years, {advice('keep', 'select')} one."
        )


def _far_from_the_rest(table: pd.DataFrame) -> Mask:
    """Ten times as far from the middle as nine plants in ten are."""
    x = table["x"].to_numpy()
    y = table["y"].to_numpy()
    step = 1 + len(table) // _ENOUGH

    def positions(rows: Mask | slice) -> FloatArray:
        return Sites.of(np.column_stack([x[rows], y[rows]]), table["crs"].iloc[0]).xyz

    sample = positions(slice(None, None, step))
    middle = np.median(sample, axis=0)
    distances = np.linalg.norm(sample - middle, axis=1)
    usual = np.quantile(distances, 0.9)
    if not usual:
        return np.zeros(len(table), bool)
    far = np.full(len(table), step == 1)
    for axis in (x, y):  # In a large table, only those beyond the usual ones' box are measured.
        near = axis[::step][distances <= usual]
        far |= (axis < near.min()) | (axis > near.max())
    far[far] = np.linalg.norm(positions(far) - middle, axis=1) > 10 * usual
    return far


def _with_ids_checked(table: pd.DataFrame, drop: bool | str, log: ReadLog) -> pd.DataFrame:
    plant = [*table.columns.intersection([STRATUM]), "id"]
    named = table["id"] != ""
    repeats = table.duplicated(plant) & named
    if not repeats.any():
        return table
    elsewhere = repeats & ~table.duplicated([*plant, "industry"])
    several = ""
    if elsewhere.any():
        several = advice(
            " 'drop_duplicates: per_industry' keeps a plant in each of its industries."
        )
    if not drop:
        _warn_if_ids_repeat(table, plant, repeats, several, log)
        return table
    log.acted("drop_duplicates")
    if drop != "per_industry":
        differing = repeats & ~only_ours(table).drop(columns=ORIGIN).duplicated()
        message = "A repeated id differs from its first row in {rows}." + several
        report(table, differing, message, log)
        return without(table, repeats, "whose id repeats", log)
    table = without(table, repeats & ~elsewhere, "that repeat an id and industry", log)
    shared = table[table.duplicated(plant, keep=False) & (table["id"] != "")]
    groups = shared.groupby(plant)
    table = table.assign(**{LISTED: -1})
    site = list(table.columns.intersection(["x", "y", "region", "employment"]))
    table.loc[shared.index, site] = groups[site].transform("first")
    table.loc[shared.index, LISTED] = groups["industry"].transform(_shared_digits).astype(int)
    report(
        table,
        table[LISTED] >= 0,
        "A plant has a further industry in {rows}, and is one site.",
        log,
    )
    return table


def _warn_if_ids_repeat(
    table: pd.DataFrame, plant: list[str], repeats: pd.Series, hint: str, log: ReadLog
) -> None:
    """Rows of one id at several sites are several plants, which drop_duplicates would lose."""
    rows = Repeats(table[table["id"] != ""], plant)
    site = list(table.columns.intersection(["x", "y", "region"]))
    moved = repeats & ~table.duplicated([*plant, *site])
    remedies: list[Options] = []
    if any(map(is_period, rows.columns)):
        remedies += islice(rows.choices(), 1)
    finding = f"An id repeats in {{rows}}, and each counts as a plant. {rows.difference()}".strip()
    if moved.sum() <= _MISPLACED * repeats.sum():
        remedies.append({"drop_duplicates": "per_industry" if hint else True})
        finding += advice(" drop_duplicates keeps the first.")
        details = hint.lstrip()
    else:
        details = "Many lie at another site, so the id may be a firm's."
    problem = row_warning("repeated_id", table, repeats, finding, log, details)
    log.warn_with_advice(problem, remedies)


def _shared_digits(industries: pd.Series) -> list[int]:
    codes = [code.replace(".", "") for code in industries]
    return [
        max((len(common_start([code, earlier])) for earlier in codes[:at]), default=-1)
        for at, code in enumerate(codes)
    ]
