"""The tables and figures that compare the strata."""

import math
from functools import partial
from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.results import CHANGES
from agglom.analyses.localization.settings import Localization
from agglom.core.results import STRATUM, grouped
from agglom.curves.scales import Scales
from agglom.regional.comparing import ALL
from agglom.report.curves.findings import cannot_reject
from agglom.report.intervals import MOST_POINTS, draw_ratios, points_figure, significance_legend
from agglom.report.output import Output
from agglom.report.strata import OverStrata, draw_over_strata
from agglom.report.style import CURVE_NAMES, PAGE, PALETTE, canvas, headline
from agglom.report.view import View, highest_first
from agglom.report.wording import capitalised, km

_OF_CHANGES = ["industry", "ratio_from", "ratio_to", "factor", "low", "high", "q_value"]


def compare_strata(view: View[Localization], out: Output) -> None:
    focus = Scales.of(view).focus
    measure = f"Ratio within {km(focus)} km"
    table = pd.DataFrame(index=view.strata.names)
    caption = ""
    overall = view.get("overall", pd.DataFrame(columns=[STRATUM, "distance"]))
    overall = overall[overall["distance"] == focus].set_index(STRATUM)
    if len(overall):
        table[[measure, "Low", "High"]] = overall[["ratio", "low", "high"]]
        caption = "The ratio of close pairs of all industries, with its 95% interval. "
        series = {"All industries": overall.rename(columns={"ratio": "value"})}
        out.figure_of_strata(OverStrata(f"{measure}, all industries", series, baseline=1))
    if not cannot_reject(view.settings):
        shares = view["verdict_shares"].set_index("name").rename(columns=CURVE_NAMES)
        table = table.join(shares)
        caption += (
            "The percentage of industries that a test finds localized rises with the number of "
            f"{view.names.units}, so it does not show a change."
        )
        if overall.empty:
            shown = OverStrata.of_columns("Industries localized (%)", shares)
            out.figure_of_strata(shown, on_page=False)
    out.table_of_strata(table, caption.strip())
    change = MainChange.of(view)
    if change and len(change.rows):
        _present_changes(view, change, out)


def _present_changes(view: View[Localization], change: MainChange, out: Output) -> None:
    alpha = view.settings.alpha
    rows = highest_first(change.rows, "factor")
    title = f"the ratio of close pairs within {km(change.distance)} km, {change.span}"
    caption = f"The factor by which {title}, differs, with its 95% interval."
    out.table("changes", view.for_print(CHANGES, rows, _OF_CHANGES), caption)
    if len(rows) > MOST_POINTS:
        rows = rows[rows["p_value"].rank(method="first") <= MOST_POINTS]
        title += f": the {MOST_POINTS} clearest"
    labels = rows["industry"].map(view.names.label)
    points = rows.assign(label=labels, filled=rows["q_value"] <= alpha)
    if change.overall is not None and change.overall["industry"] == ALL:
        together = {"label": "All industries", "filled": change.overall["p_value"] <= alpha}
        points = pd.concat([pd.DataFrame([{**change.overall, **together}]), points])
    points = points.rename(columns={"factor": "value"})
    legend = significance_legend(alpha)
    figure = partial(points_figure, points, capitalised(title), "Factor of change", 1, legend)
    caption = "The change in each industry's ratio between two strata, with its interval."
    out.figure("changes", figure, caption=caption)


def industry_over_strata(view: View[Localization], ratios: pd.DataFrame, title: str) -> Figure:
    """One industry's ratio by distance in each stratum, and at the focus distance over them."""
    strata = view.strata
    focus = Scales.of(view).focus
    curves = grouped(ratios.dropna(subset="ratio"), STRATUM)
    present = [name for name in strata.names if name in curves]
    if view.over_time:
        step = math.ceil(len(present) / len(PALETTE))
        drawn = sorted(present[::-step], key=present.index)
        colours: list[Any] = [
            colormaps["Blues"](1 - 0.6 * at / len(drawn)) for at in reversed(range(len(drawn)))
        ]
    else:
        drawn = sorted(present, key=lambda name: strata.sizes[name])[-len(PALETTE) :]
        colours = list(PALETTE[: len(drawn)][::-1])
    figure, (by_distance, at_focus) = canvas(PAGE, 2.8, 1, 2)
    draw_ratios(by_distance, {name: curves[name] for name in drawn}, colours, drawn[-1])
    by_distance.legend()
    by_distance.set_title(f"(a) By distance, with 95% interval for {drawn[-1][:20]}")
    points = (
        ratios[ratios["distance"] == focus].set_index(STRATUM).rename(columns={"ratio": "value"})
    )
    draw_over_strata(
        at_focus, OverStrata("Times as likely as by chance", {"": points}, 1), strata, str(view.by)
    )
    at_focus.set_title(f"(b) Within {km(focus)} km, with 95% intervals")
    headline(figure, title)
    return figure
