"""The sentences on concentration. Each stays true if it is quoted alone."""

import pandas as pd
from scipy.special import ndtr

from agglom.analyses.concentration.steps.measure import JOBS_ONLY, LEVEL
from agglom.core.monte_carlo import q_values
from agglom.core.normal import Z
from agglom.core.phrases import listed
from agglom.core.results import Tables
from agglom.regional.comparing import RESIZED
from agglom.regional.strata import PERIODS, Strata
from agglom.report.names import Names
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


def findings_of(summary: pd.DataFrame, draws: int, names: Names) -> list[str]:
    rows = summary.dropna(subset="eg_plants")
    sentences = [_on_jobs(summary, names)]
    if len(rows):
        sentences[:0] = _index(rows, names), _by_group(rows, names), _spillovers(rows, draws, names)
    elif (summary["note"] == JOBS_ONLY).all():
        if not summary["gini_employment"].count():
            sentences.append("No industry has jobs that are all known, so none gets an index.")
        sentences.append(JOBS_ONLY)
    else:
        sentences.insert(
            0, "No industry's concentration could be tested. Each row's note says why."
        )
    return [sentence for sentence in sentences if sentence]


def _on_jobs(summary: pd.DataFrame, names: Names) -> str:
    rows = summary.dropna(subset="gini_employment")
    if rows.empty:
        return ""
    gini, krugman = (
        format_number(rows[f"{name}_employment"].median()) for name in ("gini", "krugman")
    )
    text = (
        f"On jobs, over {industries(len(rows))} whose jobs are all known, the median locational "
        f"Gini index is {gini} and the median Krugman index {krugman}."
    )
    if rows["gini"].count():
        on_plants = format_number(rows["gini"].median())
        text += f" On their {names.units}, the median Gini index is {on_plants}."
    return text


def leaders(rows: pd.DataFrame) -> pd.DataFrame:
    """The industries that are clearly concentrated, the most concentrated first."""
    beyond_chance = q_values(ndtr(-rows["eg_plants_z"].to_numpy())) <= LEVEL
    significant = rows[beyond_chance & (rows["eg_low"] > 0)]
    return significant.sort_values("eg_plants", ascending=False, kind="stable")


def with_interval(row: pd.Series) -> str:
    if pd.isna(row["eg_low"]):
        return format_number(row["eg_plants"])
    ends = interval(row["eg_low"], row["eg_high"], format_number)
    return f"{format_number(row['eg_plants'])} ({ends})"


def _index(rows: pd.DataFrame, names: Names) -> str:
    chance = f"where {names.units} placed at random among all {names.units} give 0 on average"
    index = f"Ellison-Glaeser index on {names.units}"
    if len(rows) == 1:
        only = rows.iloc[0]
        label = names.label(only["industry"])
        return f"In industry {label}, the {index} is {with_interval(only)}, {chance}."
    median = format_number(rows["eg_plants"].median())
    text = f"Over {industries(len(rows))}, the median {index} is {median}, {chance}."
    leading = leaders(rows)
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


def _spillovers(rows: pd.DataFrame, draws: int, names: Names) -> str:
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
    ) + after_many_tests(rows["p_tau"], LEVEL, draws)
    significant = rows[rows["q_tau"] <= LEVEL]
    if not significant["eg_between"].max() > 0:
        return text
    top = significant.loc[significant["eg_between"].idxmax()]
    return (
        f"{text} Among those that pass that control, the index's part between regions is highest "
        f"in industry {names.label(top['industry'])}: {format_number(top['eg_between'])} of "
        f"{format_number(top['eg_plants'])} ({p_is(top['p_tau'])})."
    )


def main_changes(results: Tables) -> pd.DataFrame:
    """The tested rows of the comparison that the report leads with, with their intervals."""
    if "changes" not in results:
        return pd.DataFrame()
    first, second = Strata.of(results).main_comparison()
    rows = results["changes"].dropna(subset="se")
    rows = rows[(rows["from"] == first) & (rows["to"] == second)]
    return rows.assign(low=rows["change"] - Z * rows["se"], high=rows["change"] + Z * rows["se"])


def change_findings(results: Tables, names: Names) -> list[str]:
    rows = main_changes(results)
    if rows.empty:
        return []
    significant = rows[rows["q_value"] <= LEVEL]
    (first, second) = rows.iloc[0][["from", "to"]]
    higher = some(int((significant["change"] > 0).sum()))
    lower = some(int((significant["change"] < 0).sum()))
    if Strata.of(results).kind == PERIODS:
        outcome = f"rose in {higher} and fell in {lower} from {first} to {second}"
    else:
        outcome = f"is higher in {higher} and lower in {lower} in {second} than in {first}"
    sentences = [
        f"Of {industries(len(rows))} compared, the Ellison-Glaeser index {outcome}, with the false "
        f"discovery rate held to {level(LEVEL)}."
    ]
    steady = significant[~significant["note"].str.contains(RESIZED, regex=False)]
    if len(steady):
        top = steady.loc[steady[["low", "high"]].abs().min(axis=1).idxmax()]
        sentences.append(
            f"In industry {names.label(top['industry'])}, the index is "
            f"{format_number(top['eg_from'])} in {first} and {format_number(top['eg_to'])} in "
            f"{second}: a difference of {format_number(top['change'])} "
            f"({interval(top['low'], top['high'], format_number)})."
        )
    return sentences
