"""What the concentration indexes publish."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.colors import CenteredNorm, SymLogNorm
from matplotlib.figure import Figure

from agglom.analyses.concentration.exhibits import tables
from agglom.analyses.concentration.exhibits.page import add_page
from agglom.analyses.concentration.methods.lattice import lattice_components
from agglom.analyses.concentration.results import MATRIX, TABLES
from agglom.core.errors import counted
from agglom.core.monte_carlo import Streams
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.maps import Atlas
from agglom.report.names import Names
from agglom.report.style import BLUE, COLUMN, PAGE, canvas, headline, plain_log

_LEVEL = 0.05
_REFERENCES = (
    "Di Giacinto and Pagnini (2008), “Agglomeration within and between regions: Two "
    "econometric based indicators”, Banca d'Italia Temi di discussione 674",
    "Ellison and Glaeser (1997) and Ellison, Glaeser and Kerr (2010), for their indexes",
)


def present_concentration(
    results: Tables, regions: pd.DataFrame, seed: int, names: Names, out: Exhibits
) -> None:
    summary, quotients = results["summary"], results["location_quotients"]
    out.results(TABLES, results, names)
    add_page(summary, out)
    out.cite(*_REFERENCES)
    out.figure("lattice_components", _lattice_figure(seed))
    fitted = summary.dropna(subset="gamma_w")
    if fitted.empty:
        out.finding("No industry's concentration could be estimated. Each row's note says why.")
        return
    matrix = results["coagglomeration"].pivot(
        index="industry", columns="other", values="egk_plants"
    )
    out.data(MATRIX, matrix.reset_index(names="industry code"))
    groups = names.of(fitted["industry"], "group")
    fitted = fitted.assign(group=groups.replace("", "ungrouped" if (groups != "").any() else "all"))
    _tables(fitted, names, out)
    out.figure("gamma_distribution", _distribution(fitted))
    atlas = Atlas(regions)
    ranked = fitted.sort_values("gamma_w", ascending=False, kind="stable")["industry"]
    for code in out.featured(ranked, out.options.industries):
        own = quotients[quotients["industry"] == code].set_index("region")["share_gap"]
        gaps = 100 * own.reindex(regions["region"]).to_numpy()
        out.figure("share_gaps", _gaps_figure(atlas, gaps, names.label(code)), code)
    _findings(fitted, names.label(ranked.iloc[0]), out)


def _tables(fitted: pd.DataFrame, names: Names, out: Exhibits) -> None:
    out.table("descriptives", tables.descriptives(fitted), "Descriptive statistics of the indexes.")
    out.table("rank_correlations", tables.rank_correlations(fitted), "Rank correlations.")
    if fitted["group"].nunique() > 1:
        caption = "Tests of equal means (Welch) and equal medians (Mood) between groups."
        out.table("group_tests", tables.group_tests(fitted), caption)
    for group, own in fitted.groupby("group"):
        for index in ("gamma_w", "tau"):
            for end in ("most", "least"):
                table = names.beside(tables.extremes(own, index, end == "most"), "Industry", "Name")
                caption = f"The {end} agglomerated industries by {tables.INDEXES[index]}: {group}."
                out.table(f"{end}_by_{index}", table, caption, str(group))


def _findings(fitted: pd.DataFrame, leader: str, out: Exhibits) -> None:
    spilling = int(((fitted["p_tau"] <= _LEVEL) & (fitted["tau"] > 0)).sum())
    filled = int((fitted["em_steps"] > 0).sum())
    doubt = f" That test rejects too often where empty regions were filled in, as in {filled:,}."
    out.finding(
        f"Over {counted(len(fitted), 'industry', 'industries')}, the median concentration within "
        f"regions (γ) is {fitted['gamma_w'].median():.2g}, and the highest is in {leader}. "
        f"Spillovers between regions (τ) are significant at 5% in {spilling:,}."
        + (doubt if filled else "")
    )
    if len(medians := fitted.groupby("group")["gamma_w"].median()) > 1:
        listed = ", ".join(f"{value:.2g} in {group}" for group, value in medians.head(6).items())
        out.finding(f"The median γ is {listed}.")


def _distribution(fitted: pd.DataFrame) -> Figure:
    """Figures 9 and 10."""
    figure, axes = canvas(COLUMN, 2.4)
    gamma = fitted["gamma_w"].clip(lower=fitted["gamma_w"].max() * 1e-6)
    edges = np.geomspace(gamma.min() / 3.2, gamma.max() * 3.2, 21)
    groups = list(gamma.groupby(fitted["group"]))
    steps = [
        axes.stairs(np.histogram(own, edges)[0], edges, linestyle=dashes, linewidth=1.2)
        for (_, own), dashes in zip(groups, cycle(["-", "--", ":"]))
    ]
    axes.set(xscale="log", xlabel="Concentration within regions, γ", ylabel="Industries")
    plain_log(axes.xaxis)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.legend(steps[:6], [f" {group}"[:30] for group, _ in groups[:6]])
    return figure


def _gaps_figure(atlas: Atlas, gaps: np.ndarray, title: str) -> Figure:
    """Figures 5 to 8."""
    figure, (spikes, chart) = canvas(PAGE, atlas.height_for(PAGE / 2) + 1, 1, 2)
    unit, largest = "s − x (percentage points)", float(np.nanmax(np.abs(gaps)))
    spikes.vlines(np.arange(len(gaps)), 0, np.nan_to_num(gaps), color=BLUE, linewidth=0.6)
    spikes.set(title="(a) By region", xlabel="Regions, in the order of their codes", ylabel=unit)
    top = 10 ** np.ceil(np.log10(largest))
    scale = SymLogNorm(top / 1000, vmin=-top, vmax=top)
    bar = atlas.colour(chart, gaps, scale, "RdBu_r", "(b) On the map", unit)
    ticks = top * np.array([-1, -0.01, 0, 0.01, 1])
    bar.set_ticks(ticks, labels=[f"{tick:g}".replace("-", "−") for tick in ticks])
    bar.minorticks_off()
    headline(figure, title)
    return figure


def _lattice_figure(seed: int) -> Figure:
    """Figures 2 to 4."""
    local, spread = lattice_components(Streams.of(seed, "lattice components").draw(0))
    figure, panels = canvas(PAGE, 2.8, 1, 3, sharey=True)
    parts = {"(a) Local, η": local, "(b) Global, ζ": spread, "(c) Both, s − x": local + spread}
    for axes, (title, values) in zip(panels, parts.items(), strict=True):
        image = axes.pcolormesh(100 * values, cmap="RdBu_r", norm=CenteredNorm())
        figure.colorbar(image, location="bottom", label="Percentage points", shrink=0.8)
        axes.set(title=title, aspect="equal", xticks=[], yticks=[])
    headline(figure, "Simulated components on a 20 × 20 lattice, with τ = 9 and δ = 0.5")
    return figure
