"""The tables and figures of Mori and Smith. They show whole schemes, chance clusters included."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from agglom.analyses.clusters.exhibits.figures import draw_containment
from agglom.analyses.clusters.exhibits.present import list_first_clusters, which_industries
from agglom.analyses.clusters.exhibits.scheme import Containment, MappedScheme, featured_schemes
from agglom.analyses.clusters.results import SUMMARY, THRESHOLDS, real_schemes
from agglom.analyses.clusters.settings import Clusters
from agglom.report.output import Output
from agglom.report.style import COLUMN, GREY, PAGE, SKY, VERMILION, canvas, headline, plain_log
from agglom.report.view import View

_SIZE = ["industry", "n", "clusters", "essential_clusters", "share_in_clusters"]
_SHAPE = ["global_extent", "local_density", "d_index"]
_SPACING = ["industry", "agglomerations", "spacing", "spacing_null", "spacing_p"]


def paper(view: View[Clusters], out: Output) -> None:
    for part, of_stratum in out.each_stratum(view):
        real = real_schemes(part["summary"], view.settings.alpha)
        _tables(part, real.sort_index(), of_stratum)
        _draw_all_industries(part, real, of_stratum)
        for code, scheme in featured_schemes(part, out).items():
            _draw_industry(part, code, scheme, of_stratum)


def _tables(view: View[Clusters], real: pd.DataFrame, out: Output) -> None:
    caption = f"The whole schemes, chance clusters included, of the {which_industries(view)}."
    out.table("schemes", view.for_print(SUMMARY, real, _SIZE + _SHAPE), caption)
    patterns = real.groupby("pattern", as_index=False).agg(
        industries=("n", "size"),
        median_global_extent=("global_extent", "median"),
        median_local_density=("local_density", "median"),
    )
    caption = "The four patterns, of whole schemes."
    out.table("patterns", view.for_print(SUMMARY, patterns), caption)
    caption = "Mean distance to the nearest other agglomeration."
    out.table("spacing", view.for_print(SUMMARY, real, _SPACING), caption)
    list_first_clusters(view, out)


def _draw_all_industries(view: View[Clusters], real: pd.DataFrame, out: Output) -> None:
    units = view.names.heading
    figure = partial(_size_distribution, view["summary"]["n"], units)
    caption = "The distribution of the industries' sizes."
    out.figure("industry_sizes", figure, caption=caption)
    if real.empty:
        return
    figure = partial(_share_distribution, real["share_in_clusters"], units)
    caption = "The distribution of the industries' shares in clusters."
    out.figure("share_in_clusters", figure, caption=caption)
    thresholds = view["thresholds"]
    of_real = thresholds[thresholds["industry"].isin(real["industry"])]
    figure = partial(_extent_against_density, of_real)
    caption = "Each industry's global extent against its local density."
    out.figure("extent_against_density", figure, caption=caption)


def _draw_industry(view: View[Clusters], code: str, scheme: MappedScheme, out: Output) -> None:
    if not scheme.containment:
        return
    names = view.names
    title = names.label(code)
    second = Containment.of(
        view["second_patterns"], view["second_containments"], code, scheme.atlas
    )
    zeta = view.figures.second_zeta
    figure = partial(_second_containment, scheme, second, zeta, title)
    caption = "One industry's essential containment, at a second threshold."
    out.figure("containment", figure, code, caption=caption)
    figure = partial(_increments, scheme, title, names.units)
    caption = "What each cluster of one industry adds to the BIC."
    out.figure("increments", figure, code, caption=caption)
    figure = partial(_agglomeration, scheme, title, names.heading)
    caption = "The agglomeration around one industry's first cluster."
    out.figure("agglomeration", figure, code, caption=caption)


def _second_containment(
    scheme: MappedScheme, second: Containment | None, zeta: float, title: str
) -> Figure:
    """Figure 7.10."""
    figure, axes = canvas(COLUMN, scheme.atlas.height_for(COLUMN) + 0.8)
    draw_containment(axes, scheme, second, f"Whole scheme's containment at ζ = {zeta:g}")
    headline(figure, title)
    return figure


def _increments(scheme: MappedScheme, title: str, units: str) -> Figure:
    """Figure 6.1."""
    figure, axes = canvas(COLUMN, 2.5)
    share = 100 * scheme.clusters["cumulative_share"].to_numpy()
    gain = scheme.clusters["bic_increment"].to_numpy()
    essential = scheme.clusters["essential"].sum()
    axes.plot(share, gain, color=GREY, linewidth=0.6)
    axes.plot(share[essential:], gain[essential:], "o", color=SKY, markersize=2, label="Other")
    axes.plot(
        share[:essential], gain[:essential], "s", color=VERMILION, markersize=2.5, label="Essential"
    )
    axes.set(
        xlabel=f"Cumulative share of {units} in the whole scheme (%)",
        ylabel="BIC increment",
        xlim=(0, 102),
    )
    axes.legend(reverse=True)
    headline(figure, title)
    return figure


def _agglomeration(scheme: MappedScheme, title: str, units: str) -> Figure:
    """The agglomeration of the first cluster, by density and by increment (Figure 8.1)."""
    figure, (left, right) = canvas(PAGE, 3.7, 1, 2)
    atlas = scheme.atlas
    cluster = scheme.cluster_of_region
    inside = atlas.codes.isin(scheme.members.loc[scheme.members["agglomeration"] == 1, "region"])
    area = np.maximum(np.bincount(cluster, scheme.economic_area), 1e-300)
    density = np.bincount(cluster, scheme.plants) / area
    densities = np.where(inside, 1000 * density[cluster], 0)
    unit = f"{units} per 1,000 km² of usable land"
    atlas.shade(left, densities, "(a) All its clusters, by density", unit, focus=inside)
    gain_of_cluster = np.append(0, scheme.clusters["bic_increment"])
    gains = np.where(inside, gain_of_cluster[cluster], 0)
    atlas.shade(right, gains, "(b) By BIC increment", "BIC increment", focus=inside)
    headline(figure, title)
    return figure


def _extent_against_density(thresholds: pd.DataFrame) -> Figure:
    """Figure 7.4."""
    figure, panels = canvas(5.2, 5, 2, 2, sharex=True, sharey=True)
    for axes, letter, (mu, zeta) in zip(panels.flat, "abcd", THRESHOLDS, strict=True):
        panel = thresholds[(thresholds["mu"] == mu) & (thresholds["zeta"] == zeta)]
        axes.axhline(0.5, color=GREY, linewidth=0.5)
        axes.axvline(0.5, color=GREY, linewidth=0.5)
        axes.scatter(panel["global_extent"], panel["local_density"], s=10, alpha=0.7, linewidths=0)
        axes.set(title=f"({letter}) μ = {mu}, ζ = {zeta}", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    figure.supxlabel("Global extent (share of the map's area)", size=8)
    figure.supylabel("Local density (share of the containment's area)", size=8)
    headline(figure, "Whole schemes, chance clusters included")
    return figure


def _size_distribution(sizes: pd.Series, units: str) -> Figure:
    """Figure 7.2."""
    figure, axes = canvas(COLUMN, 2.3)
    scale = LogNorm(max(sizes.min(), 1) / 1.5, 1.5 * max(sizes.max(), 10))
    axes.hist(sizes, scale.inverse(np.linspace(0, 1, 21)), edgecolor="white", linewidth=0.4)
    axes.set(xscale="log", xlabel=units, ylabel="Industries")
    plain_log(axes.xaxis)
    axes.yaxis.get_major_locator().set_params(integer=True)
    return figure


def _share_distribution(shares: pd.Series, units: str) -> Figure:
    """Figure 7.3."""
    figure, axes = canvas(COLUMN, 2.3)
    axes.hist(100 * shares, np.linspace(0, 100, 21), edgecolor="white", linewidth=0.4)
    axes.set(
        xlabel=f"{units} in the whole scheme, chance clusters included (%)", ylabel="Industries"
    )
    axes.yaxis.get_major_locator().set_params(integer=True)
    return figure
