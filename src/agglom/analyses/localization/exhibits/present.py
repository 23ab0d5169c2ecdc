"""What the localization tests publish."""

import pandas as pd

from agglom.analyses.localization.exhibits import figures
from agglom.analyses.localization.exhibits.findings import departures_of, findings_of
from agglom.analyses.localization.exhibits.page import add_page
from agglom.analyses.localization.results import TABLES
from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables
from agglom.curves.departures import estimators_in, ranked_units
from agglom.inputs.cells.codes import matches
from agglom.regional.strata import Strata
from agglom.report.curves.figures import curves_figure, share_figure
from agglom.report.curves.findings import cannot_reject
from agglom.report.curves.tables import (
    BAND_REFERENCES,
    FILE_NAMES,
    MURATA,
    k_against_l,
    leading_caption,
    leading_table,
    share_by_distance,
    top_by_gamma,
    top_caption,
)
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.style import CURVE_NAMES

_RATIOS = "Marcon and Puech (2010), for M, and Lang, Marcon and Puech (2020), for m"
_HEADINGS = {"estimator": "Estimator", "gamma": "Γ", "first_distance": "First distance (km)"}
_HEADINGS |= {"p_value": "p"}


def present_localization(
    results: Tables, settings: Localization, names: Names, out: Exhibits
) -> None:
    out.results(TABLES, results, names)
    add_page(results, out)
    out.cite("Duranton and Overman (2005), for the K-density test", MURATA)
    out.cite(*BAND_REFERENCES[settings.band])
    if settings.groups or settings.sector_digits:
        out.cite("Duranton and Overman (2008), for tests within industries and sectors")
    if {"M", "m"} & set(settings.estimators):
        out.cite(_RATIOS)
    if not cannot_reject(settings):
        shares = results["verdict_shares"].set_index("name").drop(columns="tested")
        out.compare(
            Strata.of(results), shares.rename(columns=CURVE_NAMES), "Industries localized (%)"
        )

    def present_stratum(tables: Tables, out: Exhibits) -> None:
        rows = departures_of(tables)
        _present_industries(tables, rows["summary"], names, out)
        if "groups" in rows:
            _present_groups(tables, rows["groups"], names, out)
        if "pairs" in rows:
            _present_pairs(tables, rows["pairs"], settings, names, out)
        out.finding(*findings_of(rows, settings, names))

    out.each_stratum(results, present_stratum)


def _present_industries(results: Tables, rows: pd.DataFrame, names: Names, out: Exhibits) -> None:
    summary, curves, estimators = (
        results["summary"],
        results["curves"],
        estimators_in(results["summary"]),
    )
    if {"K", "L"} <= set(estimators):
        caption = "Industries that the K- and the L-density find localized."
        out.table("k_against_l", k_against_l(summary, "industry"), caption)
    for name in estimators:
        stem, first = FILE_NAMES[name], leading_table(rows, ["industry"], name)
        caption = leading_caption("Industries", name)
        out.table(f"leading_by_{stem}", names.beside(first, "Industry", "Name"), caption)
        if name in "KL":
            top = names.beside(top_by_gamma(summary, "industry", name), "Industry", "Name")
            out.table(f"top_by_{stem}", top, top_caption("Industries", name))
    if len(curves):
        shares = share_by_distance(curves)
        caption = "Industries above the upper global band, by distance."
        out.table("share_by_distance", shares.iloc[[*range(0, 512, 16), -1]], caption)
        if rows["localized"].any():
            out.figure("share_by_distance", share_figure(shares, "Industries"))
    ranked, plants = [code for (code,) in ranked_units(rows, ["industry"])], results.get("plants")
    for code in out.featured(ranked, out.options.industries):
        curve = curves[curves["industry"] == code]
        out.figure("curves", curves_figure(curve, rows, names.label(code)), code)
        if plants is not None and (its := plants[plants["industry"] == code])["m_value"].count():
            everyone = plants[plants["distance"] == plants["distance"].iloc[0]]
            out.figure("plants", figures.own_ratio_maps(its, everyone, names.label(code)), code)


def _present_groups(results: Tables, rows: pd.DataFrame, names: Names, out: Exhibits) -> None:
    keys, curves = ["industry", "group"], results["group_curves"]
    counts = rows.groupby(["group", "estimator"], as_index=False).agg(
        Tested=("n", "size"),
        Localized=("localized", "sum"),
        Dispersed=("psi", lambda psi: (psi > 0).sum()),
    )
    out.table(
        "groups",
        counts.rename(columns=str.capitalize),
        "Industries in which a group is localized or dispersed, against the industry's own sites.",
    )
    for name in estimators_in(rows)[:1]:
        first = names.beside(leading_table(rows, keys, name), "Industry", "Name")
        out.table("leading_groups", first, leading_caption("Groups", name))
    for code, group in _drawn(ranked_units(rows, keys), out):
        curve = curves[(curves["industry"] == code) & (curves["group"] == group)]
        out.figure(
            "group",
            curves_figure(curve, rows, f"{group} in {names.label(code)}"),
            code,
            group,
        )


def _present_pairs(
    results: Tables, rows: pd.DataFrame, settings: Localization, names: Names, out: Exhibits
) -> None:
    keys, curves = ["industry", "other"], results["pair_curves"]
    if not settings.all_pairs:
        headings = {"industry": "Industry", "other": "Other"} | _HEADINGS
        table = results["pairs"][list(headings)].rename(columns=headings)
        out.table("pairs", table, "Co-localization of pairs.")
    for name in estimators_in(rows)[:1]:
        by_lead = rows[rows["estimator"] == name]
        first = leading_table(by_lead, keys, name)
        egk = results["egk"].rename(
            columns={"industry": "Industry", "other": "Other", "egk": "EGK"}
        )
        caption = f"{leading_caption('Pairs', name)} EGK is on {egk['areas'].iloc[0]}."
        out.table("leading_pairs", first.merge(egk.drop(columns="areas"), how="left"), caption)
        if settings.all_pairs and len(by_lead) > 2:
            out.figure("all_pairs", figures.pair_matrices(by_lead, results["egk"], name))
    ranked = ranked_units(rows, keys)
    for first_code, other in _drawn(ranked, out) if settings.all_pairs else ranked:
        curve = curves[(curves["industry"] == first_code) & (curves["other"] == other)]
        title = f"{names.label(first_code)} with {names.label(other)}"
        out.figure("pair", curves_figure(curve, rows, title), first_code, other)


def _drawn(ranked: list[tuple[str, ...]], out: Exhibits) -> list[tuple[str, ...]]:
    """The leading units, among those of the industries that the study lists."""
    wanted = out.options.industries or ["*"]
    return [unit for unit in ranked if any(matches(key, wanted) for key in unit)][
        : out.options.leading
    ]
