"""The paper's simulations on a 20 × 20 lattice (appendix D, and Figures 2 to 4)."""

import numpy as np

from agglom.analyses.concentration.methods.space import spatial_weights
from agglom.core.arrays import FloatArray
from agglom.core.monte_carlo import Streams

SIDE = 20
DELTAS = (0.5, 1.0, 2.0)
GAMMA_RANGES = (0.0001, 0.001, 0.01, 0.1, 0.25)
PSI_RANGES = (0.0001, 0.001, 0.01, 0.1, 1.0)
PUBLISHED = (
    (0.578, 0.606, 0.547, 0.462, 0.468),
    (-0.228, 0.523, 0.602, 0.496, 0.482),
    (-0.349, -0.201, 0.620, 0.598, 0.509),
    (-0.162, -0.297, -0.131, 0.599, 0.614),
    (-0.176, -0.273, -0.314, 0.303, 0.645),
    (0.678, 0.643, 0.592, 0.503, 0.502),
    (-0.162, 0.643, 0.668, 0.541, 0.527),
    (-0.382, -0.149, 0.699, 0.622, 0.551),
    (-0.196, -0.325, -0.105, 0.661, 0.633),
    (-0.180, -0.308, -0.357, 0.393, 0.682),
    (0.442, 0.233, 0.197, 0.126, 0.163),
    (0.458, 0.437, 0.272, 0.153, 0.157),
    (-0.425, 0.474, 0.491, 0.228, 0.190),
    (-0.278, -0.358, 0.505, 0.418, 0.238),
    (-0.271, -0.415, 0.070, 0.479, 0.297),
)
"""Table D1 of Di Giacinto and Pagnini (2008): δ and then γ down the rows, ψ across."""

_INDUSTRIES = 100
_REPLICATIONS = 100


def lattice_weights(delta: float) -> FloatArray:
    cells = np.indices((SIDE, SIDE)).reshape(2, -1).T
    distances = np.linalg.norm(cells[:, None] - cells, axis=2)
    return spatial_weights(np.log(np.maximum(distances, 0.5)), delta)


def lattice_shares(random: np.random.Generator) -> FloatArray:
    sizes = random.lognormal(0, 2, SIDE**2)
    return sizes / sizes.sum()


def mean_correlation(
    x: FloatArray, delta: float, gamma_max: float, psi_max: float, streams: Streams
) -> float:
    """One cell of Table D1: how Ellison-Glaeser and Moran's I correlate across industries.

    The table reproduces only if I is not centred and uses the model's own weights.
    """
    random = streams.draw(0)
    weights = lattice_weights(delta)
    neighbours = weights - np.diag(np.diag(weights))
    neighbours /= neighbours.sum(axis=1, keepdims=True)
    gamma = random.uniform(0, gamma_max, (_INDUSTRIES, 1))
    psi = random.uniform(0, psi_max, (_INDUSTRIES, 1))
    correlations = []
    for _ in range(_REPLICATIONS):
        local, spread = random.standard_normal((2, _INDUSTRIES, len(x)))
        gaps = np.sqrt(gamma * x * (1 - x)) * local + np.sqrt(psi) * (spread @ weights.T)
        squares = np.sum(gaps**2, axis=1)
        moran = np.sum(gaps * (gaps @ neighbours.T), axis=1) / squares
        ellison_glaeser = squares / (1 - np.sum(x**2))
        correlations.append(np.corrcoef(ellison_glaeser, moran)[0, 1])
    return float(np.mean(correlations))


def lattice_components(random: np.random.Generator) -> tuple[FloatArray, FloatArray]:
    """The local and the global component on the lattice, at γ = 0.01, τ = 9 and δ = 0.5."""
    x = lattice_shares(random)
    weights = lattice_weights(0.5)
    local_variance = 0.01 * x * (1 - x)
    psi = 9 * np.median(local_variance) / np.median(np.sum(weights**2, axis=1))
    local, spread = random.standard_normal((2, SIDE, SIDE))
    spillovers = np.sqrt(psi) * weights @ spread.ravel()
    return np.sqrt(local_variance).reshape(SIDE, SIDE) * local, spillovers.reshape(SIDE, SIDE)
