"""Spillovers on counts: a permutation test, and Ellison-Glaeser split into its two parts.

Regions are compared only with others of about their size. All arrays here are in the order of
`SizeClasses.order`.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from agglom.analyses.concentration.methods.classic import ellison_glaeser
from agglom.analyses.concentration.methods.space import Space
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import kernel
from agglom.core.monte_carlo import Streams

DELTAS = (0.5, 1.0, 2.0, 3.0)
_REGIONS_PER_CLASS = 10
_BLOCK = 256
_DRAWS_AT_ONCE = 1000


@dataclass(frozen=True)
class SizeClasses:
    order: IntArray
    """The regions, from the smallest."""
    edges: IntArray

    @classmethod
    def of(cls, x: FloatArray, random: np.random.Generator) -> "SizeClasses":
        order = np.lexsort([random.random(len(x)), x])
        count = max(1, len(x) // _REGIONS_PER_CLASS)
        return cls(order, np.arange(count + 1) * len(x) // count)

    def centred(self, values: FloatArray) -> FloatArray:
        """The values less the mean of their size class, along the last axis."""
        sizes = np.diff(self.edges)
        means = np.add.reduceat(values, self.edges[:-1], axis=-1) / sizes
        return values - np.repeat(means, sizes, axis=-1)


@dataclass(frozen=True)
class BetweenForm:
    """The quadratic form whose mean is the between part, and φ of eq. 22."""

    form: FloatArray
    phi: float


@dataclass(frozen=True)
class Spillovers:
    p_tau: float
    eg_within: float
    eg_between: float


def closeness(space: Space, size_classes: SizeClasses) -> FloatArray:
    """The test's matrix K: for each δ, W W′ double-centred, with no diagonal and a norm of one."""
    regions = len(space.x)
    total = np.zeros((regions, regions), np.float32)
    for delta in DELTAS:
        weights = space.weights(size_classes.order, delta, np.float32)
        weights -= weights.mean(axis=0, dtype=float)
        product = weights @ weights.T
        np.fill_diagonal(product, 0)
        product /= np.sqrt(np.einsum("ij,ij", product, product, dtype=float))
        total += product
    return total


def between_form(space: Space, size_classes: SizeClasses, delta: float) -> BetweenForm:
    x = space.x[size_classes.order]
    weights = space.weights(size_classes.order, delta)
    k = weights @ weights.T
    del weights
    k *= np.median(space.xi) / np.median(np.diag(k))
    form = k.copy()
    for start, end in pairwise(size_classes.edges):  # In place, since the matrix may be very large.
        form[start:end] -= form[start:end].mean(axis=0)
        form[start:end] = size_classes.centred(form[start:end])
    scale = 1 / (x + 1 / len(x))
    form *= scale[:, None]
    form *= scale
    np.fill_diagonal(form, 0)
    # B = P K P′, with P = I − x 1′.
    pull = k.sum(axis=1) - k.sum() * x / 2
    weight = np.einsum("ij,ij", form, k) - 2 * x @ form @ pull
    form /= weight
    phi = float((np.trace(k) - 2 * x @ pull) / space.xi.sum())
    return BetweenForm(form, phi)


def spillovers_of(
    plants: IntArray,
    size_classes: SizeClasses,
    matrix: FloatArray,
    splitter: BetweenForm,
    x: FloatArray,
    draws: int,
    streams: Streams,
) -> Spillovers:
    n = float(plants.sum())
    s = plants[size_classes.order] / n
    x = x[size_classes.order]
    residual = size_classes.centred((s - x) / np.sqrt(x))
    p_value = permutation_p(residual, size_classes, matrix, draws, streams) if draws else np.nan
    within, between = split(s, x, n, splitter)
    return Spillovers(p_value, within, between)


def permutation_p(
    residual: FloatArray,
    size_classes: SizeClasses,
    matrix: FloatArray,
    draws: int,
    streams: Streams,
) -> float:
    """The p-value of r′ K r among permutations within size classes. Larger is extreme."""
    if np.abs(residual).max() < 1e-12:
        return 1.0
    unit = (residual / np.linalg.norm(residual)).astype(np.float32)
    observed = _quadratic_forms(unit[None], matrix)[0]
    random = streams.draw(0)
    extreme = 0
    # Single precision errs by far less than this share of the forms' spread.
    tie = 1e-4 / len(unit) + 1e-5 * abs(observed)
    for start in range(0, draws, _DRAWS_AT_ONCE):
        size = min(_DRAWS_AT_ONCE, draws - start)
        chances = random.random((size, len(unit)), np.float32)
        null = _quadratic_forms(_shuffled(unit, size_classes.edges, chances), matrix)
        extreme += int(np.sum(null >= observed - tie))
    return (1 + extreme) / (1 + draws)


def split(s: FloatArray, x: FloatArray, n: float, splitter: BetweenForm) -> tuple[float, float]:
    """Ellison and Glaeser's index within and between regions. NaN unless it is positive."""
    index = ellison_glaeser(s, x, 1 / n)
    if not index > 0:
        return np.nan, np.nan
    e = s - x
    pull, pull_of_gap = np.stack([x, e]) @ splitter.form
    form = (e @ pull_of_gap + (2 * s @ pull - x @ pull) / n) / (1 - 1 / n)
    beta = (form + index * (x @ pull)) / (1 + splitter.phi * (x @ pull))
    between = float(np.clip(splitter.phi * beta, 0, index))
    return index - between, between


def _quadratic_forms(rows: FloatArray, matrix: FloatArray) -> FloatArray:
    """r′ K r for each row. K is symmetric, so only its upper blocks are multiplied."""
    forms = np.zeros(len(rows))
    for start in range(0, len(matrix), _BLOCK):
        end = start + _BLOCK
        block = rows[:, start:end]
        before = rows[:, :start] @ matrix[:start, start:end]
        product = block @ matrix[start:end, start:end] + 2 * before
        forms += np.einsum("ij,ij->i", product, block, dtype=float)
    return forms


@kernel
def _shuffled(values: FloatArray, edges: IntArray, chances: FloatArray) -> FloatArray:
    """For each row of uniform `chances`, the values shuffled within each size class."""
    rows = np.empty_like(chances)
    for row in range(len(rows)):
        for size_class in range(len(edges) - 1):
            start = edges[size_class]
            for at in range(start, edges[size_class + 1]):
                other = start + int(np.float64(chances[row, at]) * (at - start + 1))
                rows[row, at] = rows[row, other]
                rows[row, other] = values[at]
    return rows
