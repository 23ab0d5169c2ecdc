"""Simulated inputs whose truth is known. Benchmarks use them too."""

import geopandas
import numpy as np
import pandas as pd
import shapely
from scipy.spatial import Delaunay

from agglom.analyses.clusters.methods.detection import SearchSetup
from agglom.analyses.clusters.methods.paths import default_radius, path_tables, reach_within
from agglom.analyses.concentration.methods.likelihood import Model
from agglom.analyses.concentration.methods.space import Space
from agglom.analyses.concentration.methods.spectra import DeltaGrid, spectrum_at
from agglom.geography.distances import Sites
from agglom.geography.network import Network


def grid_map(side, cell=10.0):
    """Square regions r000, r001, ..., row by row, in km on a plane."""
    cells = [shapely.box(x, y, x + 1, y + 1) for y, x in np.ndindex(side, side)]
    shapes = shapely.transform(np.array(cells), lambda xy: cell * xy)
    return geopandas.GeoDataFrame({"region": grid_codes(side)}, geometry=shapes)


def grid_codes(side):
    return [f"r{at:03d}" for at in range(side**2)]


def triangulated(size, random):
    """A planar network on random points, about 1 km apart."""
    points = random.uniform(0, np.sqrt(size), (size, 2))
    mesh = Delaunay(points)
    sides = mesh.simplices[:, [[0, 1], [1, 2], [0, 2]]].reshape(-1, 2)
    first, second = np.unique(np.sort(sides), axis=0).T
    length = np.linalg.norm(points[first] - points[second], axis=1)
    return Network(first, second, length, np.isin(np.arange(size), mesh.convex_hull)), points


def lumpy_plants(points, area, n, lumps, random):
    """Half of the plants around a few centres, and the rest anywhere."""
    centres = points[random.choice(len(points), lumps)]
    pull = sum(np.exp(-np.sum((points - centre) ** 2, axis=1) / 3) for centre in centres) * area
    return random.multinomial(n, (pull / pull.sum() + area / area.sum()) / 2)


def terrain_of(network, area, radius=None, **rules):
    paths = path_tables(network)
    return SearchSetup(paths, reach_within(paths, radius or default_radius(network)), area, **rules)


def random_space(size, random, unevenness=1.0):
    points = random.uniform(0, 20 * np.sqrt(size), (size, 2))
    x = random.lognormal(0, unevenness, size)
    return Space(Sites.of(points, "km"), random.uniform(100, 600, size), x / x.sum())


def model_of(space, fixed=None):
    grid = DeltaGrid.of(fixed)
    return Model(space, grid, tuple(spectrum_at(space, delta, not fixed) for delta in grid.deltas))


def panel_of(values, first_year=1990, step=1):
    """A wide panel on a square grid, from an array of regions by periods."""
    years = [str(first_year + step * at) for at in range(values.shape[1])]
    codes = grid_codes(round(np.sqrt(len(values))))
    return pd.DataFrame(values, columns=years).assign(region=codes)


def independent_incomes(regions, years, random, persistence=0.95):
    """Each region's log income is its own stationary AR(1), so neighbours play no part."""
    logs = [random.normal(0, 0.2, regions)]
    while len(logs) < years:
        logs.append(
            persistence * logs[-1] + random.normal(0, 0.2, regions) * (1 - persistence**2) ** 0.5
        )
    return np.exp(np.transpose(logs))


def towns(size, random):
    """Sites in km, around thirty towns of unequal size."""
    centres, pull = random.uniform(0, 600, (30, 2)), random.lognormal(0, 1, 30)
    return random.choice(centres, size, p=pull / pull.sum()) + random.normal(0, 15, (size, 2))
