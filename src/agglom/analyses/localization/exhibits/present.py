"""The tables and figures of the localization tests."""

from functools import partial

import pandas as pd

from agglom.analyses.localization.exhibits import figures
from agglom.analyses.localization.exhibits.over_strata import compare_strata, industry_over_strata
from agglom.analyses.localization.exhibits.rankings import KEYS, PAIR, ranked, ranked_pairs
from agglom.analyses.localization.results import GROUPS, PAIRS, SUMMARY
from agglom.analyses.localization.settings import Localization
from agglom.curves.scales import Scales
from agglom.inputs.cells.codes import matches
from agglom.report.curves.figures import curves_figure
from agglom.report.curves.ranking import ranking_caption, ranking_figure, ranking_table
from agglom.report.intervals import ratio_figure
from agglom.report.output import Output
from agglom.report.view import View
from agglom.report.wording import km

_MOST_PAIRS = 40


def exhibits(view: View[Localization], out: Output) -> None:
    compare_strata(view, out)
    for part, of_stratum in out.each_stratum(view):
        ranking = ranked(part)
        _present_ranking(part, ranking, of_stratum)
        codes = [*ranking["industry"], *_tested(part["summary"])["industry"]]
        featured = out.featured(codes, view.figures.industries)
        _draw_industries(part, featured, of_stratum)
        if part is view.leading:
            _draw_ratios(view, featured, out)
        if "groups" in part:
            _present_groups(part, of_stratum)
        if "pairs" in part:
            _present_pairs(part, of_stratum)


def _tested(rows: pd.DataFrame) -> pd.DataFrame:
    """Those that have a curve."""
    return rows.dropna(subset="gamma")


def _present_ranking(view: View[Localization], ranking: pd.DataFrame, out: Output) -> None:
    end = Scales.of(view).range
    table = ranking_table(view, SUMMARY, ranking, ["industry"])
    out.table("by_mean_ratio", table, ranking_caption("Industries", end))
    if len(ranking):
        labels = ranking["industry"].map(view.names.label)
        title = "How much each industry clusters"
        figure = partial(ranking_figure, ranking, labels, title, end)
        caption = "Industries by their mean ratio."
        out.figure("mean_ratios", figure, caption=caption)


def _draw_ratios(view: View[Localization], codes: list[str], out: Output) -> None:
    """One figure for each industry, with all the strata in it."""
    ratios = view["ratios"]
    for code in codes:
        rows = ratios[ratios["industry"] == code]
        if not rows["ratio"].count():
            continue
        title = view.names.label(code)
        if len(view.strata.names) > 1:
            figure = partial(industry_over_strata, view, rows, title)
        else:
            figure = partial(ratio_figure, rows, title)
        caption = "One industry's ratio by distance, with its 95% interval."
        out.figure("ratios", figure, code, caption=caption)


def _draw_industries(view: View[Localization], featured: list[str], out: Output) -> None:
    tested = _tested(view["summary"])
    curves = view["curves"]
    for code in featured:
        if code not in set(tested["industry"]):
            continue
        curve = curves[curves["industry"] == code]
        figure = partial(curves_figure, curve, tested, view.names.label(code))
        caption = "One industry's curves, with their bands."
        out.figure("curves", figure, code, caption=caption)
        if "plants" in view:
            _draw_plants(view, code, out)


def _draw_plants(view: View[Localization], code: str, out: Output) -> None:
    plants = view["plants"]
    own = plants[plants["industry"] == code]
    if own["m_value"].count():
        everyone = plants[plants["distance"] == plants["distance"].iloc[0]]
        title = view.names.label(code)
        figure = partial(figures.own_ratio_maps, own, everyone, title, view.names.unit)
        caption = "Maps of one industry's sites, each with its own M."
        out.figure("plants", figure, code, caption=caption)


def _present_groups(view: View[Localization], out: Output) -> None:
    keys = KEYS["groups"]
    tested = _tested(view["groups"]).astype({"localized": bool})
    ranking = ranked(view, "groups")
    table = ranking_table(view, GROUPS, ranking, keys)
    out.table("groups_by_mean_ratio", table, ranking_caption("Groups", Scales.of(view).range))

    verdicts = tested.assign(dispersed=tested["psi"] > 0)
    counts = verdicts.groupby(["group", "estimator"], as_index=False).agg(
        tested=("n", "size"), localized=("localized", "sum"), dispersed=("dispersed", "sum")
    )
    out.table(
        "groups",
        view.for_print(GROUPS, counts),
        "Industries in which a group is localized or dispersed, against the industry's own sites.",
    )

    with_curves = ranking[keys].merge(tested[keys].drop_duplicates())
    for code, group in _leading_listed(view, with_curves):
        title = f"{group} in {view.names.label(code)}"
        unit = pd.DataFrame([[code, group]], columns=keys)
        curves = view["group_curves"].merge(unit)
        figure = partial(curves_figure, curves, tested, title)
        caption = "The curves of one group in an industry, with their bands."
        out.figure("group", figure, code, group, caption=caption)
        ratios = view["group_ratios"].merge(unit)
        figure = partial(ratio_figure, ratios, title)
        caption = "The ratio by distance of one group in an industry."
        out.figure("group_ratios", figure, code, group, caption=caption)


def _present_pairs(view: View[Localization], out: Output) -> None:
    ranking = ranked_pairs(view)
    focus = Scales.of(view).focus
    columns = [*PAIR, "neighbour_ratio", "p_shift", "q_shift"]
    caption = (
        f"Pairs by how common each is within {km(focus)} km of the other, relative to its share "
        "overall. Those that pass the shift test come first. Its q is approximate."
    )
    out.table("pairs_by_shift", view.for_print(PAIRS, ranking.head(_MOST_PAIRS), columns), caption)
    if view.settings.all_pairs and len(ranking) > 2:
        figure = partial(figures.shift_matrix, ranking, focus)
        caption = "The neighbour ratio of every pair of industries, and its shift test."
        out.figure("pairs_by_shift", figure, caption=caption)
    if view.settings.pair_curves:
        _draw_pair_curves(view, ranking, out)


def _draw_pair_curves(view: View[Localization], ranking: pd.DataFrame, out: Output) -> None:
    tested = _tested(view["pairs"])
    with_curves = tested[PAIR].drop_duplicates()
    if view.settings.all_pairs:
        drawn = _leading_listed(view, ranking[PAIR].merge(with_curves))
    else:
        drawn = list(with_curves.itertuples(index=False, name=None))
    curves = view["pair_curves"]
    for code, other in drawn:
        curve = curves[(curves["industry"] == code) & (curves["other"] == other)]
        title = f"{view.names.label(code)} with {view.names.label(other)}"
        figure = partial(curves_figure, curve, tested, title)
        caption = "The curves of one pair of industries, with their bands."
        out.figure("pair", figure, code, other, caption=caption)


def _leading_listed(view: View[Localization], ranked_keys: pd.DataFrame) -> list[tuple[str, ...]]:
    """The leading groups or pairs, among those of the industries that the study lists."""
    wanted = view.figures.industries or ["*"]
    units = ranked_keys.itertuples(index=False, name=None)
    listed = [unit for unit in units if any(matches(key, wanted) for key in unit)]
    return listed[: view.figures.leading]
