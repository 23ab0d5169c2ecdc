"""What the concentration indexes publish."""

from functools import partial
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.colors import CenteredNorm, SymLogNorm
from matplotlib.figure import Figure

from agglom.analyses.concentration.exhibits import tables
from agglom.analyses.concentration.exhibits.findings import (
    change_findings,
    findings_of,
    leaders,
    main_changes,
)
from agglom.analyses.concentration.exhibits.headlines import headlines_of, how_tested
from agglom.analyses.concentration.exhibits.measures import measures_of
from agglom.analyses.concentration.exhibits.methods_text import methods_of
from agglom.analyses.concentration.exhibits.page import add_page
from agglom.analyses.concentration.methods.lattice import lattice_components
from agglom.analyses.concentration.results import MATRIX, TABLES
from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.measure import LEVEL
from agglom.core.monte_carlo import Streams
from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import PLACES, Strata
from agglom.report.exhibits import Exhibits
from agglom.report.intervals import MOST_POINTS, points_figure
from agglom.report.maps import Atlas
from agglom.report.names import Names
from agglom.report.strata import OverStrata
from agglom.report.style import BLUE, COLUMN, PAGE, canvas, headline, plain_log
from agglom.report.wording import level


def present_concentration(
    results: Tables,
    regions: pd.DataFrame | None,
    settings: Concentration,
    seed: int,
    names: Names,
    out: Exhibits,
) -> None:
    summary = results["summary"]
    out.results(TABLES, results, names)
    add_page(summary, out)
    out.figure("lattice_components", partial(_lattice_figure, seed))
    if summary["eg_plants"].count():
        pairs = results["coagglomeration"].rename(columns={"industry": "industry code"})
        matrix = pairs.pivot(index=[STRATUM, "industry code"], columns="other", values="egk_plants")
        out.data(MATRIX, matrix.reset_index())
    measures = {"eg_plants": "EG plants"}
    measures |= {part: f"{title}, where EG > 0" for part, title in tables.PARTS.items()}
    medians = results["medians"].set_index("name").dropna(axis=1, how="all")
    strata = Strata.of(results)
    out.compare(strata, medians.rename(columns=measures), "The median index.")
    indexes = medians.filter(["eg_plants"]).rename(columns=measures)
    out.over_strata(strata, OverStrata.of_columns("Median Ellison-Glaeser index", indexes))
    out.methods(methods_of(results, settings, names, out.by))
    out.measures(measures_of(results))
    out.headline(*headlines_of(results, names))
    out.how_tested(how_tested(results, names))
    out.finding(*change_findings(results, names))
    changes = main_changes(results)
    if len(changes):
        out.figure("changes", partial(_changes_figure, changes, names))
    atlas = Atlas(regions) if regions is not None and {"x", "area"} <= set(regions) else None

    def present_stratum(of_stratum: Tables, out: Exhibits) -> None:
        out.finding(*findings_of(of_stratum["summary"], settings.permutations, names))
        _present_jobs(of_stratum["summary"], names, out)
        rows = of_stratum["summary"].dropna(subset="eg_plants")
        if len(rows):
            quotients = of_stratum["location_quotients"]
            drawn_on = atlas
            if regions is not None and atlas and strata.kind == PLACES:
                drawn_on = Atlas(regions[regions["region"].isin(quotients["region"])])
            _present_stratum(rows, quotients, drawn_on, names, out)

    out.each_stratum(results, present_stratum)


def _present_stratum(
    rows: pd.DataFrame, quotients: pd.DataFrame, atlas: Atlas | None, names: Names, out: Exhibits
) -> None:
    groups = names.of(rows["industry"], "group")
    rows = rows.assign(group=groups.replace("", "ungrouped" if (groups != "").any() else "all"))
    _tables(rows, names, out)
    if rows["gamma_w"].count():
        out.figure("gamma_distribution", partial(_distribution, rows))
    ranked = rows.sort_values("eg_plants", ascending=False, kind="stable")
    _present_intervals(ranked, names, out)
    ranked = pd.concat([leaders(rows), ranked])
    if atlas is None:
        return
    for code in out.featured(ranked["industry"], out.options.industries):
        gaps = quotients[quotients["industry"] == code].set_index("region")["share_gap"]
        out.figure("share_gaps", partial(_gaps_figure, atlas, 100 * gaps, names.label(code)), code)


def _present_jobs(summary: pd.DataFrame, names: Names, out: Exhibits) -> None:
    rows = summary.dropna(subset="gini_employment")
    if len(rows):
        headings = {
            "industry": "Industry",
            "gini_employment": "Gini",
            "krugman_employment": "Krugman",
        }
        ranked = rows.sort_values("gini_employment", ascending=False, kind="stable")
        table = names.beside(ranked[list(headings)].rename(columns=headings), "Industry", "Name")
        caption = "Industries by the concentration of their jobs. Small ones score high by chance."
        out.table("by_gini_on_jobs", table, caption)


def _present_intervals(ranked: pd.DataFrame, names: Names, out: Exhibits) -> None:
    headings = {
        "industry": "Industry",
        "n": "n",
        "eg_plants": "EG",
        "eg_low": "Low",
        "eg_high": "High",
    }
    table = names.beside(ranked[list(headings)].rename(columns=headings), "Industry", "Name")
    caption = f"Industries by Ellison and Glaeser's index on {names.units}, with its 95% interval."
    out.table("by_eg", table, caption)
    points = ranked.rename(columns={"eg_plants": "value", "eg_low": "low", "eg_high": "high"})
    points = points.assign(label=points["industry"].map(names.label)).head(MOST_POINTS)
    title = "Concentration in a few regions"
    if len(points) < len(ranked):
        title += f": the first {len(points)} of {len(ranked):,} industries"
    out.figure("eg_intervals", partial(points_figure, points, title, "Ellison-Glaeser index", 0))


def _changes_figure(changes: pd.DataFrame, names: Names) -> Figure:
    first, second = changes.iloc[0][["from", "to"]]
    title = f"The Ellison-Glaeser index in {second}, less that in {first}"
    if len(changes) > MOST_POINTS:
        changes = changes.nsmallest(MOST_POINTS, "p_value")
        title = f"{title}: the {MOST_POINTS} clearest"
    points = changes.sort_values("change", ascending=False, kind="stable").rename(
        columns={"change": "value"}
    )
    points = points.assign(
        label=points["industry"].map(names.label), significant=points["q_value"] <= LEVEL
    )
    keys = f"Significant, with false discoveries held to {level(LEVEL)}", "Not significant"
    return points_figure(points, title, "Difference", 0, keys)


def _tables(fitted: pd.DataFrame, names: Names, out: Exhibits) -> None:
    out.table("descriptives", tables.descriptives(fitted), "Descriptive statistics of the indexes.")
    out.table("rank_correlations", tables.rank_correlations(fitted), "Rank correlations.")
    if fitted["group"].nunique() > 1:
        caption = "Tests of equal means (Welch) and equal medians (Mood) between groups."
        out.table("group_tests", tables.group_tests(fitted), caption)
    for group, rows in fitted.groupby("group"):
        for index in (name for name in tables.RANKED_BY if fitted[name].count()):
            for end in ("most", "least"):
                table = names.beside(
                    tables.extremes(rows, index, end == "most"), "Industry", "Name"
                )
                rank = "highest" if end == "most" else "lowest"
                caption = f"Industries ({group}) ranked {rank} by {tables.RANKED_BY[index]}."
                out.table(f"{end}_by_{index}", table, caption, str(group))


def _distribution(fitted: pd.DataFrame) -> Figure:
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


def _gaps_figure(atlas: Atlas, by_region: pd.Series, title: str) -> Figure:
    """Figures 5 to 8."""
    gaps = by_region.reindex(atlas.codes).to_numpy()
    figure, (spikes, chart) = canvas(PAGE, atlas.height_for(PAGE / 2) + 1, 1, 2)
    unit = "s − x (percentage points)"
    largest = float(np.nanmax(np.abs(gaps)))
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
