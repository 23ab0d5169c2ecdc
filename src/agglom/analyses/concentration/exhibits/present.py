"""The tables and figures of the concentration indexes."""

from functools import partial

import pandas as pd

from agglom.analyses.concentration.exhibits.figures import (
    changes_figure,
    gaps_figure,
    intervals_figure,
)
from agglom.analyses.concentration.exhibits.findings import leaders, measured
from agglom.analyses.concentration.results import MATRIX, MEDIANS, SUMMARY
from agglom.analyses.concentration.settings import Concentration
from agglom.core.results import STRATUM
from agglom.regional.strata import PLACES
from agglom.report.maps import Atlas
from agglom.report.output import Output
from agglom.report.strata import OverStrata
from agglom.report.view import View, highest_first


def exhibits(view: View[Concentration], out: Output) -> None:
    if len(measured(view)):
        _write_matrix(view, out)
    _compare_strata(view, out)
    for part, of_stratum in out.each_stratum(view):
        _rank_on_jobs(part, of_stratum)
        ranked = highest_first(measured(part), "eg_plants")
        if len(ranked):
            _rank_on_plants(part, ranked, of_stratum)
        if len(ranked) and view.atlas:
            _map_industries(part, ranked, view.atlas, of_stratum)


def _write_matrix(view: View[Concentration], out: Output) -> None:
    pairs = view["coagglomeration"].rename(columns={"industry": "industry code"})
    matrix = pairs.pivot(index=[STRATUM, "industry code"], columns="other", values="egk_plants")
    out.result(MATRIX, matrix.reset_index(), view.names)


def _compare_strata(view: View[Concentration], out: Output) -> None:
    medians = view["medians"].set_index("name").dropna(axis=1, how="all")
    out.table_of_strata(view.for_print(MEDIANS, medians), "The median index.")
    if "eg_plants" in medians:
        index = view.for_print(MEDIANS, medians, ["eg_plants"])
        out.figure_of_strata(OverStrata.of_columns("Median Ellison-Glaeser index", index))
    changes = view.main_comparison("changes", tested_by="se")
    if len(changes):
        figure = partial(changes_figure, changes, view.names)
        caption = "The change in each industry's Ellison-Glaeser index, with its interval."
        out.figure("changes", figure, caption=caption)


def _rank_on_jobs(view: View[Concentration], out: Output) -> None:
    ranked = highest_first(view["summary"].dropna(subset="gini_employment"), "gini_employment")
    if len(ranked):
        columns = ["industry", "gini_employment", "krugman_employment"]
        caption = "Industries by the concentration of their jobs. Small ones score high by chance."
        out.table("by_gini_on_jobs", view.for_print(SUMMARY, ranked, columns), caption)


def _rank_on_plants(view: View[Concentration], ranked: pd.DataFrame, out: Output) -> None:
    columns = ["industry", "n", "eg_plants", "eg_low", "eg_high"]
    table = view.for_print(SUMMARY, ranked, columns, {"eg_plants": "EG"})
    units = view.names.units
    caption = f"Industries by Ellison and Glaeser's index on {units}, with its 95% interval."
    out.table("by_eg", table, caption)
    figure = partial(intervals_figure, ranked, view.names)
    caption = "Industries by their Ellison-Glaeser index, with 95% intervals."
    out.figure("eg_intervals", figure, caption=caption)


def _map_industries(
    view: View[Concentration], ranked: pd.DataFrame, atlas: Atlas, out: Output
) -> None:
    quotients = view["location_quotients"]
    if view.strata.kind == PLACES:
        atlas = Atlas(view.map[view.map["region"].isin(quotients["region"])])
    codes = [*leaders(view)["industry"], *ranked["industry"]]
    for code in out.featured(codes, view.figures.industries):
        gaps = quotients[quotients["industry"] == code].set_index("region")["share_gap"]
        title = view.names.label(code)
        figure = partial(gaps_figure, atlas, 100 * gaps, title)
        caption = "One industry's share of each region, less the share of all industries."
        out.figure("share_gaps", figure, code, caption=caption)
