"""What the citation tests publish: the tables and figures of Murata et al. (2016)."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from agglom.analyses.citations.exhibits import figures
from agglom.analyses.citations.exhibits.findings import (
    CASE,
    findings_of,
    headlines_of,
    how_tested,
    in_case_of,
    main_case,
)
from agglom.analyses.citations.exhibits.measures import measures_of
from agglom.analyses.citations.exhibits.methods_text import methods_of
from agglom.analyses.citations.exhibits.page import add_page
from agglom.analyses.citations.results import TABLES
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.pool import DESCRIBED_DRAWS
from agglom.core.results import Tables, grouped
from agglom.regional.comparing import ALL
from agglom.report.curves.figures import curves_figure
from agglom.report.curves.ranking import (
    by_mean_ratio,
    ranking_caption,
    ranking_figure,
    ranking_table,
)
from agglom.report.curves.tables import (
    k_against_l,
    leading_caption,
    leading_table,
    localized_sets,
    top_by_gamma,
    top_caption,
)
from agglom.report.exhibits import Exhibits
from agglom.report.intervals import ratio_figure
from agglom.report.names import Names

_RULES = {"cv": "Cross-validation", "rule_of_thumb": "Rule of thumb"}


def present_citations(results: Tables, settings: Citations, out: Exhibits) -> None:
    summary = results["summary"]
    out.results(TABLES, results, Names())
    add_page(results, settings.alpha, out)
    _sample_tables(results, out)
    cases = grouped(summary, CASE)
    counts = {case: k_against_l(of_case, "class") for case, of_case in cases.items()}
    table = pd.concat(counts, names=["Controls", "Distance"]).reset_index([0, 1])
    out.table("table_3_localization", table, "Patent classes that each test finds localized.")
    rows = main_case(results)
    controls, distance = (rows if len(rows) else summary)[CASE].iloc[0]
    main = cases[controls, distance]
    units = f"Classes ({controls} controls, {distance} distance)"
    for name in "KL":
        top = top_by_gamma(main, "class", name)
        first = leading_table(rows, ["class"], name)
        out.table(f"table_4_top_by_{name.lower()}", top, top_caption(units, name))
        out.table(f"leading_by_{name.lower()}", first, leading_caption(units, name))
    _only_by_l(cases, out)
    _, by_k, by_l = localized_sets(main, "class")
    ranking = by_mean_ratio(main, settings.alpha)
    ranked = list(dict.fromkeys([*ranking["class"], *rows["class"]]))
    ranked = [code for code in ranked if code in set(rows["class"])]
    telling = [code for code in ranked if code in by_l - by_k]  # As the paper's Figure 2 is.
    featured = out.featured([*ranked[:1], *telling[:1], *ranked], out.options.classes)
    _present_ratios(results, ranking, featured, units, out)
    for (case_controls, kind), of_case in cases.items():
        if case_controls == controls:
            _draw_case(
                results,
                of_case,
                featured,
                out,
                *(("2", "3") if kind == "minimum" else ("d1", "d2")),
            )
    if "pooled" in results:
        pooled = next(of_case for _, of_case in results["pooled"].groupby(CASE, sort=False))
        out.figure("figure_1_densities", partial(figures.pooled_densities, pooled))
        out.figure("pooled_measures", partial(figures.pooled_measures, pooled))
    if len(results.get("robustness", ())):
        _robustness(results["robustness"], summary, out)
    out.finding(*findings_of(results, settings))
    out.methods(methods_of(results, settings))
    out.measures(measures_of(results))
    out.headline(*headlines_of(results, settings, out.names))
    out.how_tested(how_tested(results))


def _present_ratios(
    results: Tables, ranking: pd.DataFrame, featured: list[str], units: str, out: Exhibits
) -> None:
    if ranking.empty:
        return
    end = in_case_of(results["scales"], ranking)["range"].iloc[0]
    out.table("by_mean_ratio", ranking_table(ranking, ["class"]), ranking_caption(units, end))
    out.figure("mean_ratios", partial(ranking_figure, ranking, ranking["class"], units, end))
    ratios = in_case_of(results["ratios"], ranking).dropna(subset=["distance", "ratio"])
    for code, rows in grouped(ratios[ratios["class"].isin([ALL, *featured])], "class").items():
        title, codes = (f"Class {code}", [code]) if code else ("All classes", [])
        out.figure("ratios", partial(ratio_figure, rows, title, "Citations from nearby"), *codes)


def _sample_tables(results: Tables, out: Exhibits) -> None:
    sizes = results["sizes"].copy()
    for name in ("citations", "originating"):
        sizes.insert(
            list(sizes.columns).index(name) + 1,
            f"{name} (%)",
            100 * sizes[name] / sizes[name].iloc[0],
        )
    out.table("table_1_sample", _titled(sizes), "Sample sizes, in all and by kind of control.")
    out.table(
        "account", _titled(results["account"]), "Every patent and citation dropped, step by step."
    )
    out.table("inventor_matches", _titled(results["matches"]), "How inventors were located.")
    if "distances" in results:
        caption = f"Distances in km: actual, and over {DESCRIBED_DRAWS} draws. P1 is a percentile."
        out.table("table_2_distances", _titled(results["distances"]), caption)


def _only_by_l(cases: Mapping[tuple[str, str], pd.DataFrame], out: Exhibits) -> None:
    rows = []
    for case, of_case in cases.items():
        _, by_k, by_l = localized_sets(of_case, "class")
        alone = of_case[(of_case["estimator"] == "L") & of_case["class"].isin(by_l - by_k)]
        near = alone["first_distance"] <= figures.NEAR_KM
        rows.append((*case, len(alone), int(near.sum()), 100 * near.mean()))
    within = f"Within {figures.NEAR_KM} km"
    table = pd.DataFrame(rows, columns=["Controls", "Distance", "Only by L", within, "Share (%)"])
    out.table("only_by_l", table, "Classes that only L finds, and where they are first localized.")


def _draw_case(
    results: Tables,
    of_case: pd.DataFrame,
    featured: list[str],
    out: Exhibits,
    curves: str,
    bars: str,
) -> None:
    controls, kind = of_case[CASE].iloc[0]
    chosen = results["curves"].query("controls == @controls and distance_type == @kind")
    for code, curve in chosen[chosen["class"].isin(featured)].groupby("class"):
        title = f"Class {code}: {controls} controls, {kind} distance"
        out.figure(
            f"figure_{curves}_curves", partial(curves_figure, curve, of_case, title), str(code)
        )
    by_k, by_l = (of_case[of_case["estimator"] == name] for name in "KL")
    panel = {f"{controls.capitalize()} controls, {kind} distance": (by_k, by_l)}
    if of_case["localized"].any():
        out.figure(f"figure_{bars}_first_distances", partial(figures.first_distances, panel))


def _robustness(runs: pd.DataFrame, summary: pd.DataFrame, out: Exhibits) -> None:
    by_k = summary[
        (summary["estimator"] == "K") & (summary["distance_type"] == runs["distance_type"].iloc[0])
    ]
    rows: list[tuple[object, ...]] = []
    for controls, of_case in runs.groupby("controls", sort=False):
        share = by_k.loc[by_k["controls"] == controls, "localized"].mean()
        rows.append((controls, "K-density", None, 100 * share, None))
        shares = of_case.groupby(["rule", "ratio"])[["localized", "iterated"]].mean()
        rows += [
            (controls, f"L, {_RULES[r].lower()}", ratio, *100 * s)
            for (r, ratio), s in shares.iterrows()
        ]
    table = pd.DataFrame(
        rows, columns=["Controls", "Test", "h/Δ above", "Localized (%)", "Iterated (%)"]
    )
    caption = "Robustness to the bandwidth. Iterated classes had their bins narrowed."
    out.table("table_5_robustness", table.astype({"h/Δ above": "Int64"}), caption)
    first = runs[(runs["controls"] == runs["controls"].iloc[0]) & (runs["ratio"] == 10)]
    by_k = by_k[by_k["controls"] == runs["controls"].iloc[0]]
    panels = {
        f"{title}, h/Δ > 10": (by_k, first[first["rule"] == rule]) for rule, title in _RULES.items()
    }
    if first["localized"].any() or by_k["localized"].any():
        out.figure("figure_4_first_distances", partial(figures.first_distances, panels))


def _titled(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(
        columns=lambda name: name.replace("_", " ").capitalize().replace("Sd", "SD")
    )
