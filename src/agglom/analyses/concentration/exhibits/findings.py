"""The sentences on concentration. Each stays true if it is quoted alone."""

import pandas as pd

from agglom.analyses.concentration.results import JOBS_ONLY
from agglom.analyses.concentration.settings import LEVEL, Concentration
from agglom.core.phrases import listed
from agglom.report.names import Names
from agglom.report.view import View, highest_first
from agglom.report.wording import (
    after_many_tests,
    format_number,
    industries,
    interval,
    level,
    p_is,
    some,
    too_few_draws,
)

_MOST_GROUPS = 6


def findings(view: View[Concentration]) -> list[str]:
    summary = view["summary"]
    on_jobs = _on_jobs(summary, view.names)
    if len(measured(view)):
        return [_index(view), _by_group(measured(view), view.names), _spillovers(view), on_jobs]
    if not summary["jobs_only"].all():
        return ["No industry's concentration could be tested. Each row's note says why.", on_jobs]
    return [on_jobs or "No industry has jobs that are all known, so none gets an index.", JOBS_ONLY]


def measured(view: View[Concentration]) -> pd.DataFrame:
    """The industries that have Ellison and Glaeser's index on plants."""
    return view["summary"].dropna(subset="eg_plants")


def _on_jobs(summary: pd.DataFrame, names: Names) -> str:
    rows = summary.dropna(subset="gini_employment")
    if rows.empty:
        return ""
    gini = format_number(rows["gini_employment"].median())
    krugman = format_number(rows["krugman_employment"].median())
    text = (
        f"On jobs, over {industries(len(rows))} whose jobs are all known, the median locational "
        f"Gini index is {gini} and the median Krugman index {krugman}."
    )
    if rows["gini"].count():
        on_plants = format_number(rows["gini"].median())
        text += f" On their {names.units}, the median Gini index is {on_plants}."
    return text


def leaders(view: View[Concentration]) -> pd.DataFrame:
    """The industries that are clearly concentrated, the most concentrated first."""
    rows = measured(view)
    return highest_first(rows[(rows["q_eg"] <= LEVEL) & (rows["eg_low"] > 0)], "eg_plants")


def with_interval(row: pd.Series) -> str:
    if pd.isna(row["eg_low"]):
        return format_number(row["eg_plants"])
    ends = interval(row["eg_low"], row["eg_high"], format_number)
    return f"{format_number(row['eg_plants'])} ({ends})"


def _index(view: View[Concentration]) -> str:
    rows = measured(view)
    names = view.names
    chance = f"where {names.units} placed at random among all {names.units} give 0 on average"
    index = f"Ellison-Glaeser index on {names.units}"
    if len(rows) == 1:
        only = rows.iloc[0]
        label = names.label(only["industry"])
        return f"In industry {label}, the {index} is {with_interval(only)}, {chance}."
    median = format_number(rows["eg_plants"].median())
    text = f"Over {industries(len(rows))}, the median {index} is {median}, {chance}."
    leading = leaders(view)
    if leading.empty:
        return text
    top = leading.iloc[0]
    text += (
        f" Among the {len(leading):,} clearly above 0, it is highest in industry "
        f"{names.label(top['industry'])}: {with_interval(top)}, from {names.counted(top['n'])}."
    )
    if pd.notna(top["eg_within"]):
        text += f" Of that, {format_number(top['eg_within'])} lies within regions."
    return text


def _by_group(rows: pd.DataFrame, names: Names) -> str:
    groups = names.of(rows["industry"], "group")
    medians = rows["eg_plants"].groupby(groups[groups != ""]).median().nlargest(_MOST_GROUPS)
    each = [f"{format_number(value)} in {group}" for group, value in medians.items()]
    return f"The median Ellison-Glaeser index is {listed(each)}." if len(each) > 1 else ""


def _spillovers(view: View[Concentration]) -> str:
    rows = measured(view)
    names = view.names
    draws = view.settings.permutations
    tested = rows["p_tau"].count()
    if not tested:
        return ""
    if too_few_draws(draws, LEVEL):
        return too_few_draws(draws, LEVEL, "test of spillovers")
    found = rows[rows["p_tau"] <= LEVEL]
    text = (
        f"Of {industries(tested)} tested, {some(len(found), 'shows', 'show')} spillovers between "
        f"regions at the {level(LEVEL)} level, meaning that nearby regions are more alike in their "
        "share of the industry than when regions of like size are shuffled."
    ) + after_many_tests(rows["p_tau"], rows["q_tau"], LEVEL, draws)
    significant = rows[rows["q_tau"] <= LEVEL]
    if not significant["eg_between"].max() > 0:
        return text
    top = significant.loc[significant["eg_between"].idxmax()]
    return (
        f"{text} Among those that pass that control, the index's part between regions is highest "
        f"in industry {names.label(top['industry'])}: {format_number(top['eg_between'])} of "
        f"{format_number(top['eg_plants'])} ({p_is(top['p_tau'])})."
    )


def comparisons(view: View[Concentration]) -> list[str]:
    rows = view.main_comparison("changes", tested_by="se")
    if rows.empty:
        return []
    significant = rows[rows["q_value"] <= LEVEL]
    first, second = view.strata.main_comparison()
    higher = some(int((significant["change"] > 0).sum()))
    lower = some(int((significant["change"] < 0).sum()))
    if view.over_time:
        outcome = f"rose in {higher} and fell in {lower} from {first} to {second}"
    else:
        outcome = f"is higher in {higher} and lower in {lower} in {second} than in {first}"
    sentences = [
        f"Of {industries(len(rows))} compared, the Ellison-Glaeser index {outcome}, with the false "
        f"discovery rate held to {level(LEVEL)}."
    ]
    steady = significant[~significant["resized"]]
    if len(steady):
        nearer_end = steady[["low", "high"]].abs().min(axis=1)
        top = steady.loc[nearer_end.idxmax()]
        sentences.append(
            f"In industry {view.names.label(top['industry'])}, the index is "
            f"{format_number(top['eg_from'])} in {first} and {format_number(top['eg_to'])} in "
            f"{second}: a difference of {format_number(top['change'])} "
            f"({interval(top['low'], top['high'], format_number)})."
        )
    return sentences
