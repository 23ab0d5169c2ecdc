"""A value by region and year."""

import re

import pandas as pd

from agglom.core.phrases import counted
from agglom.inputs.cells.codes import each
from agglom.inputs.cells.text import year_in
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.rows import label_of, may_drop, refuse, row_problem, without, without_unkeyed
from agglom.inputs.sources import Source
from agglom.inputs.tables.cleaning import only_ours
from agglom.inputs.tables.layouts import PANEL
from agglom.inputs.tables.reader import read_table
from agglom.inputs.tables.repeats import Repeats

_DAY = r"-\d\d-\d\d([T ][\d:.+]*)?$"


def read_panel(source: Source, log: ReadLog) -> pd.DataFrame:
    return clean_panel(read_table(source, PANEL, log), log)


def clean_panel(table: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    """Whole years and one row for each region and year. Missing values stay missing.

    Which regions are incomplete depends on the years used, so `optional` carries `withheld` on.
    """
    table = without_unkeyed(table, "region", "region", log)
    table = (
        without_unkeyed(table, "year", "year", log)
        if (table["year"] == "").mean() >= 0.5
        else table
    )
    years = each(table["year"], lambda text: year_in(re.sub(_DAY, "", text)) or "")
    refuse(
        table,
        years == "",
        "year",
        "the year is not one",
        "Write years with four digits.",
        code="not_a_year",
    )
    table = table.assign(year=years.astype(int), cell=table["region"] + " in " + years)
    repeats = table["cell"].duplicated()
    if repeats.any() and not may_drop(repeats, log):
        series = Repeats(table, ["cell"])
        remedies = [*series.as_keys(log), *series.unmarked(log), *series.choices()]
        if (repeats == table.duplicated(["cell", "value"])).all():
            remedies.append({"drop_duplicates": True})
        problem = row_problem(
            "duplicate_cell",
            table,
            repeats,
            "cell",
            "a region and year are duplicated",
            "A panel is one series, with one row for each.",
            cause=series.difference(),
            fields={"differ_in": series.differing_values()},
        )
        raise Fixable(problem, remedies, problem.subject)
    table = without(table, repeats, "that repeat a region and year", log)
    regions = table["region"].nunique()
    first_year = table["year"].min()
    last_year = table["year"].max()
    outcome = f"{counted(regions, 'region')}, {first_year} to {last_year}"
    log.conclude(label_of(table), outcome, f"{outcome}.", (regions, first_year, last_year))
    if table["value"].count() < table["region"].nunique() * table["year"].nunique():
        log.acted("withheld")
    table = only_ours(table).drop(columns=["cell", "geometry"], errors="ignore")
    return pd.DataFrame(table).assign(optional=bool(log.source.withheld)).reset_index(drop=True)
