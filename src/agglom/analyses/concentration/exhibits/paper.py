"""The tables and figures of Di Giacinto and Pagnini (2008)."""

from functools import partial
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure

from agglom.analyses.concentration.exhibits.findings import measured
from agglom.analyses.concentration.results import (
    DESCRIPTIVES,
    GROUP_TESTS,
    PAPER_INDEXES,
    RANK_CORRELATIONS,
    SUMMARY,
)
from agglom.analyses.concentration.settings import Concentration
from agglom.core.results import ResultTable, grouped
from agglom.report.output import Output
from agglom.report.style import COLUMN, PAGE, canvas, headline, plain_log
from agglom.report.view import View

_HEADINGS = {field.name: field.heading for field in SUMMARY.fields}
_RANKED_BY = {
    "eg_within": "the part of Ellison-Glaeser's index within regions",
    "eg_between": "the part of Ellison-Glaeser's index between regions",
    "gamma_w": (
        "the model's γ, which includes the sampling noise 1/n and so favours small industries"
    ),
    "tau": "the model's τ",
}
_MOST_ROWS = 15


def paper(view: View[Concentration], out: Output) -> None:
    figure = partial(_lattice_figure, view["lattice"])
    caption = "The components of the model, simulated on a lattice."
    out.figure("lattice_components", figure, caption=caption)
    for part, of_stratum in out.each_stratum(view):
        rows = measured(part).merge(part["industry_groups"], on="industry")
        if rows.empty:
            continue
        _statistics(part, DESCRIPTIVES, of_stratum)
        _statistics(part, RANK_CORRELATIONS, of_stratum)
        if rows["group"].nunique() > 1:
            _statistics(part, GROUP_TESTS, of_stratum)
        _extremes(part, rows, of_stratum)
        if rows["gamma_w"].count():
            figure = partial(_distribution_figure, rows)
            caption = "The distribution of the model's γ over industries."
            of_stratum.figure("gamma_distribution", figure, caption=caption)


def _statistics(view: View[Concentration], declared: ResultTable, out: Output) -> None:
    """Tables 1 and 2, and the tests between groups."""
    rows = view[declared.name].copy()
    for column in rows.columns.intersection(["index", "other_index"]):
        rows[column] = rows[column].map(_HEADINGS)
    out.table(declared.name, view.for_print(declared, rows), declared.meaning)


def _extremes(view: View[Concentration], rows: pd.DataFrame, out: Output) -> None:
    """Each group's most and least agglomerated industries (Tables 3 to 10)."""
    indexes = [name for name in _RANKED_BY if rows[name].count()]
    for group, members in grouped(rows, "group").items():
        for index in indexes:
            for end, rank in {"most": "highest", "least": "lowest"}.items():
                ranked = members.sort_values(index, ascending=end == "least", kind="stable")
                if index in PAPER_INDEXES:
                    table = _with_ranks(view, ranked, index)
                else:
                    table = _with_parts(view, ranked.dropna(subset=index))
                caption = f"Industries ({group}) ranked {rank} by {_RANKED_BY[index]}."
                out.table(f"{end}_by_{index}", table.head(_MOST_ROWS), caption, group)


def _with_parts(view: View[Concentration], ranked: pd.DataFrame) -> pd.DataFrame:
    columns = ["industry", "n", "eg_within", "eg_between", "eg_plants", "p_tau"]
    return view.for_print(SUMMARY, ranked, columns)


def _with_ranks(view: View[Concentration], ranked: pd.DataFrame, index: str) -> pd.DataFrame:
    """The values of a model's index and of its classic counterparts, and the ranks by all."""
    others = [n for n in PAPER_INDEXES if n not in (index, "delta") and ranked[n].count()]
    counterparts = ["moran_i"] if index == "tau" else ["eg_plants", "eg_employment"]
    values = [name for name in others if name in counterparts]
    table = view.for_print(SUMMARY, ranked, ["industry", index, *values])
    ranks = ranked[[index, *others]].rank(ascending=False, method="min").astype("Int64")
    return table.join(ranks.rename(columns=lambda name: f"Rank {_HEADINGS[name]}"))


def _distribution_figure(fitted: pd.DataFrame) -> Figure:
    """Figures 9 and 10."""
    figure, axes = canvas(COLUMN, 2.4)
    gamma = fitted["gamma_w"].clip(lower=fitted["gamma_w"].max() * 1e-6)
    edges = np.geomspace(gamma.min() / 3.2, gamma.max() * 3.2, 21)
    groups = list(gamma.groupby(fitted["group"]))
    steps = [
        axes.stairs(np.histogram(values, edges)[0], edges, linestyle=dashes, linewidth=1.2)
        for (_, values), dashes in zip(groups, cycle(["-", "--", ":"]))
    ]
    axes.set(xscale="log", xlabel="The model's γ, which includes 1/n", ylabel="Industries")
    plain_log(axes.xaxis)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.legend(steps[:6], [f" {group}"[:30] for group, _ in groups[:6]])
    return figure


def _lattice_figure(lattice: pd.DataFrame) -> Figure:
    """Figures 2 to 4."""
    local = lattice.pivot(index="row", columns="column", values="local").to_numpy()
    spread = lattice.pivot(index="row", columns="column", values="spread").to_numpy()
    figure, panels = canvas(PAGE, 2.8, 1, 3, sharey=True)
    parts = {"(a) Local, η": local, "(b) Global, ζ": spread, "(c) Both, s − x": local + spread}
    for axes, (title, values) in zip(panels, parts.items(), strict=True):
        image = axes.pcolormesh(100 * values, cmap="RdBu_r", norm=CenteredNorm())
        figure.colorbar(image, location="bottom", label="Percentage points", shrink=0.8)
        axes.set(title=title, aspect="equal", xticks=[], yticks=[])
    headline(figure, "Simulated components on a 20 × 20 lattice, with τ = 9 and δ = 0.5")
    return figure
