"""The tables and figures that compare the strata."""

from functools import partial
from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.settings import Localization
from agglom.core.results import STRATUM, Tables, grouped
from agglom.curves.scales import Scales
from agglom.regional.strata import PERIODS, Strata
from agglom.report.curves.findings import cannot_reject
from agglom.report.exhibits import Exhibits
from agglom.report.intervals import MOST_POINTS, draw_ratios, points_figure
from agglom.report.names import Names
from agglom.report.strata import OverStrata, draw_over_strata
from agglom.report.style import CURVE_NAMES, PAGE, PALETTE, canvas, headline
from agglom.report.wording import capitalised, km, level

_OF_CHANGES = {
    "industry": "Industry",
    "ratio_from": "Ratio before",
    "ratio_to": "Ratio after",
    "factor": "Factor",
    "low": "Low",
    "high": "High",
    "q_value": "q",
}


def present_strata(results: Tables, settings: Localization, names: Names, out: Exhibits) -> None:
    strata = Strata.of(results)
    focus = Scales.of(results).focus
    measure = f"Ratio within {km(focus)} km"
    table = pd.DataFrame(index=strata.names)
    caption = ""
    overall = results.get("overall", pd.DataFrame(columns=[STRATUM, "distance"]))
    overall = overall[overall["distance"] == focus].set_index(STRATUM)
    if len(overall):
        table[[measure, "Low", "High"]] = overall[["ratio", "low", "high"]]
        caption = "The ratio of close pairs of all industries, with its 95% interval. "
        series = {"All industries": overall.rename(columns={"ratio": "value"})}
        out.over_strata(strata, OverStrata(f"{measure}, all industries", series, baseline=1))
    if not cannot_reject(settings):
        shares = results["verdict_shares"].set_index("name")
        shares = shares.rename(columns=CURVE_NAMES)
        table = table.join(shares)
        caption += (
            f"The percentage of industries that a test finds localized rises with the number of "
            f"{names.units}, so it does not show a change."
        )
        if overall.empty:
            shown = OverStrata.of_columns("Industries localized (%)", shares)
            out.over_strata(strata, shown, on_page=False)
    out.compare(strata, table, caption.strip())
    change = MainChange.of(results)
    if change and len(change.rows):
        _present_changes(change, settings.alpha, names, out)


def _present_changes(change: MainChange, alpha: float, names: Names, out: Exhibits) -> None:
    rows = change.rows.sort_values("factor", ascending=False, kind="stable")
    title = f"the ratio of close pairs within {km(change.distance)} km, {change.span}"
    table = names.beside(rows[list(_OF_CHANGES)].rename(columns=_OF_CHANGES), "Industry", "Name")
    out.table("changes", table, f"The factor by which {title}, differs, with its 95% interval.")
    if len(rows) > MOST_POINTS:
        rows = rows[rows["p_value"].rank(method="first") <= MOST_POINTS]
        title += f": the {MOST_POINTS} clearest"
    points = rows.assign(
        label=rows["industry"].map(names.label), significant=rows["q_value"] <= alpha
    )
    if change.overall is not None and not change.overall["industry"]:
        together = {"label": "All industries", "significant": change.overall["p_value"] <= alpha}
        points = pd.concat([pd.DataFrame([{**change.overall, **together}]), points])
    keys = f"Significant, with false discoveries held to {level(alpha)}", "Not significant"
    points = points.rename(columns={"factor": "value"})
    out.figure(
        "changes", partial(points_figure, points, capitalised(title), "Factor of change", 1, keys)
    )


def industry_over_strata(
    ratios: pd.DataFrame, strata: Strata, focus: float, by: str, title: str
) -> Figure:
    """One industry's ratio by distance in each stratum, and at the focus distance over them."""
    curves = grouped(ratios.dropna(subset="ratio"), STRATUM)
    present = [name for name in strata.names if name in curves]
    if strata.kind == PERIODS:
        step = -(-len(present) // len(PALETTE))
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
        at_focus, OverStrata("Times as likely as by chance", {"": points}, 1), strata, by
    )
    at_focus.set_title(f"(b) Within {km(focus)} km, with 95% intervals")
    headline(figure, title)
    return figure
