import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist

from agglom.analyses.localization.methods import passes
from agglom.analyses.localization.methods.plants import NO_PLANTS, Pool, Unit, prefix
from agglom.analyses.localization.methods.shared_draws import DrawSize, SharedDraws, shared_curves
from agglom.core.monte_carlo import Streams
from agglom.curves.densities import Smoothing
from agglom.curves.samples import ListedDistances
from agglom.geography.distances import Sites
from tests import planted
from tests.literal import densities as literal

SMOOTHING = Smoothing(200, 12, 20, 3)


def pool_of(size, random, most=3):
    points = planted.towns(size, random)
    sites = Sites.of(points[np.argsort(points[:, 0])], "km")
    return Pool(sites, random.integers(1, most + 1, size), np.empty(0))


def test_every_start_of_a_permutation_is_an_even_sample_without_replacement(random):
    slots = np.arange(6, dtype=np.int32)
    drawn = np.array([prefix(slots, random.random(4)) for _ in range(6000)])
    assert all(len(set(row)) == 4 for row in drawn) and list(slots) == list(range(6))
    assert all(np.bincount(column) == pytest.approx(1000, rel=0.12) for column in drawn.T)


@pytest.mark.parametrize("fixed", [0, 25])
def test_each_size_is_the_curve_of_its_own_sample(random, fixed):
    pool = pool_of(200, random)
    shared_draws = SharedDraws(0.05, Streams(1), pool.slots()[:fixed])
    sizes = tuple(DrawSize(n, SMOOTHING) for n in (90, 30, 30, 55))
    curves = shared_curves(pool, shared_draws, sizes, range(2, 4))
    for size, of_size in zip(sizes, curves, strict=True):
        xyz = pool.sites.xyz[
            prefix(pool.slots(shared_draws.fixed), Streams(1).draw(3).random(size.n))
        ]
        distances = cdist(xyz, pool.sites.xyz[shared_draws.fixed]).ravel() if fixed else pdist(xyz)
        direct = (
            literal.k_density(distances, SMOOTHING.grid, 12),
            literal.l_density(distances, SMOOTHING.grid, 20, 3),
        )
        assert np.abs(of_size[1] - direct).max() < 0.002 * np.max(direct)
        assert np.array_equal(of_size, shared_curves(pool, shared_draws, (size,), range(2, 4))[0])


@pytest.mark.parametrize("most", [1, 3])
def test_one_pass_over_distinct_sites_counts_every_pair_in_any_number_of_parts(random, most):
    pool = pool_of(2300, random, most)
    unit = Unit(pool.slots(), NO_PLANTS)
    whole = sum(passes.histogram_part(pool, unit, 0.5, 2000, part, 2) for part in range(2))
    direct = ListedDistances(pdist(pool.sites.xyz[unit.first])).histogram(0.5, 2000)
    assert whole.sum() == unit.pair_count and np.abs(whole - direct).sum() < 1e-4 * whole.sum()


def test_random_blocks_give_the_curve_of_all_sites(random):
    pool = pool_of(3000, random)
    whole, blocks = (passes.pool_part(pool, 10.0, 30, size, Streams(1), 0, 1) for size in (0, 1000))
    assert blocks / blocks.sum() == pytest.approx(whole / whole.sum(), abs=3e-4)


def test_a_scaled_band_is_as_wide_as_the_exact_one_and_says_so(random, run):
    table = pd.DataFrame(planted.towns(6000, random), columns=["x", "y"])
    table["industry"] = np.where(table.index < 1200, "1", "2")
    exact, scaled = (run(table, "1", exact_up_to=limit, draws=199) for limit in (1200, 400))
    widths = [
        (result.curves["local_high"] - result.curves["local_low"]).median()
        for result in (exact, scaled)
    ]
    assert 0.9 < widths[1] / widths[0] < 1.4
    assert np.allclose(
        scaled.curves["null_mean"], exact.curves["null_mean"], atol=0.4 * widths[0], rtol=0.02
    )
    assert scaled.summary["note"].str.contains("scaled").all() and not exact.summary["note"].any()


def test_counts_at_centres_equal_plants_on_those_points(random, run):
    centres = pd.DataFrame(planted.towns(80, random), columns=["x", "y"]).assign(
        region=planted.grid_codes(9)[:80]
    )
    plants = centres.sample(900, replace=True, random_state=1).assign(
        industry=random.choice(list("abc"), 900)
    )
    counts = plants.value_counts(["region", "industry"]).rename("plants").reset_index()
    with pytest.warns(Warning, match="stand at the centres"):
        results = [
            run(table, regions=centres) for table in (counts, plants[["region", "industry"]])
        ]
    assert all(result.curves.equals(run(plants).curves) for result in results)
