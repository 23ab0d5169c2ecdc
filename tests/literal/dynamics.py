"""The formulas of Fiaschi, Gianmoena and Parenti with dense arrays."""

import numpy as np
from scipy.stats import norm


def movements(y, weights, lag):
    z = np.stack([y, weights @ y], axis=2)
    return z[:, :-lag].reshape(-1, 2), (z[:, lag:] - z[:, :-lag]).reshape(-1, 2)


def kernel(points, origin, constant, adaptive=False):
    precision, h = np.linalg.inv(np.cov(origin.T)), constant * len(origin) ** (-1 / 6)

    def weigh(at, widths):
        u, v = (at[:, None, axis] - origin[:, axis] for axis in range(2))
        form = precision[0, 0] * u**2 + 2 * precision[0, 1] * u * v + precision[1, 1] * v**2
        return np.maximum(1 - form / widths**2, 0) / widths**2

    if adaptive:
        pilot = weigh(origin, h).sum(axis=1)
        h = h * (pilot / np.exp(np.log(pilot).mean())) ** -0.5
    return weigh(points, h)


def weighted_mean(weight, step):
    with np.errstate(invalid="ignore"):
        return weight @ step / weight.sum(axis=1, keepdims=True)


def field(y, weights, lag, points, constant, adaptive=False):
    origin, step = movements(y, weights, lag)
    return weighted_mean(kernel(points, origin, constant, adaptive), step)


def two_sided(replicates):
    valid = np.sum(~np.isnan(replicates), axis=0)
    tail = np.minimum(np.sum(replicates <= 1e-12, axis=0), np.sum(replicates >= -1e-12, axis=0))
    return np.minimum(1, 2 * (1 + tail) / (1 + valid))


def bootstrap_p(y, weights, lag, points, constant, generators):
    origin, step = movements(y, weights, lag)
    weight = kernel(points, origin, constant)
    picks = (random.integers(len(step), size=len(step)) for random in generators)
    return two_sided(np.array([weighted_mean(weight[:, at], step[at]) for at in picks]))


def permutation_p(y, weights, lag, points, constant, generators):
    shuffled = (y[random.permutation(len(y))] for random in generators)
    fields = np.array([field(incomes, weights, lag, points, constant) for incomes in shuffled])
    return two_sided(field(y, weights, lag, points, constant) - fields)


def density(sample, grid):
    spread = min(sample.std(ddof=1), np.subtract(*np.quantile(sample, [0.75, 0.25])) / 1.34)
    return norm.pdf(grid[:, None], sample, 0.9 * spread * len(sample) ** -0.2).mean(axis=1)


def forecast(y, weights, lag, points, constant, steps, grid, generators):
    origin, step = movements(y, weights, lag)
    weight = kernel(points, origin, constant)
    points, weight = points[weight.any(axis=1)], weight[weight.any(axis=1)]
    shares, densities = np.cumsum(weight, axis=1) / weight.sum(axis=1, keepdims=True), []
    for random in generators:
        now = y[:, -1]
        for chances in random.random((steps, len(y))):
            gaps = np.hypot(now[:, None] - points[:, 0], (weights @ now)[:, None] - points[:, 1])
            picked = np.argmax(shares[gaps.argmin(axis=1)] > chances[:, None], axis=1)
            now = np.maximum(now + step[picked, 0], 0.01)
            now = now / now.mean()
        densities.append(density(now, grid))
    return np.array(densities)
