from itertools import product
from math import factorial, prod

import numpy as np
import pytest

from agglom.analyses.clusters.methods.criteria import log_multinomial_complexity, penalties
from agglom.analyses.clusters.methods.detection import detect, null_gains
from agglom.analyses.clusters.methods.hulls import convex_solid
from agglom.analyses.clusters.methods.paths import default_radius, path_tables
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.geography.network import Network, queen_grid
from tests import planted
from tests.literal import clusters as literal


def awkward_map(random):
    """A grid or a mesh with tied lengths, enclaves, an island and an inland pair."""
    if random.random() < 0.4:
        side = random.integers(4, 7)
        base, points = queen_grid(side), np.argwhere(np.ones((side, side)))
        kept = (base.length == 1) | (random.random() < 0.5)
        base = Network(base.first[kept], base.second[kept], base.length[kept], base.boundary)
    else:
        base, points = planted.triangulated(random.integers(15, 70), random)
        length = np.ceil(base.length) if random.random() < 0.5 else base.length
        base = Network(base.first, base.second, length, base.boundary)
    size, hosts = len(base), random.choice(len(base), 2)
    first = np.append(base.first, [*hosts, size + 3])
    second = np.append(base.second, [size, size + 1, size + 4])
    boundary = np.append(base.boundary, [False, False, True, False, False])
    name = random.permutation(size + 5)
    network = Network(
        name[first], name[second], np.append(base.length, [1, 1, 1]), boundary[np.argsort(name)]
    )
    return network, np.vstack([points, points[hosts], points[:3]])[np.argsort(name)]


@pytest.mark.parametrize("seed", range(60))
def test_the_search_matches_the_literal_one(seed):
    random = np.random.default_rng(seed)
    network, points = awkward_map(random)
    area = np.ones(len(network)) if seed % 2 else random.lognormal(0, 1, len(network))
    plants = planted.lumpy_plants(points, area, random.choice([30, 300, 5000]), 3, random)
    if seed % 5 == 0:  # Equal counts tie the gains too.
        plants = np.where(plants >= np.quantile(plants, 0.7), 20, 0)
    criterion, dense_only = ("bic", "aic", "nml")[seed % 3], seed % 4 > 0
    radius = default_radius(network) * (2 if seed % 7 == 0 else 1)
    setup = planted.terrain_of(network, area, radius, criterion=criterion, dense_only=dense_only)
    penalty = penalties(criterion, int(plants.sum()), len(plants) + 1)
    expected = literal.search(literal.Map(network), plants, area, penalty, radius, dense_only)
    assert literal.as_sets(detect(setup, plants).labels) == expected


@pytest.mark.parametrize("seed", range(10))
def test_hulls_match_the_literal_ones(seed):
    random = np.random.default_rng(seed)
    network, _ = awkward_map(random)
    paths, ground = path_tables(network), literal.Map(network)
    for size in (1, 2, 3, 5):
        members = set(random.choice(len(network), size).tolist())
        hull = convex_solid(paths, np.isin(np.arange(len(network)), list(members)))
        assert set(np.flatnonzero(hull)) == ground.expand(members)


def test_solidifying_fills_a_convex_ring():
    # The hub is dear to cross, so the ring holds all its own shortest paths (Figure 4.5).
    ring, spokes = np.arange(6), np.full(6, 6)
    first, second = np.tile(ring, 3), np.concatenate([(ring + 1) % 6, spokes, ring + 7])
    network = Network(first, second, np.repeat([1.0, 5, 5], 6), np.arange(13) > 6)
    assert literal.Map(network).between(set(ring)) == set(ring)
    assert list(np.flatnonzero(convex_solid(path_tables(network), np.arange(13) < 6))) == [*ring, 6]


@pytest.mark.parametrize(("n", "cells"), [(1, 3), (4, 2), (5, 4), (3, 6)])
def test_the_multinomial_complexity_equals_its_sum(n, cells):
    splits = (split for split in product(range(n + 1), repeat=cells) if sum(split) == n)
    total = sum(factorial(n) * prod((k / n) ** k / factorial(k) for k in split) for split in splits)
    assert log_multinomial_complexity(n, cells)[-1] == pytest.approx(np.log(total))


def test_planted_clusters_are_recovered(random):
    truth = np.zeros((16, 16), int)
    truth[2:5, 2:5], truth[9:13, 10:12] = 1, 2
    plants = random.poisson(np.choose(truth, [1, 40, 25])).ravel()
    labels = detect(planted.terrain_of(queen_grid(16), np.ones(256)), plants).labels
    assert (labels[truth.ravel() > 0] > 0).all()
    assert np.mean(labels[truth.ravel() == 0] > 0) < 0.02  # Chance makes a few cells dense too.
    assert not set(labels[truth.ravel() == 1]) & set(labels[truth.ravel() == 2])


def test_random_plants_are_significant_about_one_time_in_twenty_at_most(random):
    network, _ = planted.triangulated(80, random)
    area = random.lognormal(0, 1, 80)
    setup, found = planted.terrain_of(network, area), []
    for trial in range(300):
        gain = detect(setup, random.multinomial(200, area / area.sum())).gain
        found.append(upper_p_value(gain, null_gains(setup, 200, Streams(trial), range(39))) <= 0.05)
    assert 0.01 <= np.mean(found) <= 0.085
