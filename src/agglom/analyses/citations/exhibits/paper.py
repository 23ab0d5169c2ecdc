"""The tables and figures of Murata et al. (2016), under their numbers there."""

from functools import partial

import pandas as pd

from agglom.analyses.citations.exhibits import figures
from agglom.analyses.citations.exhibits.findings import CASE, in_case_of, main_case
from agglom.analyses.citations.exhibits.present import classes_of, featured_classes, main_summary
from agglom.analyses.citations.results import DESCRIBED_DRAWS, DISTANCES, SIZES, SUMMARY
from agglom.analyses.citations.settings import Citations
from agglom.core.results import grouped
from agglom.report.curves.figures import curves_figure
from agglom.report.curves.tables import (
    k_against_l,
    leading_caption,
    leading_table,
    localized_sets,
    top_by_gamma,
    top_caption,
)
from agglom.report.output import Output
from agglom.report.view import View

_RULES = {"cv": "Cross-validation", "rule_of_thumb": "Rule of thumb"}
_CURVES_FIGURE = {"minimum": "figure_2_curves", "median": "figure_d1_curves"}
_DISTANCES_FIGURE = {"minimum": "figure_3_first_distances", "median": "figure_d2_first_distances"}


def paper(view: View[Citations], out: Output) -> None:
    _sample_tables(view, out)
    _verdict_tables(view, out)
    _ranking_tables(view, out)
    featured = featured_classes(view, out)
    main_controls = main_summary(view)["controls"].iloc[0]
    for (controls, _), summary in grouped(view["summary"], CASE).items():
        if controls == main_controls:
            _draw_case(view, summary, featured, out)
    if "pooled" in view:
        first_case = in_case_of(view["pooled"], view["pooled"])
        figure = partial(figures.pooled_densities, first_case)
        caption = "The histogram and densities of all citation distances."
        out.figure("figure_1_densities", figure, caption=caption)
        figure = partial(figures.pooled_measures, first_case)
        caption = "Actual less counterfactual citations by distance, by each measure."
        out.figure("pooled_measures", figure, caption=caption)
    if len(view.get("robustness", ())):
        _robustness(view["robustness"], view["summary"], out)


def _sample_tables(view: View[Citations], out: Output) -> None:
    sizes = view["sizes"].copy()
    for name in ("originating", "citations"):
        sizes[f"{name} (%)"] = 100 * sizes[name] / sizes[name].iloc[0]
    columns = ["sample", "originating", "originating (%)", "citations", "citations (%)", "controls"]
    caption = "Sample sizes, in all and by kind of control."
    out.table("table_1_sample", view.for_print(SIZES, sizes, columns), caption)
    if "distances" in view:
        table = view.for_print(DISTANCES, view["distances"])
        caption = f"Distances in km: actual, and over {DESCRIBED_DRAWS} draws. P1 is a percentile."
        out.table("table_2_distances", table, caption)


def _verdict_tables(view: View[Citations], out: Output) -> None:
    cases = grouped(view["summary"], CASE)
    counts = {case: k_against_l(summary, "class") for case, summary in cases.items()}
    table = pd.concat(counts, names=["Controls", "Distance"]).reset_index([0, 1])
    out.table("table_3_localization", table, "Patent classes that each test finds localized.")

    rows = []
    for (controls, distance), summary in cases.items():
        _, by_k, by_l = localized_sets(summary, "class")
        alone = summary[(summary["estimator"] == "L") & summary["class"].isin(by_l - by_k)]
        near = alone["first_distance"] <= figures.NEAR_KM
        rows.append((controls, distance, len(alone), int(near.sum()), 100 * near.mean()))
    within = f"Within {figures.NEAR_KM} km"
    table = pd.DataFrame(rows, columns=["Controls", "Distance", "Only by L", within, "Share (%)"])
    out.table("only_by_l", table, "Classes that only L finds, and where they are first localized.")


def _ranking_tables(view: View[Citations], out: Output) -> None:
    summary = main_summary(view)
    tested = main_case(view)
    units = classes_of(summary)
    for name in ("K", "L"):
        top = top_by_gamma(view, SUMMARY, summary, "class", name)
        out.table(f"table_4_top_by_{name.lower()}", top, top_caption(units, name))
        leading = leading_table(view, SUMMARY, tested, ["class"], name)
        out.table(f"leading_by_{name.lower()}", leading, leading_caption(units, name))


def _draw_case(
    view: View[Citations], summary: pd.DataFrame, featured: list[str], out: Output
) -> None:
    controls, distance = summary[CASE].iloc[0]
    case = f"{controls} controls, {distance} distance"
    for code, curves in grouped(in_case_of(view["curves"], summary), "class").items():
        if code in featured:
            figure = partial(curves_figure, curves, summary, f"Class {code}: {case}")
            caption = "One class's density of citation distances, with its bands."
            out.figure(_CURVES_FIGURE[distance], figure, code, caption=caption)
    if summary["localized"].any():
        by_k = summary[summary["estimator"] == "K"]
        by_l = summary[summary["estimator"] == "L"]
        panels = {case.capitalize(): (by_k, by_l)}
        figure = partial(figures.first_distances, panels)
        caption = "The distances at which classes are first localized."
        out.figure(_DISTANCES_FIGURE[distance], figure, caption=caption)


def _robustness(runs: pd.DataFrame, summary: pd.DataFrame, out: Output) -> None:
    by_k = summary[summary["estimator"] == "K"]
    rows: list[tuple[object, ...]] = []
    for controls, of_controls in grouped(runs, "controls").items():
        localized_by_k = in_case_of(by_k, of_controls)["localized"].mean()
        rows.append((controls, "K-density", None, 100 * localized_by_k, None))
        shares = 100 * of_controls.groupby(["rule", "ratio"])[["localized", "iterated"]].mean()
        for (rule, ratio), share in shares.iterrows():
            test = f"L, {_RULES[rule].lower()}"
            rows.append((controls, test, ratio, share["localized"], share["iterated"]))
    headings = ["Controls", "Test", "h/Δ above", "Localized (%)", "Iterated (%)"]
    table = pd.DataFrame(rows, columns=headings).astype({"h/Δ above": "Int64"})
    caption = "Robustness to the bandwidth. Iterated classes had their bins narrowed."
    out.table("table_5_robustness", table, caption)

    by_k = in_case_of(by_k, runs)
    by_l = in_case_of(runs[runs["ratio"] == 10], runs)
    panels = {
        f"{title}, h/Δ > 10": (by_k, by_l[by_l["rule"] == rule]) for rule, title in _RULES.items()
    }
    if by_l["localized"].any() or by_k["localized"].any():
        figure = partial(figures.first_distances, panels)
        caption = "The distances at which classes are first localized, by rule for the bandwidth."
        out.figure("figure_4_first_distances", figure, caption=caption)
