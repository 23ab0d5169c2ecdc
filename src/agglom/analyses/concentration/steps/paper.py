"""The statistics over industries that Di Giacinto and Pagnini (2008) print, and their lattice."""

import warnings
from collections.abc import Iterable
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from agglom.analyses.concentration.methods.lattice import lattice_components
from agglom.analyses.concentration.results import (
    DESCRIPTIVES,
    GROUP_TESTS,
    PAPER_INDEXES,
    RANK_CORRELATIONS,
)
from agglom.core.monte_carlo import Streams
from agglom.core.results import STRATUM, Tables, grouped
from agglom.regional.strata import tables_by_stratum
from agglom.report.names import Names


def paper_tables(summary: pd.DataFrame, names: Names, seed: int) -> Tables:
    tables = tables_by_stratum(grouped(summary, STRATUM), lambda _, rows: _of_stratum(rows, names))
    return tables | {"lattice": _lattice(seed)}


def _of_stratum(summary: pd.DataFrame, names: Names) -> Tables:
    rows = summary.dropna(subset="eg_plants")
    groups = names.of(rows["industry"], "group")
    name_of_rest = "ungrouped" if (groups != "").any() else "all"
    rows = rows.assign(group=groups.replace("", name_of_rest))
    return {
        "industry_groups": rows[["industry", "group"]],
        "descriptives": _descriptives(rows),
        "rank_correlations": _rank_correlations(rows),
        "group_tests": _group_tests(rows),
    }


def _descriptives(summary: pd.DataFrame) -> pd.DataFrame:
    """Table 1."""
    table = []
    for group, rows in summary.groupby("group"):
        for name in _with_values(rows, [*PAPER_INDEXES, "eg_within", "eg_between"]):
            moments = rows[name].agg(["mean", "std", "median", "min", "max"])
            table.append((group, name, rows[name].count(), *moments))
    return DESCRIPTIVES.of(table)


def _rank_correlations(summary: pd.DataFrame) -> pd.DataFrame:
    """Table 2."""
    table = []
    for group, rows in summary.groupby("group"):
        indexes = [name for name in _with_values(rows, PAPER_INDEXES) if name != "delta"]
        for first, second in combinations(indexes, 2):
            both = rows[[first, second]].dropna()
            if len(both) > 2 and both.nunique().min() > 1:
                test = stats.spearmanr(both[first], both[second])
                table.append((group, first, second, len(both), test.statistic, test.pvalue))
    return RANK_CORRELATIONS.of(table)


def _group_tests(summary: pd.DataFrame) -> pd.DataFrame:
    table = []
    for (group, rows), (other, other_rows) in combinations(summary.groupby("group"), 2):
        for name in _with_values(summary, PAPER_INDEXES):
            a = rows[name].dropna()
            b = other_rows[name].dropna()
            if min(len(a), len(b)) > 1:
                means = a.mean(), b.mean(), _welch_p(a, b)
                medians = a.median(), b.median(), _mood_p(a, b)
                table.append((name, group, other, *means, *medians))
    return GROUP_TESTS.of(table)


def _welch_p(a: pd.Series, b: pd.Series) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # Of values that are nearly all equal.
        return float(stats.ttest_ind(a, b, equal_var=False).pvalue)


def _mood_p(a: pd.Series, b: pd.Series) -> float:
    try:
        return float(stats.median_test(a, b).pvalue)
    except ValueError:  # No value lies above the common median.
        return np.nan


def _with_values(rows: pd.DataFrame, columns: Iterable[str]) -> list[str]:
    return [name for name in columns if rows[name].count()]


def _lattice(seed: int) -> pd.DataFrame:
    local, spread = lattice_components(Streams.of(seed, "lattice components").draw(0))
    row, column = np.indices(local.shape).reshape(2, -1)
    return pd.DataFrame(
        {"row": row, "column": column, "local": local.ravel(), "spread": spread.ravel()}
    )
