import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.analyses.localization.methods.establishments import CurveSettings, observe
from agglom.analyses.localization.methods.plants import Moves, Pool, Unit
from agglom.analyses.replication.methods.boundary import mean_estimates_at_zero
from agglom.core.monte_carlo import Streams
from agglom.curves.bandwidths import Rules
from agglom.geography.distances import Sites
from tests.literal import densities as literal

LAYOUTS = {
    "a country": lambda r: r.uniform([-120, 25], [-70, 49], (60, 2)),
    "one town": lambda r: r.normal([10, 50], 0.01, (60, 2)),
    "tied sites": lambda r: r.uniform([5, 45], [15, 55], (4, 2))[r.integers(4, size=60)],
    "antipodes": lambda r: np.vstack(
        [p := r.normal([20, 10], 3, (30, 2)), [-180, 0] + p * [1, -1]]
    ),
    "the date line": lambda r: r.normal([360, 90], 2, (60, 2)) % 360 - [180, 90],
}


def assert_curves_match(sites, size, split, distances, weights, reach):
    order = np.argsort(sites.xyz[:, 0])
    pool = Pool(
        sites[order], np.ones(len(order), int), np.empty(0) if size is None else size[order]
    )
    unit = Unit(*(np.sort(part).astype(np.int32) for part in np.split(np.argsort(order), [split])))
    observation = observe(pool, unit, Moves(Streams(1)), CurveSettings(reach, Rules()))
    s = observation.choice.smoothing
    direct = (
        literal.k_density(distances, s.grid, s.k_bandwidth, weights),
        literal.l_density(distances, s.grid, s.l_bandwidth, s.binwidth, weights),
    )
    for ours, theirs in zip(observation.curves, direct, strict=True):
        assert np.abs(ours - theirs).max() < 0.005 * theirs.max()


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_curves_match_the_direct_sums_on_the_sphere(layout, weighted, random):
    points = LAYOUTS[layout](random)
    size = random.integers(1, 500, len(points)).astype(float) if weighted else None
    i, j = np.triu_indices(len(points), 1)
    distances = literal.haversine(points[i], points[j])
    sites, weights = Sites.of(points, "EPSG:4326"), size[i] * size[j] if weighted else None
    assert_curves_match(sites, size, len(points), distances, weights, distances.max())


def test_a_pair_of_industries_uses_the_cross_distances(random):
    points, size = random.uniform(0, 300, (70, 2)), random.uniform(1, 9, 70)
    distances = np.linalg.norm(points[:30, None] - points[30:], axis=2).ravel()
    weights = np.outer(size[:30], size[30:]).ravel()
    assert_curves_match(Sites.of(points, "km"), size, 30, distances, weights, 150)


def test_the_bias_at_zero_is_first_order_for_k_and_not_for_l():
    # An exponential density with a mean of 100 has the value 0.01 and the slope -0.0001 at zero.
    narrow, wide = (100 * mean_estimates_at_zero(100, h, Streams(1)) - 1 for h in (5, 10))
    assert narrow[0] == pytest.approx(-np.sqrt(2 / np.pi) * 0.05, rel=0.1)
    assert wide[0] / narrow[0] == pytest.approx(2, rel=0.1)
    assert abs(narrow[1]) < 0.003 and abs(wide[1]) < 0.003


@pytest.mark.realdata
def test_k_matches_dbmss(real_data):
    trees = pd.read_csv(real_data / "dbmss/paracou16_points.csv")
    trees = trees.rename(columns={"type": "industry", "weight": "employment"})
    published = pd.read_csv(real_data / "dbmss/paracou16_kd.csv")
    cases = published.groupby(["reference", "neighbor", "weighted", "bandwidth"])
    assert len(cases) >= 6
    for (first, second, weighted, bandwidth), theirs in cases:
        pairs = [(first, second)] if first != second else []
        settings = {"k_bandwidth": bandwidth, "max_distance": 200, "weighted": bool(weighted)}
        result = agglom.localization_test(trees, first, crs="km", draws=19, pairs=pairs, **settings)
        curve = (result.pair_curves if pairs else result.curves).query("estimator == 'K'")
        ours = np.interp(theirs["r"], curve["distance"], curve["observed"])
        assert np.abs(ours - theirs["Kd"]).max() < 0.005 * theirs["Kd"].max()
