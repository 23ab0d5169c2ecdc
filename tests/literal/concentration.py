"""The SEC model with dense matrices."""

from itertools import product

import numpy as np
from scipy import linalg, optimize
from scipy.stats import norm


class Dense:
    def __init__(self, distances, area, x):
        within = 128 / (45 * np.pi) * np.sqrt(area / np.pi)
        self.distances = np.maximum(distances, np.minimum.outer(within, within))
        self.x, self.xi = x, x * (1 - x)

    @classmethod
    def of(cls, space):
        return cls(space.sites.matrix(), space.area, space.x)

    def weights(self, delta):
        decay = self.distances**-delta
        return decay / decay.sum(axis=1, keepdims=True)

    def spillovers(self, delta):
        weights = self.weights(delta)
        return weights @ weights.T

    def covariance(self, gamma, psi, delta):
        return gamma * np.diag(self.xi) + (psi * self.spillovers(delta) if psi else 0)

    def psi_of(self, gamma, tau, delta):
        return (
            tau * gamma * np.median(self.xi) / np.median(np.sum(self.weights(delta) ** 2, axis=1))
        )

    def simulate(self, gamma, tau, delta, random):
        """Shares, which may be negative."""
        local, spread = random.standard_normal((2, len(self.x)))
        spillovers = np.sqrt(self.psi_of(gamma, tau, delta)) * self.weights(delta) @ spread
        return self.x + np.sqrt(gamma * self.xi) * local + spillovers

    def log_likelihood(self, residual, gamma, psi, delta):
        root = linalg.cholesky(self.covariance(gamma, psi, delta), lower=True)
        white = linalg.solve_triangular(root, residual, lower=True)
        return -(len(white) * np.log(2 * np.pi) + white @ white) / 2 - np.log(np.diag(root)).sum()

    def concentrated(self, residual, log_tau, delta):
        """The log-likelihood at the best gamma, that gamma, and its psi."""
        spillovers, size = self.spillovers(delta), len(residual)
        ratio = np.exp(log_tau) * np.median(self.xi) / np.median(np.diag(spillovers))
        root = linalg.cholesky(np.diag(self.xi) + ratio * spillovers, lower=True)
        gamma = np.mean(linalg.solve_triangular(root, residual, lower=True) ** 2)
        height = -size * (np.log(2 * np.pi * gamma) + 1) / 2 - np.log(np.diag(root)).sum()
        return height, gamma, gamma * ratio

    def climb(self, residual, start):
        return optimize.minimize(
            lambda point: -self.concentrated(residual, *point)[0],
            start,
            method="L-BFGS-B",
            bounds=[(-16, 14), (0.01, 4)],
        )

    def highest(self, residual):
        starts = product((-4, 0, 4), (0.2, 1, 3))
        return max(-self.climb(residual, start).fun for start in starts)

    def filled_in(self, shares, gamma, psi, delta):
        sigma = np.sqrt(np.diag(self.covariance(gamma, psi, delta)))
        ratio = np.exp(norm.logpdf(-self.x / sigma) - norm.logcdf(-self.x / sigma))
        return np.where(shares <= 0, -sigma * ratio, shares - self.x)

    def fit_with_em(self, shares):
        """From one start, each step warm. Returns gamma, psi, delta and the log-likelihood."""
        residual, point, before = shares - self.x, (0, 1), np.zeros(2)
        for _ in range(200):
            point = self.climb(residual, point).x
            height, *now = self.concentrated(residual, *point)
            if np.allclose(before, now, rtol=1e-4, atol=0):
                break
            residual, before = self.filled_in(shares, *now, point[1]), now
        return *now, point[1], height

    def score_test(self, residual, null, other):
        """The LM statistic of adding `other` to a covariance that is a multiple of `null`."""
        scale = residual @ np.linalg.solve(null, residual) / len(residual)
        inverse = np.linalg.inv(scale * null)
        score = (residual @ inverse @ other @ inverse @ residual - np.trace(inverse @ other)) / 2
        return score**2 * np.linalg.inv(_information(inverse, [other, null]))[0, 0]

    def standard_errors(self, gamma, psi, delta):
        """Of gamma, psi, tau and delta, with numerical derivatives."""
        point = np.array([gamma, psi, delta])
        steps = np.diag(1e-5 * point)

        def slopes(function):
            return [
                (function(*(point + s)) - function(*(point - s))) / (2 * s.sum()) for s in steps
            ]

        inverse = np.linalg.inv(self.covariance(*point))
        covariance = np.linalg.inv(_information(inverse, slopes(self.covariance)))
        tau = np.array(slopes(lambda g, p, d: p / self.psi_of(g, 1, d)))
        return np.sqrt(np.insert(np.diag(covariance), 2, tau @ covariance @ tau))


def _information(inverse, slopes):
    parts = [inverse @ slope for slope in slopes]
    return np.array([[np.sum(a * b.T) / 2 for a in parts] for b in parts])
