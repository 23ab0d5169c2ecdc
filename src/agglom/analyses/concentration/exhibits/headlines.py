"""The headlines on concentration: what changed, and the most concentrated industry."""

from agglom.analyses.concentration.exhibits.findings import leaders, measured, with_interval
from agglom.analyses.concentration.settings import LEVEL, Concentration
from agglom.report.names import cuttable
from agglom.report.view import View
from agglom.report.wording import format_number, industries, level, percent, some


def headlines(view: View[Concentration]) -> dict[str, str]:
    sentences = {"change": _change(view)}
    if view.leading:
        sentences["level"] = _on_plants(view.leading) or _on_jobs(view.leading)
    return sentences


def how_tested(view: View[Concentration]) -> str:
    units = view.names.units
    if measured(view).empty:
        return f"Nothing is tested: that needs enough {units}, and jobs are not independent."
    return (
        f"Ellison and Glaeser's index is 0 for {units} placed at random; they call 0.05 very "
        f"concentrated. False discoveries are held to {level(LEVEL)}."
    )


def _change(view: View[Concentration]) -> str:
    rows = view.main_comparison("changes", tested_by="se")
    if rows.empty or not view.over_time:
        return ""
    significant = rows.loc[rows["q_value"] <= LEVEL, "change"]
    rose = some(int((significant > 0).sum()))
    fell = some(int((significant < 0).sum()))
    before = format_number(rows["eg_from"].median())
    after = format_number(rows["eg_to"].median())
    first, last = view.strata.main_comparison()
    return view.names.headline(
        f"from {cuttable(first)} to {cuttable(last)}, the median index of regional concentration "
        f"went from {before} to {after}; of {industries(len(rows))}, {rose} clearly rose and "
        f"{fell} clearly fell."
    )


def _on_plants(view: View[Concentration]) -> str:
    rows = measured(view)
    if rows.empty:
        return ""
    named = rows if len(rows) == 1 else leaders(view)
    median = format_number(rows["eg_plants"].median())
    if named.empty:
        return view.headline_on_stratum(
            f"none of {industries(len(rows))} is clearly concentrated in a few regions; the median "
            f"index is {median}, where chance gives 0."
        )
    top = named.iloc[0]
    against = "0 by chance" if len(rows) == 1 else f"a median of {median}"
    return view.headline_on_stratum(
        f"{cuttable(view.names.spoken(top['industry']))} has an index of regional concentration of "
        f"{with_interval(top)}, against {against}."
    )


def _on_jobs(view: View[Concentration]) -> str:
    krugman = view["summary"]["krugman_employment"].dropna()
    if krugman.empty:
        return ""
    return view.headline_on_stratum(
        f"{percent(krugman.median() / 2)} of the jobs in the median of {industries(len(krugman))} "
        "would have to move to another region to be spread like all jobs."
    )
