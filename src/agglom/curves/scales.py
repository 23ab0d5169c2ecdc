"""The distances at which ratios are given, for plants and for citations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from agglom.core.arrays import Mask
from agglom.core.results import Tables

_HALVINGS = 7


@dataclass(frozen=True)
class Scales:
    range: float
    focus: float
    listed: tuple[float, ...]
    """The distances that have rows in the tables, ascending. The focus is among them."""

    @classmethod
    def within(cls, end: float, focus: float | None, listed: tuple[float, ...] = ()) -> "Scales":
        focus = focus or round_distances(end / 16)[-1]
        listed = listed or round_distances(end)
        return cls(end, focus, tuple(sorted({*listed, focus})))

    @classmethod
    def of(cls, tables: Tables) -> "Scales":
        table = tables["scales"]
        listed = tuple(table["distance"].unique())
        return cls(table["range"].iloc[0], table["focus"].iloc[0], listed)

    def table(self) -> pd.DataFrame:
        """The form in which a stage keeps them, under the name `scales`."""
        return pd.DataFrame({"distance": self.listed, "range": self.range, "focus": self.focus})

    @property
    def halvings(self) -> tuple[float, ...]:
        """The distances of the mean ratio: the range, its half, and so on to its 64th."""
        return tuple(self.range / 2**times for times in range(_HALVINGS))

    @property
    def measured(self) -> tuple[float, ...]:
        return tuple(sorted({*self.listed, *self.halvings}))

    @property
    def in_mean(self) -> Mask:
        return np.isin(self.measured, self.halvings)

    @property
    def is_listed(self) -> Mask:
        return np.isin(self.measured, self.listed)


def round_distances(end: float) -> tuple[float, ...]:
    """1, 2 and 5 times the powers of ten, from a 300th of `end` up to it."""
    top = int(np.floor(np.log10(end)))
    distances = []
    for power in range(top - 3, top + 1):
        for step in (1, 2, 5):
            distance = float(f"{step}e{power}")
            if end / 300 <= distance <= end:
                distances.append(distance)
    return tuple(distances)
