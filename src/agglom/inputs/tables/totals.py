"""Totals among the industries or the regions of a table of counts, found from the numbers.

Each code gets a fingerprint that is linear in its counts. A code is the sum of others in every
cell if, and all but only if, its fingerprint is the sum of theirs.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np
import pandas as pd

from agglom.inputs.cells.codes import numbered

_LEAST_CELLS = 3
_STRONG, _WEAK = 0.02, 0.3
"""The most agreements that chance may be expected to give, for dropping and for a warning."""
_NEARLY = 0.8


@dataclass
class Totals:
    certain: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Line:
    code: str
    print: int
    cells: int
    chance: float
    """That counts of this size agree with a given sum in every cell."""


def totals_among(codes: pd.Series, cells: np.ndarray, plants: pd.Series, by_prefix: bool) -> Totals:
    """`cells` numbers what lies across the codes: the regions, if the codes are industries."""
    numbers, names = numbered(codes)
    values = plants.to_numpy(np.int64)
    weights = np.random.default_rng(0).integers(1, 1 << 62, cells.max(initial=0) + 1)
    prints = np.zeros(len(names), np.uint64)
    np.add.at(prints, numbers, weights[cells].astype(np.uint64) * values.astype(np.uint64))
    chances = np.exp(-np.bincount(numbers, np.log1p(2.5 * np.sqrt(values)), len(names)))
    filled = np.bincount(numbers, values > 0, len(names)).astype(int)
    lines = [
        _Line(*own)
        for own in zip(names, prints.tolist(), filled.tolist(), chances.tolist(), strict=True)
        if own[2]
    ]
    found = Totals()
    for search in [_of_children] * by_prefix + [_of_the_rest, _of_a_run, _over_twins]:
        while gone := search(lines, found):
            found.certain += gone
            lines = _less(lines, set(gone))
    found.certain += _of_the_rest(lines, found)
    left = np.isin(numbers, names.get_indexer([line.code for line in lines]))
    if (
        len(lines) > 2
        and (nearly := _nearly_the_rest(numbers[left], cells[left], values[left])) is not None
    ):
        found.doubtful.append(names[nearly])
    found.doubtful = [code for code in dict.fromkeys(found.doubtful) if code not in found.certain]
    return found


def _less(lines: list[_Line], gone: Collection[str]) -> list[_Line]:
    return [line for line in lines if line.code not in gone]


def _sum(prints: Collection[int]) -> int:
    return sum(prints) % (1 << 64)


def _of_the_rest(lines: list[_Line], found: Totals) -> list[str]:
    whole = _sum([line.print for line in lines])
    for line in lines if len(lines) > 2 else ():
        if _sum([line.print] * 2) == whole:
            if line.cells >= _LEAST_CELLS and _differ(_less(lines, [line.code])):
                return [line.code]
            found.doubtful += [line.code] * (line.chance < _STRONG)
    return []


def _of_children(lines: list[_Line], found: Totals) -> list[str]:
    """Of the codes that begin with it, or with it less its trailing zeros."""
    stems = {line.code.rstrip("0"): line for line in lines if line.code.endswith("0")}
    stems |= {line.code: line for line in lines}
    children: dict[str, list[_Line]] = {}
    for line in lines:
        above = (stems.get(line.code[:end]) for end in range(len(line.code) - 1, -1, -1))
        if parent := next((own for own in above if own and own is not line), None):
            children.setdefault(parent.code, []).append(line)
    parents = [line for line in lines if line.code in children]
    exact = [own for own in parents if own.print == _sum([c.print for c in children[own.code]])]
    # One parent may agree by chance. Most of them do not.
    several = [own for own in exact if len(children[own.code]) > 1]
    if 2 * len(exact) > len(parents) and sum(own.cells for own in several) >= _LEAST_CELLS:
        return [own.code for own in exact]
    return _judged(several, len(parents), found)


def _of_a_run(lines: list[_Line], found: Totals) -> list[str]:
    """Of the codes that come just after it, or just before."""
    sums = [value % (1 << 64) for value in accumulate((own.print for own in lines), initial=0)]
    at_sum = {value: at for at, value in enumerate(sums)}
    exact = []
    for at, line in enumerate(lines):
        after = lines[at + 1 : at_sum.get(_sum([sums[at + 1], line.print]), 0)]
        before = lines[at_sum.get(_sum([sums[at], -line.print]), at) : at]
        exact += [line] * (_differ(after) or _differ(before))
    return _judged(exact, 2 * len(lines), found)


def _differ(parts: list[_Line]) -> bool:
    """Among equal counts, one that is twice or thrice the others is no evidence."""
    return len({part.print for part in parts}) > 1


def _over_twins(lines: list[_Line], found: Totals) -> list[str]:
    """A subtotal of one part only repeats it. That shows once a total adds up without it."""
    twins = [
        min(a, b, key=lambda own: len(own.code)).code
        for a, b in pairwise(lines)
        if a.print == b.print and a.cells >= _LEAST_CELLS
    ]
    rest = _less(lines, set(twins))
    totals = _of_the_rest(rest, Totals()) if twins else []
    return [*twins, *totals] if totals else []


def _judged(exact: list[_Line], tried: int, found: Totals) -> list[str]:
    found.doubtful += [
        line.code for line in exact if line.cells > 1 and line.chance * tried < _WEAK
    ]
    return [own.code for own in exact if own.cells >= _LEAST_CELLS and own.chance * tried < _STRONG]


def _nearly_the_rest(numbers: np.ndarray, cells: np.ndarray, values: np.ndarray) -> int | None:
    """A code that holds all others in every cell, and little more, as when some are withheld."""
    largest = int(np.argmax(np.bincount(numbers, values)))
    own, whole = np.bincount(cells, values * (numbers == largest)), np.bincount(cells, values)
    rest = whole - own
    holds = np.count_nonzero(own) >= _LEAST_CELLS and (own >= rest).all()
    return largest if holds and rest.sum() >= _NEARLY * own.sum() else None
