"""The tables and figures of the replications."""

from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from agglom.analyses.replication.results import BOUNDARY_BIAS, CLUSTER_PATTERNS
from agglom.report.output import Output
from agglom.report.style import BLUE, COLUMN, GREY, MARKERS, VERMILION, canvas
from agglom.report.view import View


def exhibits(view: View[None], out: Output) -> None:
    if "sec_simulation" in view:
        _table_d1(view["sec_simulation"], out)
    if "cluster_patterns" in view:
        rows = view["cluster_patterns"]
        table = view.for_print(CLUSTER_PATTERNS, rows, list(rows.columns.drop("pattern")))
        out.table("cluster_patterns", table, CLUSTER_PATTERNS.meaning)
    if "boundary_bias" in view:
        rows = view["boundary_bias"]
        caption = "Relative bias at zero on exponential distances with a mean of 100 km."
        out.table("boundary_bias", view.for_print(BOUNDARY_BIAS, rows), caption)
        figure = partial(_bias_figure, rows)
        caption = "The bias of the K- and L-density at distance zero, by bandwidth."
        out.figure("boundary_bias", figure, caption=caption)


def _table_d1(table: pd.DataFrame, out: Output) -> None:
    cells = table.assign(
        both=[f"{a:.3f} ({b:.3f})" for a, b in table[["correlation", "published"]].to_numpy()]
    )
    wide = cells.pivot(index=["delta", "gamma_max"], columns="psi_max", values="both")
    wide = wide.rename(columns="ψ ≤ {:g}".format).rename_axis(index=["δ", "γ ≤"], columns=None)
    caption = "Correlation of the Ellison-Glaeser index and Moran's I: ours (published)."
    out.table("table_d1", wide.reset_index(), caption)
    figure = partial(_table_d1_figure, table)
    caption = "Our correlations against the published ones."
    out.figure("table_d1", figure, caption=caption)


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
