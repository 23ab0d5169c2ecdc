"""The transition matrices, pooled and by the neighbours' income."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.analyses.dynamics.methods.markov import CLASSES
from agglom.core.arrays import FloatArray
from agglom.report.style import INK, PAGE, canvas


def markov_table(markov: pd.DataFrame) -> pd.DataFrame:
    neighbours = markov["lag_class"].astype("str").fillna("All").replace("<NA>", "All")
    cells = markov.assign(Neighbours=neighbours, From=markov["from_class"])
    by_row = cells.groupby(["Neighbours", "From"], sort=False)
    wide = by_row["count"].sum().rename("Moves").reset_index()
    wide[[f"To {to + 1}" for to in range(CLASSES)]] = _matrices(markov).reshape(-1, CLASSES)
    return wide


def markov_figure(markov: pd.DataFrame) -> Figure:
    figure, panels = canvas(PAGE, 4.9, 2, 3, sharex=True, sharey=True)
    ends = {1: " (poorest)", CLASSES: " (richest)"}
    titles = [f"Neighbours in class {k}{ends.get(k, '')}" for k in range(1, CLASSES + 1)]
    ticks = range(1, CLASSES + 1)
    for axes, title, matrix in zip(
        panels.flat, ["All moves", *titles], _matrices(markov), strict=True
    ):
        axes.pcolormesh(ticks, ticks, matrix, cmap="Blues", vmin=0, vmax=1)
        for (start, end), chance in np.ndenumerate(matrix):
            text = "–" if np.isnan(chance) else f"{chance:.2f}" if chance else ""
            colour = "white" if chance > 0.55 else INK
            axes.text(end + 1, start + 1, text, ha="center", va="center", size=7, color=colour)
        axes.set(title=title, xticks=ticks, yticks=ticks, ylim=(CLASSES + 0.5, 0.5))
    figure.supxlabel("Quintile of relative income in the next period", size=8)
    figure.supylabel("Quintile of relative income", size=8)
    return figure


def _matrices(markov: pd.DataFrame) -> FloatArray:
    return markov["probability"].to_numpy().reshape(-1, CLASSES, CLASSES)
