from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import false_discovery_control

from agglom.core.monte_carlo import Streams, q_values, upper_p_value


def test_q_values_equal_scipys_and_skip_missing_tests(random):
    p = random.random(30) ** 3
    q = q_values(np.insert(p, 4, np.nan))
    assert np.isnan(q[4]) and np.allclose(np.delete(q, 4), false_discovery_control(p))


def test_a_tie_counts_as_extreme():
    assert upper_p_value(0.3, np.array([0.1, 0.3 - 1e-16, 0.5])) == 3 / 4


def test_streams_are_the_same_in_every_release():
    assert Streams.of(1, "localization", "311").draw(2).integers(10**9) == 313565229


@pytest.mark.parametrize("alpha", ["0.01", "0.05", "0.1"])
def test_q_values_pass_a_level_exactly_when_their_fractions_do(alpha):
    level = Fraction(alpha)
    for tests in range(1, 60):
        for passing in range(1, tests + 1):
            on_the_edge = float(level * passing / tests)
            q = q_values(np.array([on_the_edge] * passing + [1.0] * (tests - passing)))
            assert np.count_nonzero(q <= float(level)) == passing


def test_unlisted_tests_count_as_those_with_p_of_one():
    listed = np.random.default_rng(1).random(20) ** 4
    every = np.append(listed, np.ones(30))
    assert list(q_values(listed, tests=50)) == list(q_values(every)[:20])
