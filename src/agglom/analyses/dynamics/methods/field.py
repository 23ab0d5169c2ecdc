"""The expected movement at each lattice point: a kernel-weighted mean (eq. 3)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from agglom.analyses.dynamics.methods.space import Movements
from agglom.core.arrays import FloatArray, IntArray
from agglom.core.compiled import inline_kernel, kernel, sum_kernel


class Lattice(NamedTuple):
    """Points are numbered along `wy` first."""

    y: FloatArray
    wy: FloatArray

    def points(self) -> FloatArray:
        return np.stack(np.meshgrid(self.y, self.wy, indexing="ij"), axis=2).reshape(-1, 2)


@dataclass(frozen=True)
class Design:
    lattice: Lattice
    bandwidth_constant: float
    adaptive: bool


class Kernels(NamedTuple):
    """Each movement's ellipse: its centre and bandwidth, and the covariance that shapes all."""

    origin: FloatArray
    bandwidth: FloatArray
    covariance: FloatArray
    precision: FloatArray


def is_degenerate(origin: FloatArray) -> bool:
    """Whether the origins lie on a line, so that their covariance has no inverse."""
    if len(origin) < 3:
        return True
    low, high = np.linalg.eigvalsh(np.cov(origin.T))
    return bool(low <= max(1e-12 * high, 1e-24))


def kernels_for(origin: FloatArray, design: Design) -> Kernels:
    covariance = np.cov(origin.T)
    bandwidth = np.full(len(origin), design.bandwidth_constant * len(origin) ** (-1 / 6))
    if design.adaptive:
        white = np.linalg.solve(np.linalg.cholesky(covariance), origin.T) / bandwidth[0]
        log_pilot = np.log(_pilot(white[0], white[1]))
        bandwidth *= np.exp((log_pilot.mean() - log_pilot) / 2)
    return Kernels(origin, bandwidth, covariance, np.linalg.inv(covariance))


def kernel_matrix(kernels: Kernels, lattice: Lattice) -> csr_array:
    """The weight of each movement (column) at each lattice point (row)."""
    movement, point, weight = _weights(kernels, lattice)
    shape = len(lattice.y) * len(lattice.wy), len(kernels.origin)
    return csr_array((weight, (point, movement)), shape=shape)


def mean_steps(movements: Movements, design: Design) -> FloatArray:
    """The mean movement over a whole horizon, at each point. NaN where no movement has weight."""
    return steps_and_support(movements, design)[:, :2]


def steps_and_support(movements: Movements, design: Design) -> FloatArray:
    """`mean_steps`, with a third column: the number of movements that have weight."""
    kernels = kernels_for(movements.origin, design)
    sums = _weighted_sums(kernels, design.lattice, movements.step)
    total_weight = np.where(sums[0] > 0, sums[0], np.nan)
    means = sums[1:3] / total_weight
    support = sums[3]
    return np.vstack([means, support]).T


@inline_kernel
def _between(axis: FloatArray, low: float, high: float) -> tuple[int, int]:
    """The start and stop of the positions on an evenly spaced axis that lie between two values."""
    scale = (len(axis) - 1) / (axis[-1] - axis[0])
    first = np.ceil((low - axis[0]) * scale - 1e-9)
    last = np.floor((high - axis[0]) * scale + 1e-9)
    start = int(min(max(first, 0), len(axis)))
    stop = int(max(min(last + 1, len(axis)), 0))
    return start, stop


@inline_kernel
def _rows(kernels: Kernels, lattice: Lattice, at: int) -> tuple[int, int]:
    """The start and stop of the lattice rows that one movement's ellipse reaches."""
    reach = kernels.bandwidth[at] * np.sqrt(kernels.covariance[0, 0])
    return _between(lattice.y, kernels.origin[at, 0] - reach, kernels.origin[at, 0] + reach)


@inline_kernel
def _chord(kernels: Kernels, lattice: Lattice, at: int, row: int) -> tuple[int, int, float, float]:
    """Where a row crosses an ellipse: from, to, the middle, and h² - u′S⁻¹u at the middle."""
    gap = lattice.y[row] - kernels.origin[at, 0]
    covariance = kernels.covariance
    middle = kernels.origin[at, 1] + gap * covariance[0, 1] / covariance[0, 0]
    room = kernels.bandwidth[at] ** 2 - gap**2 / covariance[0, 0]
    half = np.sqrt(max(room, 0.0) / kernels.precision[1, 1])
    first, last = _between(lattice.wy, middle - half, middle + half)
    return first, last, middle, room


@kernel
def _weighted_sums(kernels: Kernels, lattice: Lattice, step: FloatArray) -> FloatArray:
    """Four rows over the lattice points: Σ w, Σ w Δy, Σ w ΔWy, and the number of w above 0."""
    width = len(lattice.wy)
    curvature = kernels.precision[1, 1]
    sums = np.zeros((4, len(lattice.y) * width))
    for at in range(len(step)):
        # A wider kernel is lower, so that each movement has the same total weight.
        height = kernels.bandwidth[at] ** -4
        dy = step[at, 0]
        dwy = step[at, 1]
        top, bottom = _rows(kernels, lattice, at)
        for row in range(top, bottom):
            first, last, middle, room = _chord(kernels, lattice, at, row)
            for column in range(np.uint64(first), np.uint64(max(first, last))):
                weight = height * max(room - curvature * (lattice.wy[column] - middle) ** 2, 0.0)
                point = np.uint64(row * width) + column
                sums[0, point] += weight
                sums[1, point] += weight * dy
                sums[2, point] += weight * dwy
                sums[3, point] += 1.0 if weight > 0 else 0.0
    return sums


@kernel
def _weights(kernels: Kernels, lattice: Lattice) -> tuple[IntArray, IntArray, FloatArray]:
    """The movement, the lattice point and the value of each weight that is not zero."""
    movements = []
    points = []
    weights = []
    for at in range(len(kernels.origin)):
        top, bottom = _rows(kernels, lattice, at)
        for row in range(top, bottom):
            first, last, middle, room = _chord(kernels, lattice, at, row)
            for column in range(first, last):
                weight = room - kernels.precision[1, 1] * (lattice.wy[column] - middle) ** 2
                if weight > 0:
                    movements.append(np.int32(at))
                    points.append(np.int32(row * len(lattice.wy) + column))
                    weights.append(weight * kernels.bandwidth[at] ** -4)
    return np.array(movements), np.array(points), np.array(weights)


@sum_kernel
def _pilot(u: FloatArray, v: FloatArray) -> FloatArray:
    """The kernel density at each point, up to a factor, where the kernel is the unit disc."""
    strip = np.floor(2 * u)
    # Sorted by strip and then by v, a point's neighbours lie in five short runs.
    span = v.max() - v.min() + 3
    key = strip * span + v
    order = np.argsort(key)
    key = key[order]
    us = u[order]
    vs = v[order]
    density = np.zeros(len(u))
    for at in range(len(u)):
        for shift in range(-2, 3):
            centre = key[at] + shift * span
            low = np.searchsorted(key, centre - 1)
            high = np.searchsorted(key, centre + 1)
            near_u = us[low:high]
            near_v = vs[low:high]
            total = 0.0
            for other in range(high - low):
                total += max(1 - (near_u[other] - us[at]) ** 2 - (near_v[other] - vs[at]) ** 2, 0.0)
            density[order[at]] += total
    return density
