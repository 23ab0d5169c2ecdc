"""Pair ratios and their errors, by leaving out each plant in turn and counting all pairs again.

A table has a row for each plant: `x`, `y`, `weight`, `industry` and `id`.
"""

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

Z = 1.959964


def share(plants, r):
    close = cdist(plants[["x", "y"]], plants[["x", "y"]]) <= r
    products = np.outer(plants["weight"], plants["weight"]) * (1 - np.eye(len(plants)))
    return np.sum(products * close) / np.sum(products)


def drops(plants, r):
    whole = share(plants, r)
    return pd.Series({row: whole - share(plants.drop(row), r) for row in plants.index})


def effective_size(plants):
    return plants["weight"].sum() ** 2 / (plants["weight"] ** 2).sum()


def ratio(reference, inside, distances):
    """R, e for each id, ε and g: at one distance, or as the mean over several."""
    plants, values, errors, inverses = reference[inside], [], [], []
    for r in (r for r in distances if share(reference, r) > 0):
        null = share(reference, r)
        values.append(share(plants, r) / null)
        a = drops(plants, r).reindex(reference.index, fill_value=0)
        errors.append((a - values[-1] * drops(reference, r)) / null)
        inverses.append(1 / null)
    value, scale, n = np.mean(values), np.mean(inverses), effective_size(plants)
    e = (sum(errors) / len(errors)).groupby(reference["id"]).sum()
    return value, e, 2 * scale / (n * (n - 1)), 4 * value / (scale * n)


def share_estimate(plants, r):
    value, n = share(plants, r), effective_size(plants)
    return value, drops(plants, r).groupby(plants["id"]).sum(), 2 / (n * (n - 1)), 4 * value / n


def interval(value, e, epsilon, g):
    se = np.sqrt(np.sum(e**2))
    low = value * np.exp(-Z * np.sqrt(se**2 / value**2 + g**2)) if value else 0
    return low, (value + epsilon) * np.exp(Z * np.sqrt(se**2 + epsilon**2) / (value + epsilon))


def contrast(estimates, factors):
    total, by_plant, guards = 0, pd.Series(dtype=float), 0
    for (value, e, epsilon, g), c in zip(estimates, factors, strict=True):
        total += c * np.log(value)
        by_plant = by_plant.add(c * e / value, fill_value=0)
        guards += c**2 * ((epsilon / (value + epsilon)) ** 2 + g**2)
    return total, np.sqrt(np.sum(by_plant**2) + guards)


def hilbert(x, y, side=65_536):
    """By descending into the quarter that holds the point."""
    if side == 1:
        return 0
    half = side // 2
    if x < half and y < half:
        return hilbert(y, x, half)
    if x < half:
        return half**2 + hilbert(x, y - half, half)
    if y >= half:
        return 2 * half**2 + hilbert(x - half, y - half, half)
    return 3 * half**2 + hilbert(half - 1 - y, side - 1 - x, half)


def shift_test(plants, staying, moving, r):
    """The effect and p of one direction, by trying every shift. No two plants share a site."""
    xy = plants[["x", "y"]].to_numpy() - plants[["x", "y"]].min().to_numpy()
    cells = np.rint(xy * 65_535 / xy.max()).astype(int)
    plants = plants.iloc[np.argsort([hilbert(*cell) for cell in cells])]
    near = (cdist(plants[["x", "y"]], plants[["x", "y"]]) <= r) & ~np.eye(len(plants), dtype=bool)
    s = near[:, plants["industry"] == staying].sum(axis=1) / np.maximum(near.sum(axis=1), 1)
    means = np.array([np.roll(s, -k)[plants["industry"] == moving].mean() for k in range(len(s))])
    return means[0] / s.mean(), np.mean(means >= means[0] - 1e-9 * means.max())
