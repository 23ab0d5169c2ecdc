from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import iqr

from agglom import InputError
from agglom.curves.bandwidths import Adjustment, Rules, choose, leave_one_out_error, may_be_refused
from agglom.curves.pairs import Pairs, Points, pair_histogram
from agglom.curves.samples import BinnedDistances, ListedDistances
from tests.literal import densities as literal


def points_of(xyz):
    return Points(*np.ascontiguousarray(xyz[np.argsort(xyz[:, 0])].T), np.empty(0))


@pytest.fixture
def distances(random):
    return np.concatenate([random.exponential(15, 300), random.uniform(0, 500, 700)])


def test_silverman_and_the_bin_width_follow_their_formulas(distances):
    chosen, sd = choose(ListedDistances(distances), 200, Rules()).smoothing, distances.std(ddof=1)
    assert chosen.k_bandwidth == pytest.approx(0.9 * min(sd, iqr(distances) / 1.34) * 1000**-0.2)
    assert chosen.binwidth == pytest.approx(2 * sd / np.sqrt(1000))


def test_silverman_uses_the_sd_when_the_quartiles_coincide():
    distances = np.array([0.0] * 90 + [50.0] * 10)
    chosen = choose(ListedDistances(distances), 50, Rules()).smoothing
    assert chosen.k_bandwidth == pytest.approx(0.9 * distances.std(ddof=1) * 100**-0.2)


@pytest.mark.parametrize("h", [2.5, 3.0, 7.3, 80.0])
def test_the_sliding_leave_one_out_error_equals_refitting(h, random):
    counts = random.poisson(20, 40).astype(float)
    expected = literal.leave_one_out_error(np.arange(40) + 0.5, counts, h)
    assert leave_one_out_error(counts, h) == pytest.approx(expected)


def test_cross_validation_finds_the_least_error(distances):
    chosen = choose(ListedDistances(distances), 200, Rules()).smoothing
    centres, heights = literal.bin_heights(distances, chosen.binwidth, distances.max())
    rivals = np.geomspace(2.5 * chosen.binwidth, distances.max(), 60)
    least = min(literal.leave_one_out_error(centres, heights, h) for h in rivals)
    assert literal.leave_one_out_error(centres, heights, chosen.l_bandwidth) <= least * (1 + 1e-6)


def test_the_rule_of_thumb_follows_its_formula(distances):
    chosen = choose(ListedDistances(distances), 200, Rules("rule_of_thumb")).smoothing
    bins = literal.bin_heights(distances, chosen.binwidth, distances.max())
    assert chosen.l_bandwidth == pytest.approx(literal.rule_of_thumb(*bins))


@pytest.mark.parametrize("rule", ["cv", "rule_of_thumb"])
def test_bins_narrow_by_tenths_until_the_ratio_is_passed(rule, distances):
    plain, narrowed = (choose(ListedDistances(distances), 200, Rules(rule, r)) for r in (None, 30))
    assert narrowed.smoothing.l_bandwidth / narrowed.smoothing.binwidth > 30
    expected = plain.smoothing.binwidth * 0.9**narrowed.narrowings
    assert narrowed.narrowings > 0 and narrowed.smoothing.binwidth == pytest.approx(expected)


def test_a_width_too_fine_to_hold_is_refused(distances):
    with pytest.raises(InputError, match="binwidth is too small"):
        choose(ListedDistances(distances), 200, Rules(binwidth=1e-9))


def test_binned_distances_describe_the_same_sample_as_listed_ones(random):
    xyz = random.normal(0, 1, (1200, 3))
    counts = pair_histogram(Pairs(points_of(xyz), points_of(xyz), False, False), 1e-5, 1_200_000)
    binned, listed = BinnedDistances(counts, 1e-5), ListedDistances(pdist(xyz))
    assert (binned.sd, binned.longest) == pytest.approx((listed.sd, listed.longest), rel=1e-5)
    assert binned.interquartile_range() == pytest.approx(listed.interquartile_range(), rel=1e-4)
    moved = np.abs(binned.histogram(0.01, 300) - listed.histogram(0.01, 300)).sum()
    assert moved < 1e-4 * listed.count  # Single precision moves only what is on an edge.


@pytest.mark.parametrize("width", [0.1, 0.3, 1, 7.7])
def test_a_distance_on_an_edge_falls_in_the_lower_bin(width):
    line = points_of(np.outer(np.arange(900) * width, [0.6, 0.8, 0]))
    counts = pair_histogram(Pairs(line, line, False, False), width, 899)
    assert np.array_equal(counts, np.arange(899, 0, -1))


@pytest.mark.parametrize("ratio", [None, 10])
def test_the_cap_binds_a_chosen_bandwidth_and_never_a_given_one(ratio, random):
    sample = ListedDistances(np.append(np.zeros(30), random.uniform(0, 500, 160)))
    paper = Rules(min_bandwidth_ratio=ratio)
    assert choose(sample, 320, paper).smoothing.l_bandwidth > 20
    capped = choose(sample, 320, replace(paper, l_bandwidth_cap=1 / 16))
    assert capped.smoothing.l_bandwidth == 20 and Adjustment.L_CAPPED in capped.adjustments
    assert capped.smoothing.binwidth <= 20 / (ratio or 2.5)
    given = choose(sample, 320, replace(paper, l_bandwidth_cap=1 / 16, l_bandwidth=90))
    assert given.smoothing.l_bandwidth == 90 and Adjustment.L_CAPPED not in given.adjustments


@pytest.mark.parametrize("key", ["k_bandwidth", "l_bandwidth", "binwidth"])
def test_no_width_is_refused_that_the_quick_bound_lets_pass(key, random):
    outcomes = set()
    for _ in range(40):
        distances = random.exponential(10 ** random.uniform(0, 3), random.integers(3, 50))
        end = float(np.median(distances))
        rules = Rules("rule_of_thumb", **{key: end * 10 ** random.uniform(-7, -2)})
        try:
            choose(ListedDistances(distances), end, rules)
            outcomes.add("taken")
        except InputError:
            assert may_be_refused(rules, end, distances.max())
            outcomes.add("refused")
    assert outcomes == {"taken", "refused"}
