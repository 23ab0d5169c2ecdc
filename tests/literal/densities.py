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


def continuous_rank_p(curves):
    """Of each curve, where high is extreme."""
    curves, s = np.round(curves / (1e-6 * np.abs(curves).max())), len(curves)
    ranks = np.empty(curves.shape)
    for column, values in zip(ranks.T, curves.T, strict=True):
        t = np.sort(values)
        for at, value in enumerate(values):
            j = np.searchsorted(t, value)
            with np.errstate(divide="ignore"):
                if np.sum(t == value) > 1:
                    column[at] = rankdata(values)[at] - 0.5
                elif j == s - 1:
                    column[at] = s - np.exp(-(t[-1] - t[-2]) / (t[-2] - t[0]))
                elif j == 0:
                    column[at] = np.exp(-(t[1] - t[0]) / (t[-1] - t[1]))
                else:
                    column[at] = j + (t[j] - t[j - 1]) / (t[j + 1] - t[j - 1])
    keys = list(zip((s - ranks).min(axis=1).round(12), rank_length_p(curves), strict=True))
    return np.array([sum(other <= key for other in keys) / s for key in keys])


def ratio(distances, weights, members, partner, grid, h=None):
    """M, or with a bandwidth m, of the `members` towards `partner`."""
    others, curve = ~np.eye(len(weights), dtype=bool), []
    g = (others * partner) @ weights / (weights.sum() - weights)
    for r in grid:
        near = others * (
            distances <= r if h is None else np.exp(-((r - distances) ** 2) / (2 * h**2))
        )
        t, u = near @ (weights * partner), near @ weights
        used = members & (u > (0 if h is None else 1e-6 * weights.mean()))
        curve.append(np.sum(t[used] / u[used]) / g[used].sum() if used.any() else np.nan)
    return np.array(curve)
