"""The sentences on concentration. Each stays true if it is quoted alone."""

import pandas as pd

from agglom.analyses.concentration.steps.measure import LEVEL
from agglom.core.errors import listed
from agglom.report.names import Names
from agglom.report.wording import (
    after_many_tests,
    industries,
    level,
    p_is,
    significant,
    some,
    too_few_draws,
)

_MOST_GROUPS = 6


def findings_of(summary: pd.DataFrame, draws: int, names: Names) -> list[str]:
    rows = summary.dropna(subset="eg_plants")
    if rows.empty:
        return ["No industry's concentration could be estimated. Each row's note says why."]
    sentences = [_index(rows, names), _by_group(rows, names), _spillovers(rows, draws, names)]
    return [sentence for sentence in sentences if sentence]


def _index(rows: pd.DataFrame, names: Names) -> str:
    over = (
        f"Over {industries(len(rows))}, the median"
        if len(rows) > 1
        else f"In industry {names.label(rows['industry'].iloc[0])}, the"
    )
    text = (
        f"{over} Ellison-Glaeser index on plants is {significant(rows['eg_plants'].median())}, "
        "where plants placed at random among all plants give 0 on average."
    )
    split = rows["eg_within"].count() > 0
    column = "eg_within" if split else "eg_plants"
    if not rows[column].max() > 0 or len(rows) == 1:
        return text
    top = rows.loc[rows[column].idxmax()]
    what = "The index's part within regions" if split else "The index"
    return (
        f"{text} {what} is highest in industry {names.label(top['industry'])}: "
        f"{significant(top[column])}, from {top['n']:,} plants."
    )


def _by_group(rows: pd.DataFrame, names: Names) -> str:
    groups = names.of(rows["industry"], "group")
    medians = rows["eg_plants"].groupby(groups[groups != ""]).median().nlargest(_MOST_GROUPS)
    each = [f"{significant(value)} in {group}" for group, value in medians.items()]
    return f"The median Ellison-Glaeser index is {listed(each)}." if len(each) > 1 else ""


def _spillovers(rows: pd.DataFrame, draws: int, names: Names) -> str:
    if not (tested := rows["p_tau"].count()):
        return ""
    if too_few_draws(draws, LEVEL):
        return too_few_draws(draws, LEVEL, "test of spillovers")
    found = rows[rows["p_tau"] <= LEVEL]
    text = (
        f"Of {industries(tested)} tested, {some(len(found), 'shows', 'show')} spillovers between "
        f"regions at the {level(LEVEL)} level, meaning that nearby regions are more alike in their "
        "share of the industry than when regions of like size are shuffled."
    ) + after_many_tests(rows["p_tau"], LEVEL, draws)
    if not found["eg_between"].max() > 0:
        return text
    top = found.loc[found["eg_between"].idxmax()]
    return (
        f"{text} Among those with spillovers, the index's part between regions is highest in "
        f"industry {names.label(top['industry'])}: {significant(top['eg_between'])} of "
        f"{significant(top['eg_plants'])} ({p_is(top['p_tau'])})."
    )
