"""What the replications publish."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.analyses.replication.exhibits.methods_text import methods_of
from agglom.analyses.replication.exhibits.page import add_page
from agglom.analyses.replication.results import TABLES
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.names import Names
from agglom.report.style import BLUE, COLUMN, GREY, MARKERS, VERMILION, canvas


def present_replication(results: Tables, out: Exhibits) -> None:
    presenters = {
        "sec_simulation": _table_d1,
        "cluster_patterns": _patterns,
        "boundary_bias": _bias,
    }
    out.results(TABLES, results, Names())
    add_page(results, out)
    out.methods(methods_of(results))
    out.how_tested("Each experiment is run afresh from the paper's description of it.")
    for name, table in results.items():
        presenters[name](table, out)


def _table_d1(table: pd.DataFrame, out: Exhibits) -> None:
    cells = table.assign(
        both=[f"{a:.3f} ({b:.3f})" for a, b in table[["correlation", "published"]].to_numpy()]
    )
    wide = cells.pivot(index=["delta", "gamma_max"], columns="psi_max", values="both")
    wide = wide.rename(columns="ψ ≤ {:g}".format).rename_axis(index=["δ", "γ ≤"], columns=None)
    caption = "Correlation of the Ellison-Glaeser index and Moran's I: ours (published)."
    out.table("table_d1", wide.reset_index(), caption)
    out.figure("table_d1", partial(_table_d1_figure, table))
    gap = (table["correlation"] - table["published"]).abs().mean()
    signs = np.sum(np.sign(table["correlation"]) == np.sign(table["published"]))
    out.headline(
        f"Our correlations differ from the {len(table)} in Di Giacinto and Pagnini's Table D1 by "
        f"{gap:.3f} on average, and {signs} have the same sign."
    )
    out.finding(
        f"Table D1 of Di Giacinto and Pagnini has a mean absolute gap of {gap:.3f} from ours, and "
        f"{signs} of its {len(table)} signs agree."
    )


def _patterns(table: pd.DataFrame, out: Exhibits) -> None:
    headings = [
        "Layout",
        "Clusters",
        "D",
        "Extent",
        "Density",
        "Published extent",
        "Published density",
    ]
    shown = table.drop(columns="pattern").set_axis(headings, axis=1)
    out.table("cluster_patterns", shown, "The two patterns of section 6.3 of Mori and Smith.")
    first, second = (
        f"D = {row.d_index:.3f}, extent {row.global_extent:.3f} and density {row.local_density:.2f}"
        for row in (table.iloc[0], table.iloc[1])
    )
    ours, published = (
        " and ".join(f"{extent:.1%}" for extent in table[column])
        for column in ("global_extent", "published_extent")
    )
    out.headline(
        f"The clusters of Mori and Smith's two patterns stretch over {ours} of the map, against "
        f"{published} in their paper."
    )
    out.finding(f"Of Mori and Smith's two patterns, one has {first}; the other has {second}.")


def _bias(table: pd.DataFrame, out: Exhibits) -> None:
    headings = ["Bandwidth (km)", "K bias", "K, first order", "L bias", "L, second order"]
    caption = "Relative bias at zero on exponential distances with a mean of 100 km."
    out.table("boundary_bias", table.set_axis(headings, axis=1), caption)
    out.figure("boundary_bias", partial(_bias_figure, table))
    row = table.iloc[len(table) // 2]
    out.headline(
        f"Smoothed over {row['bandwidth']:g} km, Duranton and Overman's curve misses the true "
        f"density of the closest pairs by {abs(row['k_bias']):.1%}, and Murata et al.'s by "
        f"{abs(row['l_bias']):.1%}."
    )
    out.finding(
        f"At distance zero and a bandwidth of {row['bandwidth']:g} km, the K-density is off by "
        f"{row['k_bias']:.1%} and the L-density by {row['l_bias']:.1%}."
    )


def _table_d1_figure(table: pd.DataFrame) -> Figure:
    figure, axes = canvas(COLUMN, COLUMN)
    axes.axline((0, 0), slope=1, color=GREY, linewidth=0.5)
    for (delta, rows), marker in zip(table.groupby("delta"), MARKERS, strict=False):
        axes.scatter(
            rows["published"], rows["correlation"], 10, marker=marker, label=f"δ = {delta:g}"
        )
    axes.set(xlabel="Published correlation (Table D1)", ylabel="Our correlation", aspect="equal")
    axes.legend()
    return figure


def _bias_figure(table: pd.DataFrame) -> Figure:
    figure, axes = canvas(COLUMN, 2.5)
    h = table["bandwidth"]
    axes.plot(h, 100 * table["k_first_order"], ":", color=GREY, label="First-order theory for K")
    axes.plot(h, 100 * table["k_bias"], "s--", color=BLUE, markersize=3, label="K-density")
    axes.plot(h, 100 * table["l_bias"], "o-", color=VERMILION, markersize=3, label="L-density")
    axes.set(xlabel="Bandwidth (km)", ylabel="Bias at distance zero (%)", xlim=(0, None))
    axes.legend(reverse=True)
    return figure
