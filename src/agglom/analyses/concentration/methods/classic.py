"""The classic indexes. `s` is an industry's shares by region, `x` those of all industries."""

import numpy as np
from scipy.sparse import csr_array

from agglom.core.arrays import FloatArray


def ellison_glaeser(s: FloatArray, x: FloatArray, herfindahl: float) -> float:
    """Ellison and Glaeser's (1997) γ. Undefined for a single plant."""
    if not herfindahl < 1 - 1e-12:
        return np.nan
    return float((np.sum((s - x) ** 2) / (1 - np.sum(x**2)) - herfindahl) / (1 - herfindahl))


def ellison_glaeser_z(s: FloatArray, x: FloatArray, herfindahl: float, fourths: float) -> float:
    """How far raw concentration lies above that of random plants, in standard deviations.

    `fourths` is the sum of the fourth powers of the plants' shares of the industry.
    """
    x2 = np.sum(x**2)
    x3 = np.sum(x**3)
    variance = 2 * (herfindahl**2 * (x2 - 2 * x3 + x2**2) - fourths * (x2 - 4 * x3 + 3 * x2**2))
    excess = np.sum((s - x) ** 2) - (1 - x2) * herfindahl
    return float(excess / np.sqrt(variance)) if variance > 0 and herfindahl < 1 else np.nan


def coagglomeration(shares: FloatArray, x: FloatArray) -> FloatArray:
    """Ellison, Glaeser and Kerr's (2010) index between the industries in the rows."""
    gaps = shares - x
    matrix = np.array([(gaps * row).sum(axis=1) for row in gaps]) / (1 - np.sum(x**2))
    np.fill_diagonal(matrix, np.nan)
    return matrix


def moran_i(values: FloatArray, weights: csr_array) -> float:
    centred = values - values.mean()
    if not weights.nnz or not centred.any():
        return np.nan
    cross = np.sum(centred * (weights @ centred))
    return float(len(values) / weights.sum() * cross / np.sum(centred**2))


def moran_pearson(values: FloatArray, weights: csr_array) -> float:
    """The correlation of a variable with its spatial lag (Cliff and Ord's form)."""
    lag = weights @ values
    return float(np.corrcoef(values, lag)[0, 1]) if np.ptp(lag) and np.ptp(values) else np.nan


def locational_gini(s: FloatArray, x: FloatArray) -> float:
    """Twice the area between the diagonal and the Lorenz curve of s against x."""
    order = np.argsort(s / x, kind="stable")
    return float(1 - np.sum(x[order] * (2 * np.cumsum(s[order]) - s[order])))
