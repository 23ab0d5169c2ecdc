"""One row a plant."""

import numpy as np
import pandas as pd

from agglom.core.errors import InputError, counted
from agglom.core.notes import Notes
from agglom.geography.distances import Sites
from agglom.inputs.rows import ORIGIN, label_of, refuse, report, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.coordinates import with_points, with_positions
from agglom.inputs.tables.layouts import ESTABLISHMENTS
from agglom.inputs.tables.reader import read_table


def read_establishments(source: Source, notes: Notes) -> pd.DataFrame:
    table = read_table(source, ESTABLISHMENTS, notes)
    return clean_establishments(table, source.crs, source.drop_duplicates, notes)


def clean_establishments(
    table: pd.DataFrame, crs: str | None, drop_duplicates: bool, notes: Notes
) -> pd.DataFrame:
    label = label_of(table)
    table = with_points(table, notes) if "geometry" in table else with_positions(table, crs, notes)
    table = without(table, table["industry"] == "", "with no industry", notes)
    report(table, table["industry"] == "NA", "NA is an industry's code in {rows}.", notes)
    if "id" in table:
        table = _with_ids_checked(table, drop_duplicates, notes)
    elif drop_duplicates:
        raise InputError(f"{label}: drop_duplicates needs an 'id' column. Name it in 'columns'.")
    if "x" in table:
        placed = table["region"] != "" if "region" in table else False
        table = without(table, table["x"].isna() & ~placed, "without coordinates", notes)
        message = "Only a region places the plants in {rows} without coordinates."
        report(table, table["x"].isna(), message, notes)
        _question_positions(table.dropna(subset="x"), notes)
    if "employment" in table:
        remedy = "Leave the cell empty if it is unknown."
        refuse(table, table["employment"] < 0, "employment", "employment is negative", remedy)
    if table.empty:
        raise InputError(f"{label}: no row has both an industry and coordinates.")
    industries = counted(table["industry"].nunique(), "industry code")
    notes.inform(label, f"{counted(len(table), 'establishment')} under {industries}.")
    return table.reset_index(drop=True)


def _question_positions(table: pd.DataFrame, notes: Notes) -> None:
    if len(table) < 20:
        return
    sites = Sites.of(table[["x", "y"]].to_numpy(), table["crs"].iloc[0])
    from_middle = np.linalg.norm(sites.xyz - np.median(sites.xyz, axis=0), axis=1)
    if usual := np.quantile(from_middle, 0.9):
        message = "Plants far from all the rest widen the L-density's bins. Check {rows}."
        report(table, from_middle > 10 * usual, message, notes)
    repeats = table.value_counts(["industry", "x", "y"])
    if len(repeats) >= 20 and (repeats > 1).mean() > 0.9:
        message = "Nearly every plant shares its site and industry with another row."
        notes.warn(label_of(table), f"{message} If the file has several years, 'keep' one.")


def _with_ids_checked(table: pd.DataFrame, drop: bool, notes: Notes) -> pd.DataFrame:
    repeats = table["id"].duplicated() & (table["id"] != "")
    if not drop:
        message = "An id repeats in {rows}. Each counts as a plant, unless drop_duplicates is set."
        report(table, repeats, message, notes)
        return table.drop(columns="id")
    differing = repeats & ~table.drop(columns=ORIGIN).duplicated()
    report(table, differing, "A repeated id differs from its first row in {rows}.", notes)
    return without(table, repeats, "whose id repeats", notes).drop(columns="id")
