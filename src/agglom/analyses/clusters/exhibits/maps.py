"""The map of one industry's significant clusters, with the leading ones named."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from agglom.analyses.clusters.results import shown
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.phrases import counted
from agglom.report.maps import Atlas
from agglom.report.names import Names
from agglom.report.style import PALETTE
from agglom.report.wording import format_number, p_is

_OTHER = "#9aa5b1"
_TOO_SMALL = 0.06
"""Of the map's width. A leading cluster that spans less gets a close-up."""


class ClusterMap:
    def __init__(
        self, atlas: Atlas, members: pd.DataFrame, clusters: pd.DataFrame, names: Names
    ) -> None:
        """From one industry's rows of the two result tables. Chance clusters are left out."""
        self._atlas = atlas
        self._clusters = shown(clusters).set_index("cluster")
        self._names = names
        self._untested = clusters["significant"].isna().any()
        members = members[members["cluster"].isin(self._clusters.index)]
        at = atlas.codes.get_indexer(members["region"])
        self._labels: IntArray = np.zeros(len(atlas.codes), int)
        self._plants: FloatArray = np.zeros(len(atlas.codes))
        self._labels[at] = members["cluster"]
        self._plants[at] = members["plants"]
        self._named = dict(zip(self._clusters.index, PALETTE, strict=False))
        """The colour of each leading cluster."""

    @property
    def count(self) -> str:
        """The number of clusters shown, in words."""
        return counted(
            len(self._clusters), "untested cluster" if self._untested else "significant cluster"
        )

    @property
    def too_small(self) -> list[int]:
        """The numbers of the leading clusters that need a close-up."""
        span = self._atlas.span_of
        return [n for n in self._named if span(self._labels == n) < _TOO_SMALL * self._atlas.width]

    def draw(self, axes: Any, title: str) -> None:
        self._atlas.paint(axes, self._colours(), title)
        reach = 0.035 * self._atlas.width
        placed = [self._centre(n) for n in self._named]
        for number, colour in self._named.items():
            # A numbered badge stands beside its cluster, on the side with the most room.
            turns = np.exp(2j * np.pi * (np.arange(8) + 1) / 8)
            spots = self._centre(number) + 1.2 * reach * np.column_stack([turns.real, turns.imag])
            room = np.linalg.norm(spots[:, None] - np.array(placed), axis=2).min(axis=1)
            roomiest = np.argmax(np.minimum(room, 1.1 * reach))
            placed.append(spots[roomiest])
            axes.annotate(
                str(number),
                xy=self._centre(number),
                xytext=placed[-1],
                color="white",
                size=6.5,
                weight="bold",
                ha="center",
                va="center",
                bbox={"boxstyle": "circle,pad=0.2", "facecolor": colour, "linewidth": 0},
                arrowprops={"arrowstyle": "-", "color": colour, "linewidth": 0.7, "shrinkB": 0},
            )

    def close_up(self, axes: Any, number: int) -> None:
        self._atlas.paint(axes, self._colours(), "", self._labels == number)
        axes.set_title(self._name(number), size=7, parse_math=False)

    def key(self, axes: Any, **placement: Any) -> None:
        entries = {self._described(number): colour for number, colour in self._named.items()}
        if rest := len(self._clusters) - len(self._named):
            entries[counted(rest, "other cluster")] = _OTHER
        marks = [
            Line2D([], [], marker="s", color=colour, linewidth=0) for colour in entries.values()
        ]
        if marks:
            for text in axes.legend(marks, entries, handlelength=1, fontsize=7, **placement).texts:
                text.set_parse_math(False)

    def _described(self, number: int) -> str:
        row: Any = self._clusters.loc[number]
        figures = [
            self._names.counted(row["plants"]),
            f"quotient {format_number(row['location_quotient'], 3)}",
        ]
        if pd.notna(row["p_value"]):
            figures.append(p_is(row["p_value"]))
        return f"{self._name(number)}\n{', '.join(figures)}"

    def _name(self, number: int) -> str:
        label = self._clusters.loc[number, "label"]
        return fill(label, 36, initial_indent=f"{number}  ", max_lines=2, placeholder="…")

    def _colours(self) -> FloatArray:
        colours = self._atlas.blank()
        colours[self._labels > 0] = to_rgba(_OTHER)
        for number, colour in self._named.items():
            colours[self._labels == number] = to_rgba(colour)
        return colours

    def _centre(self, number: int) -> FloatArray:
        """The centre of the cluster's region with the most plants."""
        inside = np.flatnonzero(self._labels == number)
        return self._atlas.centres[inside[np.argmax(self._plants[inside])]]
