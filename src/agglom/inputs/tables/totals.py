"""Totals among the industries or the regions of a table of counts, found from the numbers.

There is one test: a code comes close to the sum of some others in nearly every cell. It is put to
all the other codes, to a code's children, and to the run of codes just after or before it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.inputs.cells.codes import numbered

_LEAST_CELLS = 3
_NEARLY_EVERY = 0.9
_STRONG = 0.02
_WEAK = 0.3
"""The most exact agreements that chance may be expected to give, for dropping and for a warning."""
_ROUNDED = 1e-3
"""An agreement within rounding must be this much less likely than an exact one."""
_NOISE = 0.03
_WITHHELD = 0.2
"""Shares of a total by which its parts may exceed it in a cell, and fall short of it overall."""
_MOST_VALUES = 1_000_000
_FEWEST_CELLS = 32


@dataclass
class Totals:
    certain: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Grid:
    """A row for each code, in the file's order."""

    codes: pd.Index
    values: FloatArray
    unit: int

    def less(self, gone: list[str]) -> "_Grid":
        kept = ~self.codes.isin(gone)
        return _Grid(self.codes[kept], self.values[kept], self.unit)


@dataclass(frozen=True)
class _Agreement:
    """For each of some codes, how it compares with the sum of its supposed parts."""

    cells: IntArray
    exact: Mask
    close: Mask
    covers: Mask
    """It holds its parts and little more, as when some are withheld."""
    chance: FloatArray
    """That counts of this size agree so well by accident."""

    @classmethod
    def of(cls, whole: FloatArray, summed: FloatArray, parts: IntArray, unit: int) -> "_Agreement":
        gap = whole - summed
        filled = (whole > 0) | (summed > 0)
        exact = np.count_nonzero(gap, axis=1) == 0
        cells = np.count_nonzero(whole, axis=1)
        slack = np.where(exact, 0, rounding_slack(parts, unit))[:, None]
        allowed = (1 - _NEARLY_EVERY) * filled.sum(axis=1)
        within = np.abs(gap) <= slack
        odds = np.minimum((2 * slack + unit) / (1 + 2.5 * np.sqrt(whole)), 1)
        below = gap < -slack - _NOISE * whole
        overall = gap.sum(axis=1) / whole.sum(axis=1)
        fits_overall = (overall >= -_NOISE) & (overall <= _WITHHELD)
        # A cell that disagrees cancels the evidence of several that agree.
        evidence = np.log(odds, where=within, out=np.full(odds.shape, 3.0)).sum(axis=1)
        return cls(
            cells,
            exact,
            ((~within).sum(axis=1) <= allowed) & fits_overall,
            (below.sum(axis=1) <= allowed / 2) & fits_overall,
            np.exp(np.minimum(evidence, 0)) / np.where(exact, 1, _ROUNDED),
        )

    def beyond_chance(self, tried: int) -> Mask:
        return self.close & (self.cells >= _LEAST_CELLS) & (self.chance * tried < _STRONG)

    def suspect(self, tried: int) -> Mask:
        return self.close & (self.cells > 1) & (self.chance * tried < _WEAK)


def rounding_unit(values: FloatArray) -> int:
    """What all counts are multiples of, such as 5."""
    distinct = np.unique(np.nan_to_num(values).round().astype(np.int64))
    return max(int(np.gcd.reduce(distinct)), 1) if len(distinct) > 5 else 1


def rounding_slack(parts: IntArray, unit: int) -> FloatArray:
    """How far a rounded total seldom strays from its rounded parts: 2.6 standard deviations."""
    return unit * np.floor(0.75 * np.sqrt(parts + 1) + 0.25)


def totals_among(codes: pd.Series, cells: IntArray, amounts: pd.Series, by_prefix: bool) -> Totals:
    """`cells` numbers what lies across the codes: the regions, if the codes are industries."""
    grid = _grid_of(codes, cells, amounts.fillna(0).round().to_numpy(float))
    found = Totals()
    searches: list[Callable[[_Grid, Totals], list[str]]] = [_of_children] if by_prefix else []
    for search in [*searches, _of_the_rest, _of_a_run, _over_twins, _of_the_rest]:
        while len(grid.codes) > 2 and (gone := search(grid, found)):
            found.certain += gone
            grid = grid.less(gone)
    found.doubtful = [code for code in dict.fromkeys(found.doubtful) if code not in found.certain]
    return found


def _grid_of(codes: pd.Series, cells: IntArray, values: FloatArray) -> _Grid:
    """A large table is judged by its largest cells."""
    numbers, names = numbered(codes)
    sizes = np.bincount(cells, values)
    largest = np.argsort(-sizes, kind="stable")[
        : max(_FEWEST_CELLS, _MOST_VALUES // (1 + len(names)))
    ]
    column = np.full(len(sizes), -1)
    column[largest] = np.arange(len(largest))
    kept = column[cells] >= 0
    grid = np.zeros((len(names), len(largest)))
    np.add.at(grid, (numbers[kept], column[cells][kept]), values[kept].clip(min=0))
    filled = grid.sum(axis=1) > 0
    return _Grid(names[filled], grid[filled], rounding_unit(values))


def _of_the_rest(grid: _Grid, found: Totals) -> list[str]:
    at = int(grid.values.sum(axis=1).argmax())
    whole = grid.values[[at]]
    parts = np.delete(grid.values, at, axis=0)
    test = _Agreement.of(whole, parts.sum(axis=0)[None], np.array([len(parts)]), grid.unit)
    enough = test.cells[0] >= _LEAST_CELLS
    # Among equal counts, one that is twice or thrice the others is no evidence.
    unlike = (parts != parts[0]).any()
    if unlike and ((enough and test.exact[0]) or test.beyond_chance(1)[0]):
        return [grid.codes[at]]
    if (enough and test.covers[0]) or (test.exact[0] and test.chance[0] < _STRONG):
        found.doubtful.append(grid.codes[at])
    return []


def _of_children(grid: _Grid, found: Totals) -> list[str]:
    """Of the codes that begin with it, or with it less its trailing zeros."""
    stems = {code.rstrip("0"): at for at, code in enumerate(grid.codes) if code.endswith("0")}
    stems |= {code: at for at, code in enumerate(grid.codes)}
    parent = np.full(len(grid.codes), -1)
    for at, code in enumerate(grid.codes):
        above = (stems.get(code[:end], at) for end in range(len(code) - 1, -1, -1))
        parent[at] = next((other for other in above if other != at), -1)
    parents, children = np.unique(parent[parent >= 0], return_counts=True)
    summed = np.zeros_like(grid.values)
    np.add.at(summed, parent[parent >= 0], grid.values[parent >= 0])
    test = _Agreement.of(grid.values[parents], summed[parents], children, grid.unit)
    codes = grid.codes[parents]
    several = children > 1
    # One parent may agree by chance. Most of them do not.
    agrees = test.exact | (test.close & test.beyond_chance(len(parents)).any())
    if 2 * agrees.sum() > len(parents) and test.cells[agrees & several].sum() >= _LEAST_CELLS:
        return list(codes[agrees])
    found.doubtful += list(codes[several & test.suspect(len(parents))])
    return list(codes[several & test.beyond_chance(len(parents))])


def _of_a_run(grid: _Grid, found: Totals) -> list[str]:
    """Of the codes that come just after it, or just before."""
    tried = 2 * len(grid.codes)
    certain = []
    for step in (1, -1):
        codes = grid.codes[::step]
        values = grid.values[::step]
        running = values.cumsum(axis=0)
        starts = np.arange(len(codes))
        sizes = running.sum(axis=1)
        # The run ends where its sum over all cells comes nearest to the code's.
        ends = np.searchsorted((sizes[1:] + sizes[:-1]) / 2, sizes + values.sum(axis=1))
        changes = np.r_[0, (values[1:] != values[:-1]).any(axis=1).cumsum()]
        unlike = changes[ends] > changes[np.minimum(starts + 1, ends)]
        starts = starts[unlike]
        ends = ends[unlike]
        summed = running[ends] - running[starts]
        test = _Agreement.of(values[starts], summed, ends - starts, grid.unit)
        found.doubtful += list(codes[starts[test.suspect(tried)]])
        certain += list(codes[starts[test.beyond_chance(tried)]])
    return list(dict.fromkeys(certain))


def _over_twins(grid: _Grid, found: Totals) -> list[str]:
    """A subtotal of one part only repeats it. That shows once a total adds up without it."""
    same = (grid.values[1:] == grid.values[:-1]).all(axis=1)
    same &= np.count_nonzero(grid.values[1:], axis=1) >= _LEAST_CELLS
    twins = [min(grid.codes[at : at + 2], key=len) for at in np.flatnonzero(same)]
    rest = grid.less(twins)
    totals = _of_the_rest(rest, Totals()) if twins and len(rest.codes) > 2 else []
    return [*twins, *totals] if totals else []
