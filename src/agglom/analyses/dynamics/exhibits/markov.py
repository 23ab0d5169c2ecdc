"""The transition matrices, pooled and by the neighbours' income."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.core.arrays import FloatArray
from agglom.report.style import INK, PAGE, canvas

_QUINTILES = 5
_FEW_MOVES = 10


def markov_table(markov: pd.DataFrame) -> pd.DataFrame:
    neighbours = markov["lag_class"].astype("str").fillna("All").replace("<NA>", "All")
    cells = markov.assign(Neighbours=neighbours, From=markov["from_class"])
    by_row = cells.groupby(["Neighbours", "From"], sort=False)
    wide = by_row["count"].sum().rename("Moves").reset_index()
    wide[[f"To {to + 1}" for to in range(_QUINTILES)]] = _matrices(markov).reshape(-1, _QUINTILES)
    return wide


def markov_figure(markov: pd.DataFrame) -> Figure:
    figure, panels = canvas(PAGE, 4.9, 2, 3, sharex=True, sharey=True)
    ends = {1: " (poorest)", _QUINTILES: " (richest)"}
    titles = [f"Neighbours in class {k}{ends.get(k, '')}" for k in range(1, _QUINTILES + 1)]
    ticks = range(1, _QUINTILES + 1)
    moves = markov["count"].to_numpy().reshape(-1, _QUINTILES, _QUINTILES).sum(axis=2)
    for axes, title, matrix, counts in zip(
        panels.flat, ["All moves", *titles], _matrices(markov), moves, strict=True
    ):
        shades = np.where(counts[:, None] < _FEW_MOVES, np.nan, matrix)
        axes.pcolormesh(ticks, ticks, shades, cmap="Blues", vmin=0, vmax=1)
        for start, count in zip(ticks, counts, strict=True):
            axes.text(_QUINTILES + 0.6, start, f"({count:,})", va="center", size=6, color=INK)
        for (start, end), chance in np.ndenumerate(matrix):
            text = _cell(chance)
            colour = "white" if shades[start, end] > 0.55 else INK
            axes.text(end + 1, start + 1, text, ha="center", va="center", size=7, color=colour)
        axes.set(title=title, xticks=ticks, yticks=ticks, ylim=(_QUINTILES + 0.5, 0.5))
    key = f"In brackets are each row's moves. Rows with under {_FEW_MOVES} are not shaded."
    figure.supxlabel(f"Quintile of relative income in the next period\n{key}", size=8)
    figure.supylabel("Quintile of relative income", size=8)
    return figure


def _cell(chance: float) -> str:
    if np.isnan(chance):
        return "–"
    return f"{chance:.2f}" if chance else ""


def _matrices(markov: pd.DataFrame) -> FloatArray:
    return markov["probability"].to_numpy().reshape(-1, _QUINTILES, _QUINTILES)
