"""What the localization tests publish."""

import pandas as pd

from agglom.analyses.localization.exhibits.page import add_page
from agglom.analyses.localization.results import TABLES
from agglom.analyses.localization.settings import Localization
from agglom.core.errors import counted
from agglom.core.results import Tables, grouped
from agglom.report import densities
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names


def present_localization(
    results: Tables, settings: Localization, names: Names, out: Exhibits
) -> None:
    summary, curves = results["summary"], results["curves"]
    out.results(TABLES, results, names)
    add_page(results, out)
    out.cite("Duranton and Overman (2005), for the K-density test", densities.MURATA)
    out.cite(*densities.BAND_REFERENCES[settings.band])
    caption = "Industries that the K- and the L-density find localized."
    out.table("k_against_l", densities.k_against_l(summary, "industry"), caption)
    for name in "KL":
        top = names.beside(densities.top_by_gamma(summary, "industry", name), "Industry", "Name")
        out.table(f"top_by_{name.lower()}", top, f"The most localized industries under {name}.")
    if len(curves):
        shares = densities.share_by_distance(curves)
        caption = "Industries above the upper global band, by distance."
        out.table("share_by_distance", shares.iloc[[*range(0, 512, 16), -1]], caption)
        out.figure("share_by_distance", densities.share_figure(shares, "Industries"))
    for code in out.featured(densities.ranked_units(summary, "industry"), out.options.industries):
        own = curves[curves["industry"] == code]
        out.figure("curves", densities.curves_figure(own, names.label(code)), code)
    out.finding(_finding(summary, names))
    if "pairs" in results:
        _present_pairs(results["pairs"], results["pair_curves"], names, out)


def _present_pairs(pairs: pd.DataFrame, curves: pd.DataFrame, names: Names, out: Exhibits) -> None:

    headings = {"industry": "Industry", "other": "Other", "estimator": "Estimator", "gamma": "Γ"}
    headings |= {"first_distance": "First distance (km)", "p_value": "p"}
    out.table("pairs", pairs[list(headings)].rename(columns=headings), "Co-localization of pairs.")
    for (first, second), own in grouped(curves, ["industry", "other"]).items():
        title = f"{names.label(first)} with {names.label(second)}"
        out.figure("pair", densities.curves_figure(own, title), first, second)
    by_l = pairs.loc[pairs["estimator"] == "L", "localized"].dropna()
    out.finding(f"The L-density finds {by_l.sum()} of {counted(len(by_l), 'pair')} co-localized.")


def _finding(summary: pd.DataFrame, names: Names) -> str:
    tested, by_k, by_l = densities.localized_sets(summary, "industry")
    if not tested:
        return "No industry could be tested for localization. Each row's note says why."
    text = (
        f"Of {counted(tested, 'industry', 'industries')} tested, {len(by_l):,} "
        f"{'is' if len(by_l) == 1 else 'are'} localized by the L-density and {len(by_k):,} by the "
        "K-density: their establishments lie closer together than establishments at large."
    )
    if not by_l:
        return text
    leader = names.label(densities.ranked_units(summary, "industry")[0])
    return f"{text} The most localized is {leader}."
