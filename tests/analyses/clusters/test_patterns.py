import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csgraph

import agglom
from agglom.analyses.clusters.methods import spacing
from agglom.analyses.clusters.methods.patterns import Ranking, rank_clusters
from agglom.analyses.replication.steps.experiments import cluster_patterns
from agglom.core.monte_carlo import Streams, upper_p_value
from agglom.geography.network import queen_grid
from agglom.shards.work import Work
from tests import planted
from tests.literal import clusters as literal


def test_the_two_patterns_of_section_6_3():
    table = cluster_patterns(Work())
    assert table["d_index"].tolist() == pytest.approx([np.log(9)] * 2)
    assert table["global_extent"].tolist() == pytest.approx([16 / 144, 100 / 144])
    assert table["local_density"].tolist() == pytest.approx([1, 16 / 100])
    assert table["pattern"].tolist() == [
        "globally confined, locally dense",
        "globally dispersed, locally sparse",
    ]


def test_clusters_are_ranked_by_the_bic_that_each_adds(random):
    labels, area = random.integers(7, size=60), random.uniform(1, 5, 60)
    plants = random.poisson(1 + 3 * labels)
    penalty, waiting = np.arange(8) * np.log(plants.sum()) / 2, literal.as_sets(labels)
    ranking, taken = rank_clusters(labels, plants, area), []
    for rank, increment in enumerate(ranking.increments, start=1):
        before = literal.criterion(taken, plants, area, penalty)
        waiting.sort(
            key=lambda cluster: literal.criterion([*taken, cluster], plants, area, penalty)
        )
        taken.append(waiting.pop())
        assert set(np.flatnonzero(ranking.labels == rank)) == taken[-1]
        assert increment == pytest.approx(literal.criterion(taken, plants, area, penalty) - before)


@pytest.mark.parametrize(
    ("mu", "zeta", "count"), [(0.03, 0.8, 3), (0.3, 0.5, 2), (0.03, 0.95, 4), (0.001, 0.1, 5)]
)
def test_essential_clusters_need_a_faded_increment_and_enough_plants(mu, zeta, count):
    ranking = Ranking(None, np.array([100, 50, 20, 2, 1.0]), np.array([0.4, 0.7, 0.9, 0.96, 1]))
    assert ranking.essential(mu, zeta) == count


@pytest.mark.parametrize("seed", range(5))
def test_spacing_and_coordination_equal_all_pairs_distances(seed):
    random = np.random.default_rng(seed)
    network, _ = planted.triangulated(150, random)
    ground = spacing.RegionGraph.of(network.matrix(), np.ones(150))
    apart = csgraph.dijkstra(network.matrix())
    ours, theirs = (
        spacing.agglomerations(ground, (random.random(150) < 0.15).astype(int)) for _ in "ab"
    )
    groups = [ours == k for k in range(1, ours.max() + 1)]
    nearest = [apart[group][:, (ours > 0) & ~group].min() for group in groups]
    assert spacing.mean_spacing(ground, ours) == pytest.approx(np.mean(nearest))
    across = np.mean([apart[group][:, theirs > 0].min() for group in groups])
    assert spacing.mean_distance(ours, spacing.distances_to(ground, theirs)) == pytest.approx(
        across
    )


def test_random_schemes_keep_the_areas_and_stay_inside(random):
    ground = spacing.RegionGraph.of(queen_grid(20).matrix(), np.ones(400))
    groups, within = np.repeat([0, 1, 2], [388, 3, 9]), np.arange(400) < 200
    for _ in range(20):
        scheme = spacing.random_scheme(ground, groups, within, random)
        assert list(np.bincount(scheme)[1:]) == [9, 3] and not scheme[~within].any()
        assert spacing.agglomerations(ground, (scheme == 1).astype(int)).max() == 1


def test_random_agglomerations_are_called_spaced_about_one_time_in_twenty(random):
    ground, found = spacing.RegionGraph.of(queen_grid(12).matrix(), np.ones(144)), []
    for trial in range(300):
        groups = spacing.agglomerations(ground, (random.permutation(144) < 12).astype(int))
        null = spacing.null_spacings(
            ground, groups, np.ones(144, bool), 20, Streams(trial), range(19)
        )
        found.append(upper_p_value(spacing.mean_spacing(ground, groups), null) <= 0.05)
    assert 0.01 <= np.mean(found) <= 0.085


def test_clusters_at_random_places_are_not_called_widely_spaced(random):
    counts = pd.DataFrame({"region": planted.grid_codes(12)})
    for code in range(60):
        counts[f"i{code}x"] = 30 * np.isin(np.arange(144), random.choice(144, 4))
    rates = [
        (
            agglom.find_clusters(
                counts, planted.grid_map(12), draws=39, spacing_within=within
            ).summary["spacing_p"]
            <= 0.05
        ).mean()
        for within in ("map", "containment")
    ]
    assert rates[0] <= 0.12 < rates[1]
