"""The tables and figures of the citation tests."""

from functools import partial

import pandas as pd

from agglom.analyses.citations.exhibits.findings import CASE, in_case_of, main_case
from agglom.analyses.citations.results import ACCOUNT, MATCHES, SUMMARY
from agglom.analyses.citations.settings import Citations
from agglom.core.results import grouped
from agglom.regional.comparing import ALL
from agglom.report.curves.ranking import (
    by_mean_ratio,
    ranking_caption,
    ranking_figure,
    ranking_table,
)
from agglom.report.curves.tables import localized_sets
from agglom.report.intervals import ratio_figure
from agglom.report.output import Output
from agglom.report.view import View


def exhibits(view: View[Citations], out: Output) -> None:
    account = view.for_print(ACCOUNT, view["account"])
    out.table("account", account, "Every patent and citation dropped, step by step.")
    matches = view.for_print(MATCHES, view["matches"])
    out.table("inventor_matches", matches, MATCHES.meaning)

    featured = featured_classes(view, out)
    summary = main_summary(view)
    ranking = by_mean_ratio(summary, view.settings.alpha)
    if ranking.empty:
        return
    units = classes_of(summary)
    end = in_case_of(view["scales"], ranking)["range"].iloc[0]
    table = ranking_table(view, SUMMARY, ranking, ["class"])
    out.table("by_mean_ratio", table, ranking_caption(units, end))
    figure = partial(ranking_figure, ranking, ranking["class"], units, end)
    caption = "Patent classes by their mean ratio."
    out.figure("mean_ratios", figure, caption=caption)
    ratios = in_case_of(view["ratios"], ranking).dropna(subset=["distance", "ratio"])
    caption = "How much more often citations come from nearby, by distance."
    for code, rows in grouped(ratios, "class").items():
        figure = partial(ratio_figure, rows, what="Citations from nearby")
        if code == ALL:
            out.figure("ratios", partial(figure, "All classes"), caption=caption)
        elif code in featured:
            out.figure("ratios", partial(figure, f"Class {code}"), code, caption=caption)


def main_summary(view: View[Citations]) -> pd.DataFrame:
    """The summary's rows of the main case. If no class was tested, of the first case."""
    tested = main_case(view)
    return in_case_of(view["summary"], tested if len(tested) else view["summary"])


def classes_of(summary: pd.DataFrame) -> str:
    """What the rows of one case are, for a caption."""
    controls, distance = summary[CASE].iloc[0]
    return f"Classes ({controls} controls, {distance} distance)"


def featured_classes(view: View[Citations], out: Output) -> list[str]:
    """The leading class, then one that only L finds, as in the paper's Figure 2, then the rest."""
    summary = main_summary(view)
    tested = main_case(view)["class"]
    ranking = by_mean_ratio(summary, view.settings.alpha)["class"]
    ranked = [*ranking[ranking.isin(tested)], *tested]
    _, by_k, by_l = localized_sets(summary, "class")
    only_by_l = [code for code in ranked if code in by_l - by_k]
    return out.featured(ranked[:1] + only_by_l[:1] + ranked, view.figures.classes)
