"""What the localization tests publish."""

from functools import partial

import pandas as pd

from agglom.analyses.localization.exhibits import figures
from agglom.analyses.localization.exhibits.changes import change_findings
from agglom.analyses.localization.exhibits.findings import findings_of
from agglom.analyses.localization.exhibits.headlines import headlines_of, how_tested
from agglom.analyses.localization.exhibits.measures import measures_of
from agglom.analyses.localization.exhibits.methods_text import methods_of
from agglom.analyses.localization.exhibits.over_strata import industry_over_strata, present_strata
from agglom.analyses.localization.exhibits.page import add_page
from agglom.analyses.localization.exhibits.rankings import ranked, ranked_pairs
from agglom.analyses.localization.results import TABLES
from agglom.analyses.localization.settings import Localization
from agglom.core.results import Tables
from agglom.curves.departures import departures, estimators_in
from agglom.curves.scales import Scales
from agglom.inputs.cells.codes import matches
from agglom.regional.strata import Strata
from agglom.report.curves.figures import curves_figure, share_figure
from agglom.report.curves.ranking import ranking_caption, ranking_figure, ranking_table
from agglom.report.curves.tables import (
    FILE_NAMES,
    k_against_l,
    leading_caption,
    leading_table,
    share_by_distance,
    top_by_gamma,
    top_caption,
)
from agglom.report.exhibits import Exhibits
from agglom.report.intervals import ratio_figure
from agglom.report.names import Names
from agglom.report.wording import km

_HEADINGS = {"estimator": "Estimator", "gamma": "Γ", "first_distance": "First distance (km)"}
_HEADINGS |= {"p_value": "p"}
_BY_SHIFT = {"industry": "Industry", "other": "Other", "neighbour_ratio": "Ratio"}
_BY_SHIFT |= {"p_shift": "p", "q_shift": "q"}
_MOST_PAIRS = 40


def present_localization(
    results: Tables, settings: Localization, names: Names, out: Exhibits
) -> None:
    out.results(TABLES, results, names)
    add_page(results, settings, out)
    out.methods(methods_of(results, settings, names, out.by))
    out.measures(measures_of(results, settings))
    out.headline(*headlines_of(results, settings, names))
    out.how_tested(how_tested(results, settings, names))
    out.finding(*change_findings(results, settings, names))
    present_strata(results, settings, names, out)
    strata = Strata.of(results)

    def present_stratum(tables: Tables, out: Exhibits) -> None:
        featured = _present_ranking(tables, settings.alpha, names, out)
        _present_industries(tables, featured, names, out)
        if out.stratum == strata.leading:
            _draw_ratios(results, featured, names, out.of_stratum(""))
        if "groups" in tables:
            _present_groups(tables, settings.alpha, names, out)
        if "pairs" in tables:
            _present_pairs(tables, settings, names, out)
        out.finding(*findings_of(tables, settings, names))

    out.each_stratum(results, present_stratum)


def _present_ranking(tables: Tables, alpha: float, names: Names, out: Exhibits) -> list[str]:
    """Returns the industries to draw."""
    ranking = ranked(tables, alpha)
    end = Scales.of(tables).range
    table = names.beside(ranking_table(ranking, ["industry"]), "Industry", "Name")
    out.table("by_mean_ratio", table, ranking_caption("Industries", end))
    if len(ranking):
        labels = ranking["industry"].map(names.label)
        title = "How much each industry clusters"
        out.figure("mean_ratios", partial(ranking_figure, ranking, labels, title, end))
    tested = tables["summary"].dropna(subset="gamma")["industry"]
    return out.featured([*ranking["industry"], *tested], out.options.industries)


def _draw_ratios(results: Tables, codes: list[str], names: Names, out: Exhibits) -> None:
    """One figure for each industry, with all the strata in it."""
    strata = Strata.of(results)
    focus = Scales.of(results).focus
    for code in codes:
        rows = results["ratios"][results["ratios"]["industry"] == code]
        title = names.label(code)
        if not rows["ratio"].count():
            continue
        if len(strata.names) > 1:
            figure = partial(industry_over_strata, rows, strata, focus, str(out.by), title)
        else:
            figure = partial(ratio_figure, rows, title)
        out.figure("ratios", figure, code)


def _present_industries(results: Tables, featured: list[str], names: Names, out: Exhibits) -> None:
    summary = results["summary"]
    curves = results["curves"]
    rows = departures(summary, curves, ["industry"])
    estimators = estimators_in(summary)
    if {"K", "L"} <= set(estimators):
        caption = "Industries that the K- and the L-density find localized."
        out.table("k_against_l", k_against_l(summary, "industry"), caption)
    for name in estimators:
        stem = FILE_NAMES[name]
        first = leading_table(rows, ["industry"], name)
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
            out.figure("share_by_distance", partial(share_figure, shares, "Industries"))
    plants = results.get("plants")
    for code in (code for code in featured if code in set(rows["industry"])):
        curve = curves[curves["industry"] == code]
        out.figure("curves", partial(curves_figure, curve, rows, names.label(code)), code)
        if plants is not None and (its := plants[plants["industry"] == code])["m_value"].count():
            everyone = plants[plants["distance"] == plants["distance"].iloc[0]]
            out.figure(
                "plants",
                partial(figures.own_ratio_maps, its, everyone, names.label(code), names.unit),
                code,
            )


def _present_groups(results: Tables, alpha: float, names: Names, out: Exhibits) -> None:
    keys = ["industry", "group"]
    curves = results["group_curves"]
    rows = departures(results["groups"], curves, keys)
    ranking = ranked(results, alpha, "groups")
    table = names.beside(ranking_table(ranking, keys), "Industry", "Name")
    out.table("groups_by_mean_ratio", table, ranking_caption("Groups", Scales.of(results).range))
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
    for code, group in _drawn(ranking[keys].merge(rows[keys].drop_duplicates()), out):
        title = f"{group} in {names.label(code)}"
        unit = pd.DataFrame([[code, group]], columns=keys)
        out.figure("group", partial(curves_figure, curves.merge(unit), rows, title), code, group)
        ratios = results["group_ratios"].merge(unit)
        out.figure("group_ratios", partial(ratio_figure, ratios, title), code, group)


def _present_pairs(results: Tables, settings: Localization, names: Names, out: Exhibits) -> None:
    ranking = ranked_pairs(results, settings.alpha)
    focus = Scales.of(results).focus
    table = ranking.head(_MOST_PAIRS)[list(_BY_SHIFT)].rename(columns=_BY_SHIFT)
    table = names.beside(names.beside(table, "Industry", "Name"), "Other", "Other name")
    caption = (
        f"Pairs by how common each is within {km(focus)} km of the other, relative to its share "
        "overall. Those that pass the shift test come first. Its q is approximate."
    )
    out.table("pairs_by_shift", table, caption)
    if settings.all_pairs and len(ranking) > 2:
        out.figure("pairs_by_shift", partial(figures.shift_matrix, ranking, focus))
    if settings.pair_curves:
        _present_pair_curves(results, ranking, settings, names, out)


def _present_pair_curves(
    results: Tables, ranking: pd.DataFrame, settings: Localization, names: Names, out: Exhibits
) -> None:
    keys = ["industry", "other"]
    curves = results["pair_curves"]
    rows = departures(results["pairs"], curves, keys)
    if not settings.all_pairs:
        headings = {"industry": "Industry", "other": "Other"} | _HEADINGS
        table = results["pairs"][list(headings)].rename(columns=headings)
        out.table("pairs", table, "The curves of pairs. They also rise for two separate clusters.")
    for name in estimators_in(rows)[:1]:
        by_lead = rows[rows["estimator"] == name]
        first = leading_table(by_lead, keys, name)
        egk = results["egk"].rename(
            columns={"industry": "Industry", "other": "Other", "egk": "EGK"}
        )
        caption = f"{leading_caption('Pairs', name)} EGK is on {egk['areas'].iloc[0]}."
        out.table("leading_pairs", first.merge(egk.drop(columns="areas"), how="left"), caption)
        if settings.all_pairs and len(by_lead) > 2:
            out.figure("all_pairs", partial(figures.pair_matrices, by_lead, results["egk"], name))
    with_curves = rows[keys].drop_duplicates()
    drawn = (
        _drawn(ranking[keys].merge(with_curves), out)
        if settings.all_pairs
        else with_curves.to_numpy()
    )
    for code, other in drawn:
        curve = curves[(curves["industry"] == code) & (curves["other"] == other)]
        title = f"{names.label(code)} with {names.label(other)}"
        out.figure("pair", partial(curves_figure, curve, rows, title), code, other)


def _drawn(ranked_keys: pd.DataFrame, out: Exhibits) -> list[tuple[str, ...]]:
    """The leading units, among those of the industries that the study lists."""
    wanted = out.options.industries or ["*"]
    units = ranked_keys.itertuples(index=False, name=None)
    return [unit for unit in units if any(matches(key, wanted) for key in unit)][
        : out.options.leading
    ]
