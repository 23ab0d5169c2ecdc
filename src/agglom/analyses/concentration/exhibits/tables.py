"""The tables of Di Giacinto and Pagnini. Each takes a summary with a column `group`."""

import warnings
from collections.abc import Iterable
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

INDEXES = {
    "gamma_w": "γ within",
    "eg_plants": "EG plants",
    "eg_employment": "EG employment",
    "tau": "τ",
    "moran_i": "Moran's I",
    "delta": "δ",
}
PARTS = {"eg_within": "EG within", "eg_between": "EG between"}
RANKED_BY = {
    "eg_within": "the part of Ellison-Glaeser's index within regions",
    "eg_between": "the part of Ellison-Glaeser's index between regions",
    "gamma_w": (
        "the model's γ, which includes the sampling noise 1/n and so favours small industries"
    ),
    "tau": "the model's τ",
}


def descriptives(summary: pd.DataFrame) -> pd.DataFrame:
    """Table 1."""
    rows = [
        (
            group,
            (INDEXES | PARTS)[name],
            rows[name].count(),
            *rows[name].agg(["mean", "std", "median", "min", "max"]),
        )
        for group, rows in summary.groupby("group")
        for name in _present(rows, INDEXES | PARTS)
    ]
    return pd.DataFrame(rows, columns=["Group", "Index", "N", "Mean", "SD", "Median", "Min", "Max"])


def rank_correlations(summary: pd.DataFrame) -> pd.DataFrame:
    """Table 2."""
    rows = [
        (group, INDEXES[a], INDEXES[b], len(both), *stats.spearmanr(both[a], both[b]))
        for group, rows in summary.groupby("group")
        for a, b in combinations([name for name in _present(rows) if name != "delta"], 2)
        if len(both := rows[[a, b]].dropna()) > 2 and both.nunique().min() > 1
    ]
    return pd.DataFrame(rows, columns=["Group", "Index", "Other index", "N", "Spearman", "p"])


def extremes(rows: pd.DataFrame, by: str, most: bool, size: int = 15) -> pd.DataFrame:
    """One group's most or least agglomerated industries (Tables 3 to 10)."""
    if by in PARTS:
        headings = {
            "industry": "Industry",
            "n": "n",
            **PARTS,
            "eg_plants": "EG plants",
            "p_tau": "p between",
        }
        ranked = rows.dropna(subset=by).sort_values(by, ascending=not most, kind="stable")
        return ranked[list(headings)].rename(columns=headings).head(size)
    shown = [by, *(name for name in _present(rows) if name not in (by, "delta"))]
    ranks = rows[shown].rank(ascending=False, method="min").astype("Int64")
    beside = ("moran_i",) if by == "tau" else ("eg_plants", "eg_employment")
    values = [name for name in shown if name in (by, *beside)]
    table = rows[["industry", *values]].rename(columns={"industry": "Industry", **INDEXES})
    table = table.join(ranks.rename(columns=lambda name: f"Rank {INDEXES[name]}"))
    return table.sort_values(INDEXES[by], ascending=not most, kind="stable").head(size)


def group_tests(summary: pd.DataFrame) -> pd.DataFrame:
    """Welch's test of equal means and Mood's of equal medians, for each pair of groups."""
    rows = [
        (INDEXES[name], first, second, *_compare(a[name].dropna(), b[name].dropna()))
        for (first, a), (second, b) in combinations(summary.groupby("group"), 2)
        for name in _present(summary)
        if min(a[name].count(), b[name].count()) > 1
    ]
    figures = ["Mean", "Other mean", "p means", "Median", "Other median", "p medians"]
    return pd.DataFrame(rows, columns=["Index", "Group", "Other group", *figures])


def _compare(a: pd.Series, b: pd.Series) -> tuple[float, ...]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        p_means = stats.ttest_ind(a, b, equal_var=False).pvalue
    try:
        p_medians = stats.median_test(a, b).pvalue
    except ValueError:  # No value lies above the common median.
        p_medians = np.nan
    return a.mean(), b.mean(), p_means, a.median(), b.median(), p_medians


def _present(summary: pd.DataFrame, among: Iterable[str] = INDEXES) -> list[str]:
    return [name for name in among if summary[name].notna().any()]
