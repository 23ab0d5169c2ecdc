"""The headlines on concentration: what changed, and the most concentrated industry."""

import pandas as pd

from agglom.analyses.concentration.exhibits.findings import leaders, main_changes, with_interval
from agglom.analyses.concentration.steps.measure import LEVEL
from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import PERIODS, Strata
from agglom.report.names import Names
from agglom.report.wording import format_number, industries, level, percent, some


def headlines_of(results: Tables, names: Names) -> list[str]:
    strata = Strata.of(results)
    summary = results["summary"]
    rows = summary[summary[STRATUM] == strata.leading]
    level_now = _level(rows.dropna(subset="eg_plants"), strata, names) or _on_jobs(
        rows, strata, names
    )
    sentences = [_change(main_changes(results), strata, names), level_now]
    return [sentence for sentence in sentences if sentence]


def how_tested(results: Tables, names: Names) -> str:
    if not results["summary"]["eg_plants"].count():
        return f"Nothing is tested: that needs enough {names.units}, and jobs are not independent."
    return (
        f"Ellison and Glaeser's index is 0 for {names.units} placed at random; they call 0.05 very "
        f"concentrated. False discoveries are held to {level(LEVEL)}."
    )


def _change(rows: pd.DataFrame, strata: Strata, names: Names) -> str:
    if rows.empty or strata.kind != PERIODS:
        return ""
    significant = rows.loc[rows["q_value"] <= LEVEL, "change"]
    rose = some(int((significant > 0).sum()))
    fell = some(int((significant < 0).sum()))
    before, after = (format_number(rows[name].median()) for name in ("eg_from", "eg_to"))
    return names.headline(
        lambda first, last: (
            f"from {first} to {last}, the median index of regional concentration went from "
            f"{before} to {after}; of {industries(len(rows))}, {rose} clearly rose and {fell} "
            "clearly fell."
        ),
        *strata.main_comparison(),
    )


def _level(rows: pd.DataFrame, strata: Strata, names: Names) -> str:
    if rows.empty:
        return ""
    named = rows if len(rows) == 1 else leaders(rows)
    median = format_number(rows["eg_plants"].median())
    if named.empty:
        claim = (
            f"none of {industries(len(rows))} is clearly concentrated in a few regions; the median "
            f"index is {median}, where chance gives 0."
        )
        return names.headline(lambda where: strata.said_of(where, claim), strata.leading)
    top = named.iloc[0]
    against = "0 by chance" if len(rows) == 1 else f"a median of {median}"
    claim = f"has an index of regional concentration of {with_interval(top)}, against {against}."
    return names.headline(
        lambda where, name: strata.said_of(where, f"{name} {claim}"),
        *(strata.leading, names.spoken(top["industry"])),
    )


def _on_jobs(rows: pd.DataFrame, strata: Strata, names: Names) -> str:
    krugman = rows["krugman_employment"].dropna()
    if krugman.empty:
        return ""
    claim = (
        f"{percent(krugman.median() / 2)} of the jobs in the median of {industries(len(krugman))} "
        "would have to move to another region to be spread like all jobs."
    )
    return names.headline(lambda where: strata.said_of(where, claim), strata.leading)
