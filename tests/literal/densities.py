import numpy as np
from scipy.stats import norm, rankdata


def haversine(first, second):
    """Km between rows of (lon, lat), with broadcasting."""
    a, b = np.radians(first), np.radians(second)
    sines = np.sin((a - b) / 2) ** 2
    inner = sines[..., 1] + np.cos(a[..., 1]) * np.cos(b[..., 1]) * sines[..., 0]
    return 2 * 6371.0088 * np.arcsin(np.sqrt(np.minimum(inner, 1)))


def k_density(distances, grid, h, weights=None):
    weights = np.ones(len(distances)) if weights is None else weights
    sums = [weights @ (norm.pdf((d - distances) / h) + norm.pdf((d + distances) / h)) for d in grid]
    return np.array(sums) / (weights.sum() * h)


def bin_heights(distances, width, reach, weights=None):
    weights = np.ones(len(distances)) if weights is None else weights
    numbers = np.maximum(np.ceil(distances / width - 1e-9) - 1, 0).astype(int)
    counts = np.bincount(numbers, weights, int(np.ceil(reach / width)))
    return (np.arange(len(counts)) + 0.5) * width, counts / (weights.sum() * width)


def local_linear(centres, heights, at, h):
    weight = np.maximum(1 - np.abs(centres - at) / h, 0)
    near = weight > 0
    return np.polyfit(centres[near] - at, heights[near], 1, w=np.sqrt(weight[near]))[1]


def l_density(distances, grid, h, width, weights=None):
    centres, heights = bin_heights(distances, width, grid[-1] + h, weights)
    return np.array([local_linear(centres, heights, d, h) for d in grid])


def leave_one_out_error(centres, heights, h):
    others = ~np.eye(len(centres), dtype=bool)
    fits = [
        local_linear(centres[o], heights[o], at, h) for o, at in zip(others, centres, strict=True)
    ]
    return np.sum((heights - fits) ** 2)


def rule_of_thumb(centres, heights):
    scaled = centres / centres[-1]
    quartic = np.polyfit(scaled, heights, 4)
    variance = np.sum((heights - np.polyval(quartic, scaled)) ** 2) / (len(heights) - 5)
    second = np.polyval(np.polyder(quartic, 2), scaled) / centres[-1] ** 2
    return 3.348 * (variance * centres[-1] / np.sum(second**2)) ** 0.2


def rank_length_p(curves):
    """Of each curve, where high is extreme."""
    keys = [tuple(sorted(row)) for row in rankdata(-curves, axis=0)]
    return np.array([sum(other <= key for other in keys) / len(keys) for key in keys])


def duranton_overman_band(null, alpha):
    """The lowest pointwise order statistic that at most alpha of the curves ever exceed."""
    return next(b for b in np.sort(null, axis=0) if (null > b).any(axis=1).mean() <= alpha + 1e-12)
