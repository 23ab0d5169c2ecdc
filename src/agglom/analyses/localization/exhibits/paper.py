"""The exhibits of Duranton and Overman and of Murata et al., which rank by the excess Γ."""

from functools import partial

from agglom.analyses.localization.exhibits.figures import pair_matrices
from agglom.analyses.localization.exhibits.rankings import KEYS, PAIR
from agglom.analyses.localization.results import EGK, GROUPS, PAIRS, SUMMARY
from agglom.analyses.localization.settings import Localization
from agglom.curves.densities import GRID_POINTS
from agglom.curves.departures import departures, estimators_in
from agglom.report.curves.figures import share_figure
from agglom.report.curves.tables import (
    FILE_NAMES,
    k_against_l,
    leading_caption,
    leading_table,
    share_by_distance,
    top_by_gamma,
    top_caption,
)
from agglom.report.output import Output
from agglom.report.view import View

_DISTANCES_PRINTED = [*range(0, GRID_POINTS, 16), GRID_POINTS - 1]


def paper(view: View[Localization], out: Output) -> None:
    for part, of_stratum in out.each_stratum(view):
        _industries(part, of_stratum)
        if "groups" in part:
            _groups(part, of_stratum)
        if "pairs" in part and view.settings.pair_curves:
            _pairs(part, of_stratum)


def _industries(view: View[Localization], out: Output) -> None:
    summary = view["summary"]
    rows = departures(summary, view["curves"], ["industry"])
    estimators = estimators_in(summary)
    if {"K", "L"} <= set(estimators):
        caption = "Industries that the K- and the L-density find localized."
        out.table("k_against_l", k_against_l(summary, "industry"), caption)
    for name in estimators:
        stem = FILE_NAMES[name]
        leading = leading_table(view, SUMMARY, rows, ["industry"], name)
        out.table(f"leading_by_{stem}", leading, leading_caption("Industries", name))
        if name in ("K", "L"):
            top = top_by_gamma(view, SUMMARY, summary, "industry", name)
            out.table(f"top_by_{stem}", top, top_caption("Industries", name))
    if len(rows):
        shares = share_by_distance(view["curves"])
        caption = "Industries above the upper global band, by distance."
        out.table("share_by_distance", shares.iloc[_DISTANCES_PRINTED], caption)
        if rows["localized"].any():
            figure = partial(share_figure, shares, "Industries")
            caption = "The share of industries that are localized at each distance."
            out.figure("share_by_distance", figure, caption=caption)


def _groups(view: View[Localization], out: Output) -> None:
    rows = departures(view["groups"], view["group_curves"], KEYS["groups"])
    if rows.empty:
        return
    estimator = estimators_in(rows)[0]
    table = leading_table(view, GROUPS, rows, KEYS["groups"], estimator)
    out.table("leading_groups", table, leading_caption("Groups", estimator))


def _pairs(view: View[Localization], out: Output) -> None:
    if not view.settings.all_pairs:
        columns = [*PAIR, "estimator", "gamma", "first_distance", "p_value"]
        table = view.for_print(PAIRS, view["pairs"], columns, named=False)
        out.table("pairs", table, "The curves of pairs. They also rise for two separate clusters.")
    rows = departures(view["pairs"], view["pair_curves"], PAIR)
    if rows.empty:
        return
    estimator = estimators_in(rows)[0]
    rows = rows[rows["estimator"] == estimator]
    egk = view["egk"]
    table = leading_table(view, PAIRS, rows, PAIR, estimator, named=False)
    table = table.merge(view.for_print(EGK, egk, [*PAIR, "egk"], named=False), how="left")
    caption = f"{leading_caption('Pairs', estimator)} EGK is on {egk['areas'].iloc[0]}."
    out.table("leading_pairs", table, caption)
    if view.settings.all_pairs and len(rows) > 2:
        figure = partial(pair_matrices, rows, egk, estimator)
        caption = "Every pair's Γ beside the index of Ellison, Glaeser and Kerr."
        out.figure("all_pairs", figure, caption=caption)
